/* The variance of a sum of walks against the lag, with its jackknife replicates. */
#ifndef HS_HELFAND_CURVE_H
#define HS_HELFAND_CURVE_H

#include "helfand/sampling.h"
#include "helfand/walk.h"
#include "stats/blocks.h"

/* It borrows the sampling. */
typedef struct {
    const hs_sampling *sampling;
    const hs_table *annex;
    double square[HS_LAGS][HS_BLOCKS + 1]; /* by lag and sample */
    const hs_column *mean;                 /* none where symmetry makes it zero */
    const double *origins;
    size_t lags;     /* the first so many have all their replicates */
    size_t baseline; /* the longest lag against which a drift is taken out, or 0 if none is */
    double walks;    /* how many are averaged */
    double scale, dt;
} hs_curve;

/* The coefficient is `scale` times the slope. */
void hs_curve_init(hs_curve *curve, const hs_walks *walks, const hs_mix *mix, double scale);

/* An integrator lets the energy drift, and runs differ in it. The pressure follows, which adds
 * c t^2 to the variance of the trace. Where that can be, c is taken from a lag this many times
 * longer, and removed. */
enum { HS_DRIFT_RATIO = 16 };

/* Lags are indices, and samples are as in hs_table_get(). */
double hs_curve_time(const hs_curve *curve, size_t lag);
double hs_curve_variance(const hs_curve *curve, size_t lag, size_t sample);

/* The slope between two lags, scaled to a transport coefficient. It equals the running Green-Kubo
 * integral, averaged over that range. */
double hs_curve_slope(const hs_curve *curve, size_t first, size_t last, size_t sample);
double hs_curve_slope_error(const hs_curve *curve, size_t first, size_t last);

/* The slope at one lag, from the parabola through its neighbours. NaN at the last lag. */
double hs_curve_running_slope(const hs_curve *curve, size_t lag, size_t sample);

/* The jackknife error of an estimate at one lag, such as the variance or the running slope. */
typedef double hs_curve_estimate(const hs_curve *curve, size_t lag, size_t sample);
double hs_curve_error(const hs_curve *curve, hs_curve_estimate *estimate, size_t lag);

#endif
