#include "integral/posterior.h"

#include "base/memory.h"
#include "integral/models.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#define UNLIKELY 3e-4 /* of the best model's probability: such a one is left out */

void hs_posterior_free(hs_posterior *posterior)
{
    free(posterior->curve);
    free(posterior->influence);
    *posterior = (hs_posterior){0};
}

static void models_free(hs_models *models)
{
    free(models->list);
}

/* Turns the weights into probabilities. */
static void normalize(hs_models *models)
{
    size_t kept = 0;
    double total = 0;
    for (size_t m = 0; m < models->count; m++) {
        hs_model model = models->list[m];
        model.weight = exp(model.weight - models->best);
        if (model.weight > UNLIKELY) {
            models->list[kept++] = model;
            total += model.weight;
        }
    }
    models->count = kept;
    for (size_t m = 0; m < kept; m++)
        models->list[m].weight /= total;
}

/* The probability that the limit is lower. */
static double below(const hs_models *models, double limit)
{
    double sum = 0;
    for (const hs_model *m = models->list; m < models->list + models->count; m++)
        sum += m->weight * gsl_cdf_gaussian_P(limit - m->limit, sqrt(m->variance));
    return sum;
}

static double past_half(double limit, void *models)
{
    return below(models, limit) - 0.5;
}

/* Unlike the mean, it does not follow a few unlikely tails. */
static bool find_median(hs_models *models, double *median)
{
    double low = INFINITY, high = -INFINITY;
    for (const hs_model *m = models->list; m < models->list + models->count; m++) {
        low = fmin(low, m->limit - sqrt(m->variance));
        high = fmax(high, m->limit + sqrt(m->variance));
    }
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return hs_fail("out of memory");
    gsl_function function = {past_half, models};
    gsl_root_fsolver_set(solver, &function, low, high);
    for (int step = 0; step < 100 && high - low > 1e-12; step++) {
        gsl_root_fsolver_iterate(solver);
        low = gsl_root_fsolver_x_lower(solver);
        high = gsl_root_fsolver_x_upper(solver);
    }
    *median = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return true;
}

/* The mean distance from a point, scaled to be the standard deviation of a normal law. */
static double deviation(const hs_models *models, double centre)
{
    double sum = 0;
    for (const hs_model *m = models->list; m < models->list + models->count; m++) {
        double spread = sqrt(m->variance), z = (m->limit - centre) / spread;
        sum += m->weight * spread * (2 * gsl_ran_ugaussian_pdf(z) + z * erf(z * M_SQRT1_2));
    }
    return sum * sqrt(M_PI_2);
}

static bool trace(hs_posterior *posterior, hs_family *family, const hs_models *models, size_t bins)
{
    HS_AUTO double *cover = hs_alloc(3 * bins, sizeof *cover);
    if (!cover)
        return false;
    double *curve = cover + bins, *influence = curve + bins;
    for (const hs_model *m = models->list; m < models->list + models->count; m++) {
        hs_family_trace(family, m, curve, influence);
        for (size_t i = 0; i < m->bins; i++) {
            cover[i] += m->weight;
            posterior->curve[i] += m->weight * curve[i];
            posterior->influence[i] += m->weight * influence[i];
        }
        posterior->tail += m->tail ? m->weight : 0;
    }
    for (size_t i = 0; i < bins && cover[i] > 0.5; i++, posterior->fitted++)
        posterior->curve[i] /= cover[i];
    return true;
}

bool hs_posterior_find(hs_posterior *posterior, const hs_power *power,
                       const hs_integrand *integrand)
{
    posterior->limit = posterior->error = NAN;
    if (power->count < HS_LEAST_BINS)
        return true;
    HS_SCOPED(hs_family_free) hs_family *family = hs_family_new(power, integrand);
    HS_SCOPED(models_free) hs_models models = {.best = -INFINITY};
    if (!family || !hs_family_list(family, &models) ||
        !(posterior->curve = hs_alloc(power->count, sizeof(double))) ||
        !(posterior->influence = hs_alloc(power->count, sizeof(double))))
        return false;
    normalize(&models);
    if (!models.count)
        return true;
    if (!find_median(&models, &posterior->limit))
        return false;
    posterior->error = deviation(&models, posterior->limit);
    posterior->far = below(&models, posterior->limit - 3 * posterior->error) + 1 -
                     below(&models, posterior->limit + 3 * posterior->error);
    return trace(posterior, family, &models, power->count);
}
