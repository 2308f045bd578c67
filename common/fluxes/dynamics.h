/* What energies and pressures show of how a run was made: a thermostat, a barostat, the beads of a
 * path integral, a surface. */
#ifndef HS_FLUXES_DYNAMICS_H
#define HS_FLUXES_DYNAMICS_H

#include "fluxes/survey.h"

bool hs_judge_dynamics(const hs_survey *survey, const hs_state *state);

/* Finds a thermostat by the total and the kinetic energy in a file with these facts. `rounding` is
 * the variance that the digits of another energy add to the total. */
bool hs_judge_energies(hs_task *task, const hs_facts *facts, const hs_series *total,
                       const hs_series *kinetic, double rounding);

#endif
