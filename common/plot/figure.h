/* A figure before it has colours or a size: panels, which hold series of points. A zeroed figure is
 * empty; it owns all that it holds, and the addresses of its panels last. */
#ifndef HS_PLOT_FIGURE_H
#define HS_PLOT_FIGURE_H

#include "result/quantity.h"
#include "stream/header.h"

enum { HS_LABEL_SIZE = 160, HS_MAX_PANELS = 48, HS_MAX_SERIES = 400 }; /* series of one panel */

typedef enum {
    HS_POINTS, /* data, with error bars */
    HS_CURVE,  /* data, with an error band */
    HS_MODEL,  /* a line: theory, or a fit */
    HS_LIMIT,  /* the point that a fit arrives at */
    HS_LEVEL,  /* one value at x = 0, carried across the panel */
    HS_WINDOW  /* one value, between two points */
} hs_role;

/* An error that is unknown is 0. A y of NaN breaks a line. */
typedef struct {
    double x, y, x_error, y_error;
    bool doubtful; /* drawn as an open symbol */
} hs_point;

/* The legend joins `tag` and `source`. A model takes its colour from the data of its tag. */
typedef struct {
    hs_role role;
    char tag[HS_LABEL_SIZE];    /* what tells it from its like: "n = 0.5, q = 0.616" */
    char source[HS_LABEL_SIZE]; /* where it is from: "Enskog", or a file */
    double reach; /* nothing is to be seen beyond this x, or NaN. A model's yields to the data's */
    bool smooth;  /* a model's line is a spline through its points */
    hs_point *points;
    size_t count, capacity;
} hs_series;

typedef struct {
    hs_word name, x, y; /* what --y calls it, and the quantities on its axes */
    double state;       /* what its row of panels shares, such as a density; or NaN */
    char title[HS_LABEL_SIZE];
    bool log_x, log_y;
    bool mirrored;  /* x runs from minus to plus the reach */
    bool from_zero; /* its linear axes start at 0 */
    hs_series **series;
    size_t count, capacity;
} hs_panel;

typedef struct {
    hs_panel *panels[HS_MAX_PANELS];
    size_t count;
    size_t pairs;                /* of panels that belong side by side */
    hs_word units;               /* hs, lj or si; empty if unknown */
    char state[HS_LABEL_SIZE];   /* what all its data share */
    const char *open_symbols[2]; /* what they mean, if there are any; static strings */
    hs_header stated; /* by name, the units of the columns that keep those of their tables */
    hs_header doubts; /* on its data, as in stream/doubt.h */
} hs_figure;

void hs_figure_free(hs_figure *figure);

/* The panel of that name, x and state, which is added if it is new; or NULL. */
hs_panel *hs_figure_panel(hs_figure *figure, const char *name, const char *x, const char *y,
                          double state);

bool hs_figure_is_si(const hs_figure *figure);

/* What axis 0 or 1 shows; and its usual unit, or NULL if it shows the numbers as they are. */
hs_quantity hs_panel_quantity(const hs_panel *panel, int axis);
const hs_usual_unit *hs_panel_unit(const hs_figure *figure, const hs_panel *panel, int axis);

/* A new series with no points, or NULL. Long texts are cut. */
hs_series *hs_panel_add(hs_panel *panel, hs_role role, const char *tag, const char *source);

/* Drops a point whose x is not a number. */
bool hs_series_add(hs_series *series, hs_point point);

/* Sorts each series by x, and drops those with nothing to draw, and the panels left empty. */
void hs_figure_tidy(hs_figure *figure);

static inline bool hs_series_is_data(const hs_series *series)
{
    return series->role == HS_POINTS || series->role == HS_CURVE;
}

/* Appends a part to a label, after a comma if both hold text. */
void hs_label_append(char label[HS_LABEL_SIZE], const char *part);

#endif
