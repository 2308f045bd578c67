/* The terms in a and b are counted with the noise, as a covariance of the bins. Its Cholesky factor
 * whitens every vector, and does so bin by bin from the lowest: so one factor serves all cut-offs.
 */
#include "integral/models.h"

#include "base/memory.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* The priors. Odds are against a plain decay with no tail. */
#define BENDING 0.5     /* the spread of a and of b */
#define DECAY_POWER 1.2 /* a decay falls a little faster than a Lorentzian: fluxes are smooth */
#define BIN_GAIN 1.75   /* in log odds, for each bin that a model explains */
#define SWING_ODDS 0.2  /* of each oscillator */
#define TAIL_FADING 0.6 /* what is left of a tail's odds for each halving of its width */
#define TAIL_LEAN 0.6   /* the mean of c over its spread: most tails are positive */

/* Where the tail is known, every model is a decay with such a tail. */
#define KNOWN_GAIN 3
#define KNOWN_LEAN 1.5

#define NEGLIGIBLE 8 /* in log odds */

/* Cut-offs, in half octaves above the width. A tail narrows a peak, so with one the width is
 * larger. It is denied the highest cut-off, or it would win by reaching more bins. */
enum { LOWEST_CUT = -2, HIGHEST_CUT = 4 };

enum { SHAPES = 6, TAIL_OCTAVES = 14, MOST_TAILS = 2 * TAIL_OCTAVES };

/* Of a damped oscillator; 0 stands for a plain decay. */
static const double qualities[SHAPES] = {0, 0.6, 0.8, 1.1, 1.5, 2.2};

typedef struct {
    double odds, mean, spread; /* the last two are of c */
} tail_prior;

typedef struct {
    double *vector;
    tail_prior prior;
} tail;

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
    double *cells, *ones, *residuals[SHAPES];
    tail tails[MOST_TAILS];
};

/* In this variable a decay that is sampled, or averaged between samples, stays a Lorentzian. */
static double warp(double frequency)
{
    return tan(M_PI * frequency);
}

hs_family *hs_family_new(const hs_power *power, const hs_integrand *integrand)
{
    size_t n = power->count;
    hs_family *f = hs_alloc(1, sizeof *f);
    double *next = f ? hs_alloc(n, (4 + SHAPES + MOST_TAILS + n) * sizeof(double)) : NULL;
    if (!next) {
        free(f);
        return NULL;
    }
    *f = (hs_family){.power = power, .integrand = integrand, .memory = next, .frequency = next};
    f->level = next += n;
    f->variance = next += n;
    f->ones = next += n;
    for (size_t s = 0; s < SHAPES; s++)
        f->residuals[s] = next += n;
    for (size_t t = 0; t < MOST_TAILS; t++)
        f->tails[t].vector = next += n;
    f->cells = next + n;
    for (size_t i = 0; i < n; i++) {
        f->frequency[i] = warp(power->bins[i].frequency);
        f->level[i] = hs_bin_level(&power->bins[i]);
        f->variance[i] = hs_bin_variance(&power->bins[i]);
    }
    double memory = integrand->least_memory / power->dt;
    f->highest = memory > 2 * HS_HIGHEST_CUTOFF ? warp(HS_HIGHEST_CUTOFF / memory) : INFINITY;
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
        slope[i] = BENDING * log1p(x);
        bend[i] = BENDING * (log1p(x) - x / (1 + x));
        for (size_t j = 0; j <= i; j++)
            f->cells[i * f->bins + j] = slope[i] * slope[j] + bend[i] * bend[j];
        f->cells[i * f->bins + i] += f->variance[i];
    }
    f->factor = gsl_matrix_view_array(f->cells, f->bins, f->bins);
    gsl_linalg_cholesky_decomp1(&f->factor.matrix);
}

static double shape(size_t index, double x)
{
    double quality = qualities[index];
    return quality > 0 ? -log1p((1 / (quality * quality) - 2) * x + x * x)
                       : -DECAY_POWER * log1p(x);
}

static double decay(double ratio)
{
    return 1 / (1 + ratio * ratio);
}

/* The spectrum of (1 + t)^(-3/2), to 0.001. */
static double power_law(double ratio)
{
    return 1 / (1 + 1.2267 * sqrt(ratio) + 1.8507 * ratio + 1.1673 * ratio * ratio);
}

static bool is_known(const hs_family *f)
{
    return f->integrand->tail > 0;
}

/* The width of a decay, in the warped frequency. */
static double width_of(const hs_family *f, double time)
{
    return tanh(f->power->dt / (2 * time));
}

/* A box ends a power law, so its spectrum levels off under the width of the slowest decay. */
static void add_tail(hs_family *f, double (*form)(double), double width, tail_prior prior)
{
    double slowest = f->integrand->most_memory;
    double level = form == power_law && slowest > 0 ? width_of(f, slowest) : 0;
    tail *t = &f->tails[f->tail_count++];
    t->prior = prior;
    for (size_t i = 0; i < f->bins; i++)
        t->vector[i] = form(hypot(f->frequency[i], level) / width) - form(level / width);
    solve(f, CblasNoTrans, t->vector, f->bins);
}

static tail_prior leaning(double odds, double spread)
{
    return (tail_prior){odds, TAIL_LEAN * spread, spread};
}

/* A power law may make the whole peak. Narrower tails go as far as the lowest bins can show them.
 */
static void add_possible_tails(hs_family *f)
{
    for (int octave = -1; octave < TAIL_OCTAVES; octave++) {
        double width = ldexp(f->width, -octave), fading = pow(TAIL_FADING, octave);
        if (width < 4 * f->frequency[0])
            break;
        if (octave % 2)
            add_tail(f, power_law, width,
                     octave < 0 ? leaning(0.18, 0.5) : leaning(0.02 * fading, 0.2));
        if (octave >= 2)
            add_tail(f, decay, width, leaning(0.05 * fading, 0.3));
    }
}

static void add_known_tails(hs_family *f)
{
    const hs_integrand *known = f->integrand;
    tail_prior prior = {1, known->tail, known->tail / KNOWN_LEAN};
    for (int octave = -1; octave < TAIL_OCTAVES; octave++) {
        double time = ldexp(known->least_memory, octave);
        if (octave > 0 && !(time <= known->most_memory * M_SQRT2))
            break;
        add_tail(f, decay, width_of(f, time), prior);
    }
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
        for (size_t s = 0; s < SHAPES; s++)
            f->residuals[s][i] = f->level[i] - f->level[0] - shape(s, squared_ratio(f, i));
    }
    solve(f, CblasNoTrans, f->ones, f->bins);
    for (size_t s = 0; s < SHAPES; s++)
        solve(f, CblasNoTrans, f->residuals[s], f->bins);
    if (is_known(f))
        add_known_tails(f);
    else
        add_possible_tails(f);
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
    const double *vector = f->tails[index].vector;
    tail_prior prior = f->tails[index].prior;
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
        weight += (is_known(f) ? KNOWN_GAIN : BIN_GAIN) -
                  log(f->cells[i * f->bins + i] / sqrt(f->variance[i]));
    for (size_t s = 0; s < (is_known(f) ? 1 : SHAPES); s++) {
        const double *residual = f->residuals[s];
        hs_model plain = {.width = f->width,
                          .bins = bins,
                          .shape = s,
                          .weight = weight - free_dot(f, residual, residual, bins) / 2 +
                                    (s > 0) * log(SWING_ODDS),
                          .limit = f->level[0] + dot(residual, f->ones, bins) / precision,
                          .variance = 1 / precision};
        if (!is_known(f) && !keep(models, plain))
            return false;
        for (size_t t = 0; tails && s == 0 && t < f->tail_count; t++)
            if (!keep(models, with_tail(f, plain, t)))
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
    const double *vector = model->tail ? f->tails[model->tail - 1].vector : f->ones;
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
