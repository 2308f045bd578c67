/* The spectra of a mixture, from its partials S_A_B. The density is split in two: the part that the
 * concentrations explain, and the rest, which holds heat and sound as in a pure fluid. */
#ifndef HS_POLES_MIXTURE_H
#define HS_POLES_MIXTURE_H

#include "poles/estimate.h"
#include "stream/species.h"

/* Whether the spectra are the partials of a mixture whose concentration is free; if so, of what. */
bool hs_has_partials(const hs_result *spectrum, hs_composition *composition);

/* Replaces the density line by that of the density at fixed concentrations. For two species, also
 * makes the line of x_B rho_A - x_A rho_B, and gives hs_concentration_factor(); else NaN. The rows
 * are as for hs_line_init(). */
bool hs_mixture_lines(const hs_result *spectrum, const hs_composition *composition,
                      const size_t *rows, size_t count, hs_line lines[HS_LINES], double *factor);

/* Sets S_cc; and unless the species are `bound` to each other, the pole and `concentration`. */
bool hs_fit_concentration(const hs_line *line, bool bound, hs_poles *poles);

#endif
