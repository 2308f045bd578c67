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

/* D_MS, sigma and sigma_NE. */
bool hs_measure_currents(hs_analysis *a);

/* The matrix of all currents and the heat. */
bool hs_measure_onsager(hs_analysis *a);

/* What they share. */

/* What is known beforehand of the start of a plateau, for the stress or for any other flux. */
hs_foreknown hs_foreknown_of(const hs_analysis *a, bool stress);

bool hs_is_crystal(const hs_analysis *a);

/* Marks all that rests on a shear viscosity that is the same in any direction. */
void hs_deny_fluid(hs_analysis *a);

/* The factors from a slope to a viscosity or an Onsager coefficient, and to kappa. */
double hs_flux_scale(const hs_analysis *a);
double hs_heat_scale(const hs_analysis *a);

/* Whether the sampling has currents, and the group that holds them. */
bool hs_find_currents(const hs_sampling *sampling, hs_walks *walks);

/* Its member that is the current of a species, or -1; and whether every species has one. */
int hs_species_member(const hs_walks *walks, size_t species);
bool hs_has_all_species(const hs_walks *walks);

/* A flux of that group, which may be at rest. */
hs_flux hs_current_flux(const hs_analysis *a, const hs_walks *walks, double scale);

/* D of a species. It has no data if that was not measured. */
hs_value hs_species_diffusion(const hs_analysis *a, size_t species);

/* A species' charge, or 0 if that is unknown or only the rounding of its atoms' charges. */
double hs_species_charge(const hs_analysis *a, size_t species);

/* Whether every species moves by itself, and is not an atom in molecules. */
bool hs_species_are_free(const hs_analysis *a);

#endif
