/* What each column of a result is: its symbol, and the unit in which people read it. Files are in
 * SI or in reduced units. Terminals and pictures use those of the field, and take them from here.
 */
#ifndef HS_RESULT_QUANTITY_H
#define HS_RESULT_QUANTITY_H

#include "result/table.h"
#include "units/units.h"

/* Like quantities, such as all viscosities, point to the same one. Exponents have one digit. */
typedef struct {
    const char *reduced; /* in terms of sigma, tau, m and k_B */
    const char *name;    /* for data in SI; "" for a pure number */
    int power;           /* of ten, before that name */
    const char *spelled; /* for hs_unit_parse(), where it cannot read the name; else NULL */
    double factor;       /* and the number of those; 0 stands for 1 */
} hs_usual_unit;

typedef struct {
    const hs_usual_unit *unit; /* NULL if it is not known */
    const char *symbol;        /* <x> is italic, _ and ^ are as in TeX, and * stands for `part` */
    const char *meaning;       /* a few words, or "" */
    hs_word part;              /* the species in a name such as D_Na or g_O_H, with commas */
} hs_quantity;

/* `spectral` says that the table is against frequency, where S is S(q, omega). The error, the fit
 * and Enskog's value of a quantity are that quantity. */
hs_quantity hs_quantity_find(const char *name, bool spectral);

/* That of a cell. In a table with a column `quantity`, the row says what `value` is. */
hs_quantity hs_quantity_of_cell(const hs_table *table, const hs_column *column, size_t row);
bool hs_quantity_is_by_row(const hs_table *table, const hs_column *column);

/* Its size in SI, and its dimension. NULL, like a pure number, has the size 1. */
hs_unit hs_usual_unit_in_si(const hs_usual_unit *unit);

/* As "mPa s" or "1e-9 m^2/s"; empty for NULL. */
hs_shown hs_usual_unit_text(const hs_usual_unit *unit);

/* A value rounded to two digits of its error, as 1.234(56); with no error, to six digits. */
hs_shown hs_show_measured(double value, double error);

#endif
