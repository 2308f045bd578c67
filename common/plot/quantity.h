/* The symbols and units of the toolkit's columns, for the labels of axes. */
#ifndef HS_PLOT_QUANTITY_H
#define HS_PLOT_QUANTITY_H

#include "plot/figure.h"

typedef struct {
    char text[2 * HS_LABEL_SIZE];
    bool markup; /* gnuplot's enhanced text. Never so where the text comes from the input */
} hs_label;

/* The label of a column that is drawn against the column `against` (or NULL), in units of ten to
 * the `power`. Unless `rich`, it is plain ASCII. */
hs_label hs_quantity_label(const char *name, const char *against, const char *units, int power,
                           bool rich);

/* What the symbols of reduced units stand for, or an empty label. */
hs_label hs_units_label(const char *units, bool rich);

#endif
