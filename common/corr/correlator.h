/* Time autocorrelations of many complex series, from every time origin, by FFT, streaming.
 * Series are summed in groups: group g at lag k is the mean, over its series and over origins t,
 * of Re z(t + k) z*(t). A product belongs to the block of its later frame. */
#ifndef HS_CORR_CORRELATOR_H
#define HS_CORR_CORRELATOR_H

#include "stats/blocks.h"
#include "stream/trajectory.h"

typedef struct hs_correlator hs_correlator;

/* Group g is the next group_sizes[g] series. Lags run from 0 to `max_lag` frames. An open run
 * takes 24 to 56 bytes times series times max_lag. The blocks also hold `extra` sums for the
 * caller, as their first ones. */
hs_correlator *hs_correlator_new(const size_t *group_sizes, size_t groups, size_t max_lag,
                                 size_t extra);
void hs_correlator_free(hs_correlator **correlator);

/* The extra sums to which the frame that is added next contributes, or NULL. */
double *hs_correlator_extra(hs_correlator *correlator, const hs_run *run);

/* Adds a frame: the real and the imaginary part of each series in turn. */
bool hs_correlator_add(hs_correlator *correlator, const hs_run *run, const float *values);
bool hs_correlator_end_run(hs_correlator *correlator, const hs_run *run);

/* The blocks, weighted by frames. Call hs_blocks_finish() on them before the two below; it may be
 * called again with a larger least weight. */
hs_blocks *hs_correlator_blocks(hs_correlator *correlator);

/* The correlation without block `omit` (see hs_blocks_total), NaN if no origin reaches the lag. */
double hs_correlator_mean(const hs_correlator *correlator, size_t group, size_t lag, size_t omit);
double hs_correlator_origins(const hs_correlator *correlator, size_t lag);

#endif
