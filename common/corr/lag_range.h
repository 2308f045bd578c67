/* How far in time collective correlations are followed, and how long a block must be. */
#ifndef HS_CORR_LAG_RANGE_H
#define HS_CORR_LAG_RANGE_H

#include "corr/correlator.h"

typedef struct {
    double dt;
    bool si, given, hinted;
    bool waves;   /* of a crystal: a frequency needs no decay, so blocks need not outlast one */
    size_t least; /* lags in a range that was not asked for, if the runs reach so far; or 0 */
    size_t kept;  /* the last lag that the correlator keeps */
} hs_lag_range;

/* The whole frames in the time of --max-lag. Fails unless they are from 1 to `most`. */
bool hs_lags_in(double max_lag, double dt, bool si, size_t most, size_t *lags);

/* Before the data: from `max_lag` unless that is NaN, else from the header's `relaxation_time`,
 * else as many lags as fit in modest memory for so many series. Set `waves` and `least` first. */
bool hs_lag_range_init(hs_lag_range *range, const hs_header *header, double max_lag, size_t series);

/* After the data: finishes the blocks, and gives the last lag to report. The correlator's first
 * shell is that of the smallest q, which decays last. */
bool hs_lag_range_finish(const hs_lag_range *range, hs_correlator *correlator, size_t *last);

#endif
