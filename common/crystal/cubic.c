#include "crystal/cubic.h"

#include "base/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

enum { N = HS_CUBIC_CONSTANTS };

bool hs_cubic_shares(const int along[3], int polarization, double shares[N])
{
    static const double table[3][3][N] = {
        {{1, 0, 0}, {0, 0, 1}, {0, 0, 1}},
        {{0.5, 0.5, 1}, {0, 0, 1}, {0.5, -0.5, 0}},
        {{1. / 3, 2. / 3, 4. / 3}, {1. / 3, -1. / 3, 1. / 3}, {1. / 3, -1. / 3, 1. / 3}}};
    int ones = 0;
    for (int k = 0; k < 3; k++) {
        if (abs(along[k]) > 1)
            return false;
        ones += abs(along[k]);
    }
    if (ones > 0)
        memcpy(shares, table[ones - 1][polarization], sizeof(double[N]));
    return ones > 0;
}

/* The design, over the errors, as U S V'. */
typedef struct {
    size_t count, rank;
    double u[HS_MOST_BRANCHES][N], s[N], v[N][N];
} design;

static bool decompose(design *d, const hs_cubic_branch *branches, size_t count)
{
    *d = (design){.count = count};
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < N; k++)
            d->u[i][k] = branches[i].shares[k] / branches[i].error;
    double room[N];
    gsl_matrix_view u = gsl_matrix_view_array(*d->u, HS_MAX(count, (size_t)N), N),
                    v = gsl_matrix_view_array(*d->v, N, N);
    gsl_vector_view s = gsl_vector_view_array(d->s, N), work = gsl_vector_view_array(room, N);
    if (gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &s.vector, &work.vector))
        return false;
    while (d->rank < N && d->s[d->rank] > 1e-10 * d->s[0])
        d->rank++;
    return d->rank > 0;
}

/* The fitted sum is linear in the branches. Gives the weight of each, and returns the value. */
static double weigh(const design *d, const hs_cubic_branch *branches, const double wanted[N],
                    double *weights)
{
    double value = 0;
    memset(weights, 0, d->count * sizeof *weights);
    for (size_t k = 0; k < N; k++) {
        double part = 0;
        for (size_t c = 0; c < N; c++)
            part += wanted[c] * d->v[c][k];
        if (k >= d->rank && fabs(part) > 1e-6)
            return NAN;
        for (size_t i = 0; k < d->rank && i < d->count; i++)
            weights[i] += part * d->u[i][k] / (d->s[k] * branches[i].error);
    }
    for (size_t i = 0; i < d->count; i++)
        value += weights[i] * branches[i].value;
    return value;
}

/* The part of a branch's error that is not noise comes from the choice of curve. Branches of one
 * kind bend alike, so among them that part may add up, and need not average out. */
static void add_errors(const hs_cubic_branch *branches, const double *weights, size_t count,
                       hs_cubic_sum *sum)
{
    double noise = 0, apart = 0, together[2] = {0};
    for (size_t i = 0; i < count; i++) {
        const hs_cubic_branch *b = &branches[i];
        double curve = sqrt(fmax(b->error * b->error - fmax(b->noise * b->noise, 0), 0));
        noise += pow(weights[i] * b->noise, 2);
        apart += pow(weights[i] * curve, 2);
        together[b->longitudinal] += weights[i] * curve;
    }
    sum->noise = sqrt(noise);
    sum->error = sqrt(fmax(noise, 0) + fmax(apart, pow(together[0], 2) + pow(together[1], 2)));
}

bool hs_cubic_fit(const hs_cubic_branch *branches, size_t count, const double wanted[N],
                  hs_cubic_sum *sum)
{
    design d;
    double weights[HS_MOST_BRANCHES], chi2 = 0;
    if (!decompose(&d, branches, count))
        return false;
    for (size_t i = 0; i < count; i++)
        chi2 += pow((weigh(&d, branches, branches[i].shares, weights) - branches[i].value) /
                        branches[i].error,
                    2);
    double freedom = (double)(count - d.rank);
    *sum = (hs_cubic_sum){
        weigh(&d, branches, wanted, weights), .chi2 = freedom > 0 ? chi2 / freedom : NAN,
        .chance = freedom > 0 && isfinite(chi2) ? gsl_cdf_chisq_Q(chi2, freedom) : NAN};
    add_errors(branches, weights, count, sum);
    sum->error *= sqrt(fmax(sum->chi2, 1));
    return !isnan(sum->value);
}
