#include "integral/posterior.h"

#include "base/memory.h"
#include "integral/models.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>

#define USUAL_FAR 0.045 /* the probability of a miss of over three errors */
#define MOST_WIDENING 1.5
#define SLIGHT 0.02 /* models with this share between them may be left out of the curve */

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
    double total = 0;
    for (hs_model *m = models->list; m < models->list + models->count; m++)
        total += m->weight = exp(m->weight - models->best);
    for (hs_model *m = models->list; m < models->list + models->count; m++)
        m->weight /= total;
}

/* The limit makes the expected square of the miss least, in units of each model's own error.
 * Returns the sum of the weights that this gives the models. */
static double find_limit(hs_posterior *posterior, const hs_models *models)
{
    const hs_model *end = models->list + models->count;
    double precision = 0, sum = 0;
    for (const hs_model *m = models->list; m < end; m++) {
        precision += m->weight / m->variance;
        sum += m->weight / m->variance * m->limit;
    }
    posterior->limit = sum / precision;
    return precision;
}

/* The mean distance is scaled so as to be the standard deviation of a normal law. It makes too
 * little of an unlikely tail that would move the limit far, so the chance of that raises it. */
static void find_error(hs_posterior *posterior, const hs_models *models)
{
    const hs_model *end = models->list + models->count;
    double distance = 0, far = 0;
    for (const hs_model *m = models->list; m < end; m++) {
        double spread = sqrt(m->variance), z = (m->limit - posterior->limit) / spread;
        distance += m->weight * spread * (2 * gsl_ran_ugaussian_pdf(z) + z * erf(z * M_SQRT1_2));
    }
    posterior->error = distance * sqrt(M_PI_2);
    for (const hs_model *m = models->list; m < end; m++) {
        double spread = sqrt(m->variance), miss = m->limit - posterior->limit;
        far += m->weight * (gsl_cdf_gaussian_Q(3 * posterior->error - miss, spread) +
                            gsl_cdf_gaussian_Q(3 * posterior->error + miss, spread));
        posterior->tail += m->tail ? m->weight : 0;
    }
    posterior->error *= fmin(fmax(far / USUAL_FAR, 1), MOST_WIDENING);
}

static bool trace(hs_posterior *posterior, hs_family *family, const hs_models *models,
                  double precision, size_t bins)
{
    HS_AUTO double *cover = hs_alloc(3 * bins, sizeof *cover);
    if (!cover)
        return false;
    double *curve = cover + bins, *influence = curve + bins;
    for (const hs_model *m = models->list; m < models->list + models->count; m++) {
        double share = m->weight / m->variance / precision;
        if (share < SLIGHT / (double)models->count)
            continue;
        hs_family_trace(family, m, curve, influence);
        for (size_t i = 0; i < m->bins; i++) {
            cover[i] += share;
            posterior->curve[i] += share * curve[i];
            posterior->influence[i] += share * influence[i];
        }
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
    double precision = find_limit(posterior, &models);
    find_error(posterior, &models);
    return trace(posterior, family, &models, precision, power->count);
}
