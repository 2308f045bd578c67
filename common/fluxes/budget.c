#include "fluxes/budget.h"

#include <math.h>

#define MOST_NOISE 0.1 /* the variance of the total energy, over that of the kinetic one */
#define SURE_SLOPE 6   /* standard errors */

void hs_budget_add(hs_budget *b, const hs_series *total, const hs_series *kinetic)
{
    if (total->in_run < 2 || kinetic->in_run < 2)
        return;
    double gain = total->recent[0] - total->recent[1];
    double meanwhile = (kinetic->recent[0] + kinetic->recent[1]) / 2;
    hs_sums_add(&b->gains, gain);
    hs_sums_add(&b->kinetic, meanwhile);
    b->products += gain * meanwhile;
}

bool hs_energy_wanders(const hs_series *total, const hs_series *kinetic)
{
    return hs_series_local_variance(total) > MOST_NOISE * hs_series_local_variance(kinetic);
}

bool hs_budget_is_steered(const hs_budget *b)
{
    double count = b->gains.count;
    double spread = sqrt(count * hs_sums_variance(&b->gains) * hs_sums_variance(&b->kinetic));
    return spread > 0 && b->products - b->gains.sum * b->kinetic.sum / count < -SURE_SLOPE * spread;
}
