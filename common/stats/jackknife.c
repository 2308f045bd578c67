#include "stats/jackknife.h"

#include <math.h>

/* The whole estimate, to first order, from its replicates. It is taken relative to the first one,
 * so that equal replicates give an error of exactly zero. */
static double centre(const double *replicates, const double *weights, size_t blocks, double total)
{
    double sum = 0;
    for (size_t b = 0; b < blocks; b++)
        sum += (1 - weights[b] / total) * (replicates[b] - replicates[0]);
    return replicates[0] + sum / (double)(blocks - 1);
}

double hs_jackknife_covariance(const double *a, const double *b, const double *weights,
                               size_t blocks)
{
    if (blocks < 2)
        return NAN;
    double total = 0, sum = 0;
    for (size_t k = 0; k < blocks; k++)
        total += weights[k];
    double a0 = centre(a, weights, blocks, total), b0 = centre(b, weights, blocks, total);
    for (size_t k = 0; k < blocks; k++)
        sum += (total / weights[k] - 1) * (a[k] - a0) * (b[k] - b0);
    return sum / (double)blocks;
}

double hs_jackknife_error(const double *replicates, const double *weights, size_t blocks)
{
    return sqrt(hs_jackknife_covariance(replicates, replicates, weights, blocks));
}

double hs_jackknife_block_value(double value, double replicate, double share)
{
    return value + (value - replicate) * (1 - share) / share;
}
