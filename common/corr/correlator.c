/* A run keeps its last max_lag frames and the chunk of frames since. The products whose later
 * frame is in the chunk are the correlation of both, less that of the kept frames alone. */
#include "corr/correlator.h"

#include "base/memory.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

/* Chunks grow with the data, after a delay, so that a short trajectory still comes in many blocks.
 */
enum { LEAST_CHUNK = 4, CHUNKS = 32, DELAY = 5, LEAST_SIZE = 64, SIZES = 32 };
static const double MOST_BYTES = 8e9;

typedef struct {
    float *values; /* [series][stride] complex */
    size_t kept, count;
    double *extra;
} run_buffer;

struct hs_correlator {
    hs_correlator_plan plan;
    size_t groups, series, lags, extra; /* a group is one product in one shell */
    size_t size;                        /* of the largest transform */
    size_t room, stride;                /* frames in a buffer, and the distance between series */
    size_t frames;                      /* of all runs */
    run_buffer runs[HS_MAX_OPEN_RUNS];
    fftw_plan plans[SIZES];
    fftw_complex *in, *out; /* `out` has room for each field */
    double *power;          /* and this for each product */
    hs_blocks *blocks;
};

/* Group number `groups` counts the origins. */
static size_t sum_index(const hs_correlator *c, size_t group, size_t lag)
{
    return c->extra + group * c->lags + lag;
}

static bool plan_memory(hs_correlator *c, size_t max_lag)
{
    double bytes =
        8 * (double)max_lag * (7 * (double)c->series + 2.0 * HS_BLOCKS * (double)c->groups);
    if (bytes > MOST_BYTES)
        return hs_fail("%zu series at %zu lags would take %.0f GB, over the limit of %.0f; ask for "
                       "fewer shells or a shorter lag",
                       c->series, max_lag, bytes / 1e9, MOST_BYTES / 1e9);
    c->lags = max_lag + 1;
    for (c->size = LEAST_SIZE; c->size < 4 * max_lag;)
        c->size *= 2;
    c->room = c->size - max_lag;
    c->stride = (c->room + 7) / 8 * 8 | 8; /* an odd number of cache lines */
    return true;
}

hs_correlator *hs_correlator_new(const hs_correlator_plan *plan, size_t max_lag, size_t extra)
{
    hs_correlator *c = hs_alloc(1, sizeof *c);
    if (!c)
        return NULL;
    *c = (hs_correlator){*plan, .groups = plan->shells * plan->product_count,
                         .series = plan->first[plan->shells] * plan->fields, .extra = extra};
    if (!plan_memory(c, max_lag) || !(c->in = hs_alloc_aligned(c->size, sizeof(fftw_complex))) ||
        !(c->out = hs_alloc_aligned(c->size * plan->fields, sizeof(fftw_complex))) ||
        !(c->power = hs_alloc(c->size * plan->product_count, sizeof(double))) ||
        !(c->blocks = hs_blocks_new(sum_index(c, c->groups + 1, 0))))
        hs_correlator_free(&c);
    return c;
}

void hs_correlator_free(hs_correlator **correlator)
{
    hs_correlator *c = *correlator;
    if (!c)
        return;
    for (size_t slot = 0; slot < HS_MAX_OPEN_RUNS; slot++) {
        free(c->runs[slot].values);
        free(c->runs[slot].extra);
    }
    for (size_t i = 0; i < SIZES; i++)
        if (c->plans[i])
            fftw_destroy_plan(c->plans[i]);
    free(c->in);
    free(c->out);
    free(c->power);
    hs_blocks_free(&c->blocks);
    hs_release(correlator);
}

/* Of `in`, for a power of two. */
static void transform(hs_correlator *c, size_t size, fftw_complex *out)
{
    fftw_plan *plan = &c->plans[__builtin_ctzl(size)];
    if (!*plan)
        *plan = fftw_plan_dft_1d((int)size, c->in, c->out, FFTW_FORWARD, FFTW_ESTIMATE);
    fftw_execute_dft(*plan, c->in, out);
}

/* The fixed inner lengths below let the compiler use vectors. A buffer is padded to allow it. */
static void widen(double *restrict to, const float *restrict from, size_t count)
{
    for (size_t i = 0; i < count; i += 8)
        for (size_t k = 0; k < 8; k++)
            to[i + k] = from[i + k];
}

static void add_power(double *restrict power, const double *restrict a, const double *restrict b,
                      size_t size)
{
    for (size_t i = 0; i < size; i += 4)
        for (size_t k = 0; k < 4; k++)
            power[i + k] +=
                a[2 * (i + k)] * b[2 * (i + k)] + a[2 * (i + k) + 1] * b[2 * (i + k) + 1];
}

static size_t waves_of(const hs_correlator *c, size_t shell)
{
    return c->plan.first[shell + 1] - c->plan.first[shell];
}

/* The real part of each cross spectrum, summed over the waves of a shell. */
static void sum_powers(hs_correlator *c, const run_buffer *r, size_t shell, size_t count,
                       size_t size)
{
    const hs_correlator_plan *plan = &c->plan;
    size_t waves = waves_of(c, shell), first = plan->first[shell] * plan->fields;
    memset(c->power, 0, plan->product_count * size * sizeof(double));
    for (size_t w = 0; w < waves; w++) {
        for (size_t field = 0; field < plan->fields; field++) {
            widen(c->in[0], r->values + 2 * (first + field * waves + w) * c->stride, 2 * count);
            memset(c->in + count, 0, (size - count) * sizeof(fftw_complex));
            transform(c, size, c->out + field * size);
        }
        for (size_t p = 0; p < plan->product_count; p++) {
            const hs_field_product *of = &plan->products[p];
            for (size_t k = 0; k <= of->pair; k++)
                add_power(c->power + p * size, c->out[(of->a + k) * size],
                          c->out[(of->b + k) * size], size);
        }
    }
}

/* Adds `sign` times the correlations of the first `count` frames of a shell. The cosine transform
 * of a power is the even product, and its sine transform the odd one. */
static void correlate(hs_correlator *c, const run_buffer *r, size_t shell, size_t count,
                      double sign, double *sums)
{
    size_t lags = HS_MIN(count, c->lags), size = 4;
    while (size + 1 < count + lags)
        size *= 2;
    sum_powers(c, r, shell, count, size);
    for (size_t p = 0; p < c->plan.product_count; p++) {
        for (size_t k = 0; k < size; k++) {
            c->in[k][0] = c->power[p * size + k];
            c->in[k][1] = 0;
        }
        transform(c, size, c->out);
        double *to = sums + sum_index(c, shell * c->plan.product_count + p, 0);
        for (size_t lag = 0; lag < lags; lag++)
            to[lag] +=
                sign / (double)size * (c->plan.products[p].odd ? -c->out[lag][1] : c->out[lag][0]);
    }
}

static bool flush(hs_correlator *c, const hs_run *run)
{
    run_buffer *r = &c->runs[run->slot];
    if (r->count == r->kept)
        return true;
    double *sums = hs_blocks_add(c->blocks, run->number, (double)(r->count - r->kept));
    if (!sums)
        return false;
    for (size_t shell = 0; shell < c->plan.shells; shell++) {
        correlate(c, r, shell, r->count, 1, sums);
        if (r->kept > 0)
            correlate(c, r, shell, r->kept, -1, sums);
    }
    for (size_t lag = 0; lag < HS_MIN(r->count, c->lags); lag++)
        sums[sum_index(c, c->groups, lag)] += (double)(r->count - HS_MAX(lag, r->kept));
    for (size_t i = 0; r->extra && i < c->extra; i++) {
        sums[i] += r->extra[i];
        r->extra[i] = 0;
    }
    r->kept = HS_MIN(r->count, c->lags - 1);
    for (size_t s = 0; s < c->series; s++) {
        float *series = r->values + 2 * s * c->stride;
        memmove(series, series + 2 * (r->count - r->kept), 2 * r->kept * sizeof(float));
    }
    r->count = r->kept;
    return true;
}

double *hs_correlator_extra(hs_correlator *c, const hs_run *run)
{
    double **extra = &c->runs[run->slot].extra;
    return *extra ? *extra : (*extra = hs_alloc(c->extra, sizeof(double)));
}

bool hs_correlator_add(hs_correlator *c, const hs_run *run, const float *values)
{
    run_buffer *r = &c->runs[run->slot];
    if (!r->values && !(r->values = hs_alloc_aligned(c->series * c->stride, 2 * sizeof(float))))
        return false;
    for (size_t s = 0; s < c->series; s++)
        memcpy(r->values + 2 * (s * c->stride + r->count), values + 2 * s, 2 * sizeof(float));
    r->count++;
    c->frames++;
    size_t chunk = HS_MAX(c->frames / CHUNKS, (size_t)LEAST_CHUNK + DELAY) - DELAY;
    return (r->count < c->room && r->count - r->kept < chunk) || flush(c, run);
}

bool hs_correlator_end_run(hs_correlator *c, const hs_run *run)
{
    if (!flush(c, run))
        return false;
    c->runs[run->slot].kept = c->runs[run->slot].count = 0;
    return true;
}

hs_blocks *hs_correlator_blocks(hs_correlator *c)
{
    return c->blocks;
}

const hs_correlator_plan *hs_correlator_planned(const hs_correlator *c)
{
    return &c->plan;
}

double hs_correlator_mean(const hs_correlator *c, size_t shell, size_t product, size_t lag,
                          size_t omit)
{
    size_t group = shell * c->plan.product_count + product;
    double terms = hs_blocks_total(c->blocks, sum_index(c, c->groups, lag), omit) *
                   (double)(waves_of(c, shell) * (1 + c->plan.products[product].pair));
    return terms > 0 ? hs_blocks_total(c->blocks, sum_index(c, group, lag), omit) / terms : NAN;
}

double hs_correlator_origins(const hs_correlator *c, size_t lag)
{
    return hs_blocks_total(c->blocks, sum_index(c, c->groups, lag), hs_blocks_count(c->blocks));
}
