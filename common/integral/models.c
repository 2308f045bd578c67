/* The terms in a and b are counted with the noise, as a covariance of the bins. Its Cholesky factor
 * whitens every vector, and does so bin by bin from the lowest: so one factor serves all cut-offs.
 */
#include "integral/models.h"

#include "base/memory.h"
#include "integral/prior.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#define NEGLIGIBLE 8 /* in log odds */

/* Cut-offs, in half octaves above the width. A tail narrows a peak, so with one the width is
 * larger. It is denied the highest cut-off, or it would win by reaching more bins. */
enum { LOWEST_CUT = -2, HIGHEST_CUT = 4 };

struct hs_family {
    const hs_power *power;
    const hs_integrand *integrand;
    double highest; /* cut-off */
    double *memory;
    double *frequency, *level, *variance; /* of each bin; `level` is the logarithm */

    /* For one width, and the bins under its highest cut-off. The vectors are whitened. */
    double width;
    size_t bins, tail_count;
    gsl_matrix_view factor;
    double *cells, *ones, *residuals[HS_SHAPES];
    double *vectors[HS_MOST_TAILS];
    hs_tail tails[HS_MOST_TAILS];
};

hs_family *hs_family_new(const hs_power *power, const hs_integrand *integrand)
{
    size_t n = power->count;
    hs_family *f = hs_alloc(1, sizeof *f);
    double *next = f ? hs_alloc(n, (4 + HS_SHAPES + HS_MOST_TAILS + n) * sizeof(double)) : NULL;
    if (!next) {
        free(f);
        return NULL;
    }
    *f = (hs_family){.power = power, .integrand = integrand, .memory = next, .frequency = next};
    f->level = next += n;
    f->variance = next += n;
    f->ones = next += n;
    for (size_t s = 0; s < HS_SHAPES; s++)
        f->residuals[s] = next += n;
    for (size_t t = 0; t < HS_MOST_TAILS; t++)
        f->vectors[t] = next += n;
    f->cells = next + n;
    for (size_t i = 0; i < n; i++) {
        f->frequency[i] = hs_warp(power->bins[i].frequency);
        f->level[i] = hs_bin_level(&power->bins[i]);
        f->variance[i] = hs_bin_variance(&power->bins[i]);
    }
    double memory = integrand->least_memory / power->dt;
    f->highest = memory > 2 * HS_HIGHEST_CUTOFF ? hs_warp(HS_HIGHEST_CUTOFF / memory) : INFINITY;
    return f;
}

void hs_family_free(hs_family **family)
{
    if (*family)
        free((*family)->memory);
    hs_release(family);
}

static size_t bins_under(const hs_family *f, double frequency)
{
    size_t count = 0;
    while (count < f->power->count && f->frequency[count] < frequency)
        count++;
    return count;
}

static void solve(const hs_family *f, CBLAS_TRANSPOSE_t side, double *values, size_t count)
{
    gsl_matrix_const_view factor =
        gsl_matrix_const_submatrix(&f->factor.matrix, 0, 0, count, count);
    gsl_vector_view vector = gsl_vector_view_array(values, count);
    gsl_blas_dtrsv(CblasLower, side, CblasNonUnit, &factor.matrix, &vector.vector);
}

static double squared_ratio(const hs_family *f, size_t bin)
{
    return pow(f->frequency[bin] / f->width, 2);
}

static void factorize(hs_family *f)
{
    double *slope = f->ones, *bend = f->residuals[0];
    for (size_t i = 0; i < f->bins; i++) {
        double x = squared_ratio(f, i);
        slope[i] = HS_BENDING * log1p(x);
        bend[i] = HS_BENDING * (log1p(x) - x / (1 + x));
        for (size_t j = 0; j <= i; j++)
            f->cells[i * f->bins + j] = slope[i] * slope[j] + bend[i] * bend[j];
        f->cells[i * f->bins + i] += f->variance[i];
    }
    f->factor = gsl_matrix_view_array(f->cells, f->bins, f->bins);
    gsl_linalg_cholesky_decomp1(&f->factor.matrix);
}

static void set_width(hs_family *f, double width)
{
    f->width = width;
    f->bins = bins_under(f, fmin(exp2(HIGHEST_CUT / 2.0) * width, f->highest));
    f->tail_count = 0;
    if (f->bins < HS_LEAST_BINS)
        return;
    factorize(f);
    for (size_t i = 0; i < f->bins; i++) {
        f->ones[i] = 1;
        for (size_t s = 0; s < HS_SHAPES; s++)
            f->residuals[s][i] = f->level[i] - f->level[0] - hs_shape(s, squared_ratio(f, i));
    }
    solve(f, CblasNoTrans, f->ones, f->bins);
    for (size_t s = 0; s < HS_SHAPES; s++)
        solve(f, CblasNoTrans, f->residuals[s], f->bins);
    f->tail_count = hs_tails(f->integrand, f->power->dt, width, f->frequency[0], f->tails);
    for (size_t t = 0; t < f->tail_count; t++) {
        for (size_t i = 0; i < f->bins; i++)
            f->vectors[t][i] = hs_tail_at(&f->tails[t], f->frequency[i]);
        solve(f, CblasNoTrans, f->vectors[t], f->bins);
    }
}

static double dot(const double *a, const double *b, size_t count)
{
    return cblas_ddot((int)count, a, 1, b, 1);
}

/* The product of two vectors, less their parts along the limit. */
static double free_dot(const hs_family *f, const double *a, const double *b, size_t count)
{
    return dot(a, b, count) -
           dot(a, f->ones, count) * dot(b, f->ones, count) / dot(f->ones, f->ones, count);
}

static bool keep(hs_models *models, hs_model model)
{
    if (!(model.weight > models->best - NEGLIGIBLE))
        return true;
    if (!hs_reserve(&models->list, &models->capacity, models->count + 1, sizeof model))
        return false;
    models->best = fmax(models->best, model.weight);
    models->list[models->count++] = model;
    return true;
}

static hs_model with_tail(const hs_family *f, hs_model model, size_t index)
{
    const double *vector = f->vectors[index];
    hs_tail prior = f->tails[index];
    size_t n = model.bins;
    double lever = dot(vector, f->ones, n) * model.variance, firmness = pow(prior.spread, -2);
    double precision = free_dot(f, vector, vector, n) + firmness;
    double pull = free_dot(f, vector, f->residuals[model.shape], n) + prior.mean * firmness;
    model.tail = index + 1;
    model.amplitude = pull / precision;
    model.amplitude_variance = 1 / precision;
    model.weight += log(prior.odds * sqrt(firmness / precision)) +
                    (pull * model.amplitude - prior.mean * prior.mean * firmness) / 2;
    model.limit -= lever * model.amplitude;
    model.variance += lever * lever / precision;
    return model;
}

static bool list_cutoff(const hs_family *f, size_t bins, bool tails, hs_models *models)
{
    double precision = dot(f->ones, f->ones, bins), weight = -log(precision) / 2;
    for (size_t i = 0; i < bins; i++)
        weight += hs_bin_gain(f->integrand) - log(f->cells[i * f->bins + i] / sqrt(f->variance[i]));
    for (size_t s = 0; s < HS_SHAPES; s++) {
        const double *residual = f->residuals[s];
        hs_model model = {.width = f->width,
                          .bins = bins,
                          .shape = s,
                          .weight = weight - free_dot(f, residual, residual, bins) / 2,
                          .limit = f->level[0] + dot(residual, f->ones, bins) / precision,
                          .variance = 1 / precision};
        hs_model plain = model;
        plain.weight += log(hs_shape_odds(f->integrand, s));
        if (!keep(models, plain))
            return false;
        for (size_t t = 0; tails && hs_shape_has_tails(f->integrand, s) && t < f->tail_count; t++)
            if (!keep(models, with_tail(f, model, t)))
                return false;
    }
    return true;
}

/* Widths and cut-offs go by half octaves. */
bool hs_family_list(hs_family *f, hs_models *models)
{
    for (int step = (int)ceil(2 * log2(2 * f->frequency[0])); step <= 2; step++) {
        set_width(f, exp2(step / 2.0));
        size_t done = HS_LEAST_BINS - 1;
        for (int cut = LOWEST_CUT; cut <= HIGHEST_CUT; cut++) {
            size_t bins = HS_MIN(bins_under(f, f->width * exp2(cut / 2.0)), f->bins);
            if (bins > done && !list_cutoff(f, done = bins, cut < HIGHEST_CUT, models))
                return false;
        }
    }
    return true;
}

void hs_family_trace(hs_family *f, const hs_model *model, double *curve, double *influence)
{
    if (model->width != f->width)
        set_width(f, model->width);
    size_t n = model->bins;
    const double *vector = model->tail ? f->vectors[model->tail - 1] : f->ones;
    double precision = dot(f->ones, f->ones, n), lever = dot(vector, f->ones, n) / precision;
    for (size_t i = 0; i < n; i++) {
        curve[i] = f->residuals[model->shape][i] - (model->limit - f->level[0]) * f->ones[i] -
                   model->amplitude * vector[i];
        influence[i] = f->ones[i] / precision -
                       lever * model->amplitude_variance * (vector[i] - lever * f->ones[i]);
    }
    solve(f, CblasTrans, curve, n);
    solve(f, CblasTrans, influence, n);
    for (size_t i = 0; i < n; i++)
        curve[i] = f->level[i] - f->variance[i] * curve[i];
}
