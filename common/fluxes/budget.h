/* Tells whether the total energy of a run is conserved. */
#ifndef HS_FLUXES_BUDGET_H
#define HS_FLUXES_BUDGET_H

#include "fluxes/series.h"

/* Of the changes of the total energy, and of the kinetic one meanwhile. A zeroed one is ready. */
typedef struct {
    hs_sums gains, kinetic;
    double products;
} hs_budget;

/* After both series have taken a value. */
void hs_budget_add(hs_budget *budget, const hs_series *total, const hs_series *kinetic);

/* Whether it fluctuates, against the kinetic energy, more than an integrator lets it. */
bool hs_energy_wanders(const hs_series *total, const hs_series *kinetic);

/* Whether it falls while the kinetic energy is high, as under the weakest of Berendsen's
 * thermostats. Newton's equations cannot do that, since they are reversible. */
bool hs_budget_is_steered(const hs_budget *budget);

#endif
