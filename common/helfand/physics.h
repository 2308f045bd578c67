/* The formulas: which slopes give which coefficients. Each function measures what the data allow,
 * and notes nothing. They are called in this order, which is that of their columns. */
#ifndef HS_HELFAND_PHYSICS_H
#define HS_HELFAND_PHYSICS_H

#include "helfand/analysis.h"

/* p, eta, zeta and eta_l; for a cubic crystal also eta11, eta12 and eta44. */
bool hs_measure_stress(hs_analysis *a);

/* kappa, without what the currents carry. */
bool hs_measure_heat(hs_analysis *a);

/* D, D_infinite, and D of each species. */
bool hs_measure_self_diffusion(hs_analysis *a);

/* D_MS, sigma, sigma_NE, and if it was asked for the Onsager matrix. */
bool hs_measure_currents(hs_analysis *a);

/* What they share. */

/* What is known beforehand of the start of a plateau, for the stress or for any other flux. */
hs_foreknown hs_foreknown_of(const hs_analysis *a, bool stress);

bool hs_is_crystal(const hs_analysis *a);

/* Marks all that rests on a shear viscosity that is the same in any direction. */
void hs_deny_fluid(hs_analysis *a);

/* The factors from a slope to a viscosity or an Onsager coefficient, and to kappa. */
double hs_flux_scale(const hs_analysis *a);
double hs_heat_scale(const hs_analysis *a);

/* D of a species. It has no data if that was not measured. */
hs_value hs_species_diffusion(const hs_analysis *a, size_t species);

/* A species' charge, or 0 if that is unknown or only the rounding of its atoms' charges. */
double hs_species_charge(const hs_analysis *a, size_t species);

/* Whether every species moves by itself, and is not an atom in molecules. */
bool hs_species_are_free(const hs_analysis *a);

#endif
