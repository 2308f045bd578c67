/* What energies and pressures show of how a run was made: a thermostat, a barostat, the beads of a
 * path integral, a surface. */
#ifndef HS_FLUXES_DYNAMICS_H
#define HS_FLUXES_DYNAMICS_H

#include "fluxes/survey.h"

bool hs_judge_dynamics(const hs_survey *survey, const hs_state *state);

#endif
