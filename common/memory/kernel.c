#include "memory/kernel.h"

#include "base/memory.h"

#include <gsl/gsl_sf_zeta.h>
#include <math.h>
#include <string.h>

enum { PADDING = 4, NODES = 16, EDGE_TERMS = 8 };

/* The power series of B is the inverse of that of C. Both are summed on a circle just inside the
 * unit one, so that the terms which a transform wraps around are smaller by this factor. */
static const double WRAPPED = 1e-12;

/* A memory that falls faster than this in a frame cannot be followed. */
static const double LEAST_RATIO = 0.1;

bool hs_kernel_init(hs_kernel *k, int size, size_t lags)
{
    *k = (hs_kernel){size, lags, .length = PADDING};
    while (k->length < PADDING * lags)
        k->length *= 2;
    int length = (int)k->length, half = length / 2 + 1, count = size * size;
    if (!(k->series = hs_alloc_aligned(count * k->length, sizeof *k->series)) ||
        !(k->values = hs_alloc_aligned((size_t)count * half, sizeof *k->values)) ||
        !(k->radii = hs_alloc(lags, sizeof *k->radii)))
        return false;
    for (size_t n = 0; n < lags; n++)
        k->radii[n] = pow(WRAPPED, (double)n / length);
    k->forward = fftw_plan_many_dft_r2c(1, &length, count, k->series, NULL, 1, length, k->values,
                                        NULL, count, 1, FFTW_ESTIMATE);
    k->backward = fftw_plan_many_dft_c2r(1, &length, count, k->values, NULL, count, 1, k->series,
                                         NULL, 1, length, FFTW_ESTIMATE);
    k->nodes = gsl_integration_glfixed_table_alloc(NODES);
    return (k->forward && k->backward && k->nodes) ||
           hs_fail("FFTW has no transform of %d points", length);
}

void hs_kernel_free(hs_kernel *k)
{
    if (k->forward)
        fftw_destroy_plan(k->forward);
    if (k->backward)
        fftw_destroy_plan(k->backward);
    if (k->nodes)
        gsl_integration_glfixed_table_free(k->nodes);
    free(k->series);
    free(k->values);
    free(k->radii);
    *k = (hs_kernel){0};
}

double *hs_kernel_series(const hs_kernel *k, int a, int b)
{
    return k->series + (a * k->size + b) * k->length;
}

static hs_matrix term(const hs_kernel *k, size_t lag)
{
    hs_matrix m = {.size = k->size};
    for (int a = 0; a < k->size; a++)
        for (int b = 0; b < k->size; b++)
            m.at[a][b] = hs_kernel_series(k, a, b)[lag];
    return m;
}

/* log E is the integral of (E - 1) / (1 + s (E - 1)) over s from 0 to 1. */
static hs_matrix minus_logarithm(const hs_kernel *k, hs_matrix e)
{
    hs_matrix change = hs_matrix_shift(1, e, -1), sum = {.size = e.size};
    for (size_t i = 0; i < NODES; i++) {
        double s, weight;
        gsl_integration_glfixed_point(0, 1, i, &s, &weight, k->nodes);
        sum = hs_matrix_sum(1, sum, -weight, hs_matrix_inverse(hs_matrix_shift(s, change, 1)));
    }
    return hs_matrix_product(change, sum);
}

static void invert_values(const hs_kernel *k)
{
    for (size_t n = 0; n <= k->length / 2; n++) {
        double complex *values = k->values + n * k->size * k->size;
        hs_matrix m = {.size = k->size};
        for (int a = 0; a < k->size; a++)
            memcpy(m.at[a], values + (size_t)a * k->size, k->size * sizeof *values);
        m = hs_matrix_inverse(m);
        for (int a = 0; a < k->size; a++)
            memcpy(values + (size_t)a * k->size, m.at[a], k->size * sizeof *values);
    }
}

/* Of the decay in the first frame, the part that sets in too gradually to upset a sum over frames,
 * as a multiple of B(2). It is worked out for a memory exp(-x t), which `ratio` = B(3) / B(2)
 * shows: the mean of its integral over that frame, less its spectrum at the multiples of 2 pi. */
static double gradual_share(double ratio)
{
    double r = fmin(fmax(ratio, LEAST_RATIO), 1 - LEAST_RATIO), x = -log(r);
    return (12 * (x / (2 * tanh(x / 2)) - 1) / x - (1 - r)) / pow(1 - r, 2);
}

void hs_kernel_solve(hs_kernel *k)
{
    hs_matrix first = term(k, 1), back = hs_matrix_inverse(first);
    double *end = hs_kernel_series(k, k->size, 0);
    for (double *series = k->series; series < end; series += k->length)
        for (size_t n = 0; n < k->length; n++)
            series[n] = n < k->lags ? series[n] * k->radii[n] : 0;
    fftw_execute(k->forward);
    invert_values(k);
    fftw_execute(k->backward);
    for (double *series = k->series; series < end; series += k->length)
        for (size_t n = 0; n < k->lags; n++)
            series[n] /= k->radii[n] * (double)k->length;
    /* Memory makes the decay of the second frame differ from that of the first. */
    k->step = minus_logarithm(k, first);
    hs_matrix second = hs_matrix_product(back, hs_matrix_product(term(k, 2), back));
    k->rate = hs_matrix_sum(1, k->step, -0.5, second);
    for (int a = 0; a < k->size; a++) {
        const double *series = hs_kernel_series(k, a, a);
        double gradual = gradual_share(series[3] / series[2]) * creal(second.at[a][a]);
        k->rate.at[a][a] = fmax(creal(k->step.at[a][a]) - gradual, 0);
    }
}

/* By how much the trapezoid rule overrates the integral of exp(-X t): coth(X / 2) / 2 - 1 / X. */
static hs_matrix edge_error(hs_matrix x)
{
    hs_matrix square = hs_matrix_shift(-1 / (4 * M_PI * M_PI), hs_matrix_product(x, x), 0);
    hs_matrix sum = {.size = x.size};
    for (int n = EDGE_TERMS; n > 0; n--)
        sum = hs_matrix_shift(1, hs_matrix_product(square, sum),
                              gsl_sf_zeta_int(2 * n) / (2 * M_PI * M_PI));
    return hs_matrix_product(x, sum);
}

hs_matrix hs_kernel_integral(const hs_kernel *k, size_t last, double complex z)
{
    hs_matrix sum = {.size = k->size};
    size_t fading = last / 2 + 1;
    double complex factor = 1, turn = cexp(-z);
    for (size_t n = 0; n <= last; n++, factor *= turn) {
        double complex weight = factor * fmin((double)(last + 1 - n) / (double)fading, 1);
        for (int a = 0; a < k->size; a++)
            for (int b = 0; b < k->size; b++)
                sum.at[a][b] += weight * hs_kernel_series(k, a, b)[n];
    }
    return hs_matrix_sum(1, hs_matrix_shift(1, hs_matrix_inverse(sum), -0.5), -1,
                         edge_error(hs_matrix_shift(1, k->rate, z)));
}
