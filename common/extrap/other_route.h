/* What the Helfand route gives for the limits of the poles. */
#ifndef HS_EXTRAP_OTHER_ROUTE_H
#define HS_EXTRAP_OTHER_ROUTE_H

#include "extrap/regime.h"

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

/* Tables of transport coefficients and of thermodynamics, in any mix. Zeroed, it is empty. */
typedef struct {
    hs_result *results;
    size_t count, capacity;
} hs_other_tables;

bool hs_other_tables_read(hs_other_tables *tables, const char *path);
void hs_other_tables_free(hs_other_tables *tables);

/* Takes the rows for the fluid that `header` describes. `given` holds c_s, c_p and gamma, or NaN:
 * they come before the tables' values, and those before the equation of state of hard spheres.
 * Fills `limits` with NaN where a property is missing, and says which. */
bool hs_other_route(const hs_other_tables *tables, const double given[3], const hs_header *header,
                    hs_measure limits[HS_LIMITS]);

#endif
