/* The thermodynamics of a mixture at each q, from its partial structure factors. With x the mole
 * fractions and n the number density, the values at q = 0 are
 *     chi_T                 1 / (n kT x' S^-1 x)
 *     thermodynamic_factor  x_A x_B / S_cc, for two species
 *     G_A_B                 (S_A_B / (x_A x_B) - delta_AB / x_A) / n, the Kirkwood-Buff integral */
#ifndef HS_MIXTURE_STATICS_H
#define HS_MIXTURE_STATICS_H

#include "result/result.h"
#include "stream/species.h"

/* Adds those columns, with replicates, to a structure factor that has its partials. */
bool hs_add_statics(hs_result *structure, const hs_composition *composition);

/* Adds the factor to a table of poles that has the column S_cc. */
bool hs_add_factor(hs_result *poles, const hs_composition *composition);

#endif
