/* A figure as a gnuplot script that holds its own data and draws on standard output. Text from the
 * input or the user is always quoted, and is never markup or a command. */
#ifndef HS_PLOT_SCRIPT_H
#define HS_PLOT_SCRIPT_H

#include "io/sink.h"
#include "plot/axis.h"
#include "plot/label.h"
#include "plot/legend.h"

typedef enum { HS_TERMINAL, HS_PNG, HS_SVG, HS_PDF } hs_picture_format;

typedef struct {
    hs_picture_format format;
    const char *title;   /* or NULL */
    size_t columns;      /* of panels; 0 chooses */
    size_t characters;   /* the width of a terminal */
    hs_bounds bounds[2]; /* x and y, of every panel */
} hs_page;

bool hs_script_write(hs_sink *sink, const hs_figure *figure, const hs_page *page);

/* The rest is what its two writers share: for pictures, and for a terminal. */
void hs_script_picture(hs_sink *sink, const hs_figure *figure, const hs_legend *legend,
                       const hs_page *page);
void hs_script_terminal(hs_sink *sink, const hs_figure *figure, const hs_legend *legend,
                        const hs_page *page);

/* A string constant. Control characters and bytes that are not UTF-8 become '?'. */
void hs_script_string(hs_sink *sink, const char *text);

/* Chooses the axes and sets their ranges and ticks. Gives their labels. */
void hs_script_axes(hs_sink *sink, const hs_figure *figure, const hs_panel *panel,
                    const hs_page *page, hs_axis axes[2], hs_label labels[2]);

/* Breaks the figure's doubts into lines of about so many characters, and hands each to `put`, which
 * may be NULL. Returns their number. */
size_t hs_script_doubts(const hs_figure *figure, size_t characters,
                        void (*put)(void *context, size_t line, const char *text), void *context);

/* The block $sINDEX, with the columns x, y, their lows and highs, and 1 if doubtful. Returns how
 * many points it has: those in the range of x, and their neighbours on a line. */
size_t hs_script_data(hs_sink *sink, const hs_series *series, size_t index, const hs_axis axes[2]);

#endif
