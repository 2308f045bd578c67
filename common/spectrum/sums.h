/* The sum rules, and whether the correlations have died out. */
#ifndef HS_SPECTRUM_SUMS_H
#define HS_SPECTRUM_SUMS_H

#include "result/result.h"

/* Adds the annex "sums" to the result of hs_spectra(), a row for each q, and notes what is amiss:
 *   S_sum, Jl_sum, Jt_sum  the integrals over omega / 2 pi: S(q), and twice kT / m
 *   continuity             Jl q^2 / (omega^2 S) over the top half of Jl's peak: 1
 *   tail                   the largest |C(t) / C(0)|, less noise, over the last tenth of the lags
 *   status                 ok, sum-rule, continuity, truncated, or the word of a doubt */
hs_table *hs_check_sums(const hs_result *correlation, hs_result *spectrum);

#endif
