/* What the energies and the temperature in a table show: a thermostat, or atoms that are frozen. */
#ifndef HS_FLUXES_ENERGIES_H
#define HS_FLUXES_ENERGIES_H

#include "fluxes/survey.h"

/* The free atoms that have this kinetic energy at this temperature. */
double hs_atoms_of_energy(const hs_units *units, double kinetic, double temperature);

/* The number of atoms may be 0. */
bool hs_judge_energies(const hs_survey *survey, double atoms);

#endif
