#include "helfand/curve.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>

void hs_curve_init(hs_curve *curve, const hs_walks *walks, const hs_mix *mix, double scale)
{
    const hs_sampling *sampling = walks->sampling;
    *curve = (hs_curve){.sampling = sampling,
                        .annex = sampling->moments,
                        .mean = walks->mean,
                        .origins = sampling->origins,
                        .lags = walks->lags,
                        .walks = (double)walks->group->components,
                        .scale = scale,
                        .dt = sampling->channels.dt};
    for (size_t lag = 0; lag < curve->annex->rows; lag++)
        for (size_t sample = 0; sample <= curve->annex->blocks; sample++)
            curve->square[lag][sample] = hs_walks_product(walks, mix, mix, lag, sample);
    if (curve->mean && !sampling->channels.exact)
        curve->baseline = hs_walks_lag_within(walks, 2);
}

double hs_curve_time(const hs_curve *curve, size_t lag)
{
    return (double)hs_lag(lag) * curve->dt;
}

static double about_mean(const hs_curve *curve, size_t lag, size_t sample)
{
    double mean = curve->mean ? hs_table_get(curve->annex, curve->mean, lag, sample) : 0;
    return curve->square[lag][sample] - mean * mean;
}

double hs_curve_variance(const hs_curve *curve, size_t lag, size_t sample)
{
    const hs_table *annex = curve->annex;
    double frames = (double)hs_lag(lag), variance = about_mean(curve, lag, sample);
    if (!curve->mean)
        return variance;
    size_t far = HS_MIN(hs_lag_index(HS_DRIFT_RATIO * frames), curve->baseline);
    double ratio = frames / (double)hs_lag(far);
    if (ratio <= 0.25)
        return (variance - ratio * ratio * about_mean(curve, far, sample)) / (1 - ratio);
    /* Bessel's correction: the fitted mean takes one of the origins / lag independent steps. */
    double kept =
        sample < annex->blocks ? 1 - annex->weights[sample] / curve->sampling->total_weight : 1;
    return variance / (1 - fmin(frames / (kept * curve->origins[lag]), 0.5));
}

double hs_curve_slope(const hs_curve *curve, size_t first, size_t last, size_t sample)
{
    double rise = hs_curve_variance(curve, last, sample) - hs_curve_variance(curve, first, sample);
    return curve->scale * rise / (hs_curve_time(curve, last) - hs_curve_time(curve, first));
}

double hs_curve_slope_error(const hs_curve *curve, size_t first, size_t last)
{
    double replicates[HS_BLOCKS];
    for (size_t block = 0; block < curve->annex->blocks; block++)
        replicates[block] = hs_curve_slope(curve, first, last, block);
    return hs_jackknife_error(replicates, curve->annex->weights, curve->annex->blocks);
}

double hs_curve_running_slope(const hs_curve *curve, size_t lag, size_t sample)
{
    if (lag + 1 >= curve->annex->rows)
        return NAN;
    double now = hs_curve_time(curve, lag);
    double back = now - (lag ? hs_curve_time(curve, lag - 1) : 0);
    double ahead = hs_curve_time(curve, lag + 1) - now;
    double before = lag ? hs_curve_slope(curve, lag - 1, lag, sample)
                        : curve->scale * hs_curve_variance(curve, 0, sample) / now;
    return (ahead * before + back * hs_curve_slope(curve, lag, lag + 1, sample)) / (back + ahead);
}

double hs_curve_error(const hs_curve *curve, hs_curve_estimate *estimate, size_t lag)
{
    double replicates[HS_BLOCKS];
    for (size_t block = 0; block < curve->annex->blocks; block++)
        replicates[block] = estimate(curve, lag, block);
    return hs_jackknife_error(replicates, curve->annex->weights, curve->annex->blocks);
}
