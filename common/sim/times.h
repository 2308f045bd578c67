/* The time scales of a state point, and the default times that follow from them. */
#ifndef HS_SIM_TIMES_H
#define HS_SIM_TIMES_H

#include "sim/plan.h"

/* Sets the plan's time scales, and those of its three times that are NaN. */
void hs_plan_choose_times(hs_plan *plan);

#endif
