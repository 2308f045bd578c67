/* How far in time collective correlations are followed, and how long a block must be. */
#ifndef HS_CORR_LAG_RANGE_H
#define HS_CORR_LAG_RANGE_H

#include "corr/correlator.h"

typedef struct {
    double dt;
    bool given, hinted;
    size_t kept; /* the last lag that the correlator keeps */
} hs_lag_range;

/* Before the data: from `max_lag` unless that is NaN, else from the header's `relaxation_time`,
 * else as many lags as fit in modest memory for so many series. */
bool hs_lag_range_init(hs_lag_range *range, const hs_header *header, double max_lag, size_t series);

/* After the data: finishes the blocks, and gives the last lag to report. The correlator's first
 * shell is that of the smallest q, which decays last. */
bool hs_lag_range_finish(const hs_lag_range *range, hs_correlator *correlator, size_t *last);

#endif
