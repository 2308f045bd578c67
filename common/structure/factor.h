/* The static structure factor S(q) = <|rho(q)|^2> / N, by shells of the reciprocal lattice. */
#ifndef HS_STRUCTURE_FACTOR_H
#define HS_STRUCTURE_FACTOR_H

#include "result/result.h"

enum { HS_MAX_NMAX = 100 };

/* Reads trajectories of one state, and makes a result of kind "structure" with the columns
 * q S S_err origins vectors. `every` is the stride in frames; 0 thins them by the flight time.
 * `partial` adds S_A_B = Re <rho_A rho_B*> / N for each pair of species. */
bool hs_structure_factor(hs_reader *reader, int nmax, size_t every, bool partial,
                         hs_result *result);

#endif
