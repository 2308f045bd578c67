/* The colour, symbol and dashes of every series, and the one legend that all panels share. No two
 * entries differ in colour alone. */
#ifndef HS_PLOT_LEGEND_H
#define HS_PLOT_LEGEND_H

#include "plot/figure.h"

enum { HS_MAX_LEGEND = 64 };

typedef struct {
    unsigned colour; /* 0xRRGGBB */
    size_t symbol;   /* counts the entries of data; for a model, those of lines */
    size_t dashes;   /* 0 is a solid line */
} hs_look;

typedef struct {
    const char *tag, *source; /* borrowed from the figure */
    char text[HS_LABEL_SIZE];
    bool data;
    unsigned roles; /* a bit for each hs_role that it stands for */
    hs_look look;
} hs_legend_entry;

typedef struct {
    hs_legend_entry entries[HS_MAX_LEGEND];
    size_t count;
} hs_legend;

bool hs_legend_init(hs_legend *legend, const hs_figure *figure);

/* Whether it tells anything. */
bool hs_legend_is_needed(const hs_legend *legend);

hs_look hs_legend_look(const hs_legend *legend, const hs_panel *panel, const hs_series *series);

#endif
