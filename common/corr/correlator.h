/* Time correlations of many complex series, from every time origin, by FFT, streaming. The series
 * are the fields (density, currents and so on) of each wave of each shell. A product of two fields
 * is averaged over the waves of a shell and over the origins, and belongs to the block of its later
 * frame. */
#ifndef HS_CORR_CORRELATOR_H
#define HS_CORR_CORRELATOR_H

#include "stats/blocks.h"
#include "stream/trajectory.h"

typedef struct hs_correlator hs_correlator;

/* The real part of the mean of a(t) b*(0) and b(t) a*(0). If `odd`, its imaginary part, which is
 * all that there is between a density and a current. With `pair`, the product of the fields a + 1
 * and b + 1 is a second sample. */
typedef struct {
    size_t a, b;
    bool odd, pair;
} hs_field_product;

/* Shell s has the waves from first[s] up to first[s + 1]. The arrays are borrowed. */
typedef struct {
    size_t shells, fields, product_count;
    const size_t *first;
    const hs_field_product *products;
} hs_correlator_plan;

/* Lags run from 0 to `max_lag` frames. An open run takes 24 to 56 bytes times series times max_lag.
 * The blocks also hold `extra` sums for the caller, as their first ones. */
hs_correlator *hs_correlator_new(const hs_correlator_plan *plan, size_t max_lag, size_t extra);
void hs_correlator_free(hs_correlator **correlator);

/* The extra sums to which the frame that is added next contributes, or NULL. */
double *hs_correlator_extra(hs_correlator *correlator, const hs_run *run);

/* Adds a frame: values[shell][field][wave][real, imaginary]. */
bool hs_correlator_add(hs_correlator *correlator, const hs_run *run, const float *values);
bool hs_correlator_end_run(hs_correlator *correlator, const hs_run *run);

const hs_correlator_plan *hs_correlator_planned(const hs_correlator *correlator);

/* The blocks, weighted by frames. Call hs_blocks_finish() on them before the two below; it may be
 * called again with a larger least weight. */
hs_blocks *hs_correlator_blocks(hs_correlator *correlator);

/* The correlation without block `omit` (see hs_blocks_total), NaN if no origin reaches the lag. */
double hs_correlator_mean(const hs_correlator *correlator, size_t shell, size_t product, size_t lag,
                          size_t omit);
double hs_correlator_origins(const hs_correlator *correlator, size_t lag);

#endif
