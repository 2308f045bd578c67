#include "fluxes/trend.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <stdbool.h>

enum { STANDARD_ERRORS = 4, LEAST_IN_BLOCK = 100 };

void hs_trend_add(hs_trend *trend, size_t index, double value)
{
    size_t block = index * HS_TREND_BLOCKS / trend->length;
    trend->counts[block]++;
    trend->indices[block] += (double)index;
    trend->values[block] += value;
}

double hs_trend_slope(const hs_trend *trend)
{
    double x[HS_TREND_BLOCKS], y[HS_TREND_BLOCKS], start, slope, unused[3], variance;
    size_t count = 0;
    for (size_t b = 0; b < HS_TREND_BLOCKS; b++)
        if (trend->counts[b] >= LEAST_IN_BLOCK) {
            x[count] = trend->indices[b] / trend->counts[b];
            y[count++] = trend->values[b] / trend->counts[b];
        }
    if (count < HS_TREND_BLOCKS / 2)
        return 0;
    gsl_fit_linear(x, 1, y, 1, count, &start, &slope, &unused[0], &unused[1], &variance,
                   &unused[2]);
    bool certain = fabs(slope) > STANDARD_ERRORS * sqrt(variance);
    return certain && fabs(slope) * (double)trend->length > 1e-9 * fabs(start) ? slope : 0;
}
