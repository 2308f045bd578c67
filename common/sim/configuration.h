/* Positions to start from, out of a checkpoint or a trajectory. */
#ifndef HS_SIM_CONFIGURATION_H
#define HS_SIM_CONFIGURATION_H

#include "sim/plan.h"

/* Initializes the state with the last configuration in the file, and makes it the plan's start. If
 * the plan has a density, the box is scaled to that; else its lengths are taken as diameters, and
 * it gives the plan its density. A plan without a blend gets that of the file; if the two differ in
 * their numbers of spheres, kinds are dealt out at random. Overlaps are pushed apart. */
bool hs_configuration_load(const char *path, hs_plan *plan, hs_edmd_state *state);

#endif
