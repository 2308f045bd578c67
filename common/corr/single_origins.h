/* Correlations of single particles, from evenly spaced time origins. A copy of the state is kept
 * for each origin within the lag range, so memory is a fixed number of frames for each open run,
 * however many lags there are. */
#ifndef HS_CORR_SINGLE_ORIGINS_H
#define HS_CORR_SINGLE_ORIGINS_H

#include "stream/trajectory.h"

typedef struct {
    size_t size;       /* numbers in a state */
    size_t quantities; /* that `compare` adds to */
    size_t max_lag;    /* frames */
    size_t spacing;    /* frames between origins */
    void (*compare)(void *context, const double *then, const double *now, double *sums);
    void *context;
    double *kept[HS_MAX_OPEN_RUNS];
} hs_origins;

void hs_origins_free(hs_origins *origins);

/* The least spacing with which no more than `most` origins are kept at a time. */
size_t hs_origins_spacing(size_t max_lag, size_t most);

/* The sums hold for each lag the quantities, then the count of origins. */
size_t hs_origins_width(const hs_origins *origins);
size_t hs_origins_index(const hs_origins *origins, size_t lag, size_t quantity);

/* Compares the state of a frame with those of its run's origins. */
bool hs_origins_add(hs_origins *origins, const hs_run *run, const double *state, double *sums);

#endif
