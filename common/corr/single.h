/* The velocity autocorrelation <v(t) . v(0)> and the mean squared displacement <|r(t) - r(0)|^2>,
 * both over all particles and summed over the three directions. */
#ifndef HS_CORR_SINGLE_H
#define HS_CORR_SINGLE_H

#include "result/result.h"

/* Reads trajectories of one state, and makes a result of kind "self-correlation" with the columns
 * t vacf vacf_err msd msd_err origins. `max_lag` is a time, or NaN to choose one; `every` is the
 * number of frames between time origins, or 0 to choose it. */
bool hs_single_correlations(hs_reader *reader, double max_lag, size_t every, hs_result *result);

#endif
