/* The labels of axes: the symbols and units of result/quantity.h, spelled for gnuplot. */
#ifndef HS_PLOT_LABEL_H
#define HS_PLOT_LABEL_H

#include "plot/figure.h"

typedef struct {
    char text[2 * HS_LABEL_SIZE];
    bool markup; /* gnuplot's enhanced text. Never so where the text comes from the input */
} hs_label;

/* The label of axis 0 or 1, whose numbers are ten to the `power` times its usual unit. Unless
 * `rich`, it is plain ASCII. */
hs_label hs_axis_label(const hs_figure *figure, const hs_panel *panel, int axis, int power,
                       bool rich);

/* What the symbols of reduced units stand for, or an empty label. */
hs_label hs_units_label(const char *units, bool rich);

#endif
