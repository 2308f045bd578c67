/* What the Helfand route gives for the limits of the poles. */
#ifndef HS_EXTRAP_OTHER_ROUTE_H
#define HS_EXTRAP_OTHER_ROUTE_H

#include "extrap/regime.h"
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
    double value, error;
} hs_measure;

/* Adds the tables of transport coefficients and of thermodynamics in a file, in any mix. */
bool hs_other_tables_read(hs_result_list *tables, const char *path);

/* Takes the rows for the fluid that `header` describes. `given` holds c_s, c_p and gamma, or NaN:
 * they come before the tables' values, and those before the equation of state of hard spheres.
 * Fills `limits` with NaN where a property is missing, and says which. */
bool hs_other_route(const hs_result_list *tables, const double given[3], const hs_header *header,
                    hs_measure limits[HS_LIMITS]);

#endif
