/* What the Helfand route gives for the limits of the other routes. */
#ifndef HS_EXTRAP_OTHER_ROUTE_H
#define HS_EXTRAP_OTHER_ROUTE_H

#include "extrap/regime.h"
#include "extrap/row.h"
#include "result/list.h"

typedef enum {
    HS_O_C_S,
    HS_O_C_P,
    HS_O_GAMMA,
    HS_O_ETA,
    HS_O_ZETA,
    HS_O_ETA_L,
    HS_O_KAPPA,
    HS_O_PROPERTIES
} hs_other_property;

typedef struct {
    hs_measure limits[HS_LIMITS];  /* NaN where a property is missing */
    const char *faults[HS_LIMITS]; /* a status other than ok of what went into each, or NULL */
    const char *doubts[HS_LIMITS]; /* the same, of those that are doubts */
    const hs_result_list *tables;
} hs_comparison;

/* One value of the tables, with its fault and its doubt as above. */
typedef struct {
    hs_measure measure;
    const char *fault, *doubt;
} hs_other_value;

/* Adds the tables in a file, in any mix: of transport coefficients, of their limits in an infinite
 * box, and of thermodynamics. `overrides` may be NULL; only the doubts that it accepts count. */
bool hs_other_tables_read(hs_result_list *tables, const char *path, const hs_header *overrides);

/* Takes the rows for the fluid that `header` describes, and gives that their commands and doubts.
 * `given` holds c_s, c_p and gamma, or NaN: they come before the tables' values, and those before
 * the equation of state of hard spheres. With `poles`, it says if any of the three is missing.
 * The comparison borrows from the tables. */
bool hs_other_route(const hs_result_list *tables, const double given[3], bool poles,
                    hs_header *header, hs_comparison *comparison);

/* Sets the other value beside the row. A doubt on that becomes the row's status; and the routes are
 * not said to disagree over a value that has a fault of its own. */
void hs_comparison_apply(const hs_comparison *comparison, hs_quantity quantity, hs_limit_row *row);

/* The same two steps for any other column, which a doubt on one of `quantities` reaches. */
bool hs_other_look_up(const hs_comparison *comparison, const hs_header *header, const char *name,
                      const char *quantities, hs_other_value *value);
void hs_other_value_apply(const hs_other_value *value, hs_limit_row *row);

#endif
