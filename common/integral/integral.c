#include "integral/integral.h"

#include "base/memory.h"
#include "integral/models.h"
#include "integral/posterior.h"
#include "integral/prior.h"
#include "io/number.h"
#include "stats/jackknife.h"
#include "units/units.h"

#include <math.h>
#include <stdio.h>

const char *const hs_integral_names[] = {"ok", "tail", "short", "no-plateau"};

/* For the status ok. The flat part of a spectrum is where the fit is within a factor of two of its
 * limit. With few modes in it, even a large tail would pass unseen. */
#define WORST_ERROR 0.2  /* relative: a larger error is itself too much a matter of chance */
#define LEAST_MODES 400  /* in the flat part */
#define LEAST_CYCLES 2.5 /* in a run, at the end of the flat part */

#define CHANCE 1.25 /* by this factor an error from the blocks may exceed the true one */
#define SPARE 1.5   /* more data tend to show a slower tail */

void hs_integral_free(hs_integral *integral)
{
    free(integral->samples);
    hs_table_free(&integral->curve);
    *integral = (hs_integral){0};
}

static double scale_of(const hs_integrand *integrand)
{
    return integrand->scale != 0 ? integrand->scale : 1;
}

/* The replicates are linear in the bins. The error that the models give assumes steady, normal
 * noise; it grows where the blocks show clearly more than that. */
static void spread_samples(hs_integral *integral, const hs_table *annex, const hs_power *power,
                           const hs_posterior *posterior)
{
    double *samples = integral->samples, expected = 0;
    for (size_t i = 0; isfinite(posterior->limit) && i < power->count; i++) {
        expected += pow(posterior->influence[i], 2) * 2 / power->bins[i].modes;
        for (size_t block = 0; block < annex->blocks; block++)
            samples[block] += posterior->influence[i] * power->bins[i].shifts[block];
    }
    double noise = hs_jackknife_error(samples, annex->weights, annex->blocks);
    integral->error =
        integral->value * posterior->error * fmax(1, noise / (CHANCE * sqrt(expected)));
    for (size_t block = 0; block < annex->blocks; block++)
        samples[block] = integral->value + samples[block] * integral->error / noise;
    samples[annex->blocks] = integral->value;
}

static size_t flat_bins(const hs_posterior *posterior)
{
    size_t count = 0;
    while (count < posterior->fitted && fabs(posterior->curve[count] - posterior->limit) < M_LN2)
        count++;
    return count;
}

/* Where the tail is known, the count must not depend on the fit: runs would pass by luck. */
static double flat_modes(const hs_power *power, const hs_integrand *integrand, double reach)
{
    if (integrand->tail > 0)
        reach = HS_HIGHEST_CUTOFF * power->dt / integrand->least_memory;
    double modes = 0;
    for (size_t i = 0; i < power->count && power->bins[i].frequency <= reach; i++)
        modes += power->bins[i].modes;
    return modes;
}

static void judge(hs_integral *integral, const hs_power *power, const hs_integrand *integrand,
                  const hs_posterior *posterior)
{
    size_t flat = flat_bins(posterior);
    double reach = flat ? power->bins[flat - 1].frequency : power->lowest;
    double modes = flat_modes(power, integrand, reach);
    /* By what factors the data fall short, in all and in the length of a run. */
    double lack = fmax(pow(integral->error / integral->value / WORST_ERROR, 2),
                       LEAST_MODES / fmax(modes, 10));
    double run = 1 / (2 * power->lowest), run_lack = LEAST_CYCLES / (reach * run);
    if (isnan(integral->samples[0]))
        lack = fmax(lack, 2);
    if (lack > 1)
        integral->wanted_time = SPARE * lack * integral->time;
    if (run_lack > 1 && (lack <= 1 || power->points > 2 * run))
        integral->wanted_run = SPARE * run_lack * run * power->dt;
    if (isfinite(posterior->limit) && flat <= HS_LEAST_BINS && flat < power->count)
        integral->status = HS_INTEGRAL_UNSETTLED;
    else if (lack > 1 || run_lack > 1)
        integral->status = integral->tail > 0.5 ? HS_INTEGRAL_TAIL : HS_INTEGRAL_SHORT;
}

static bool fill_curve(hs_table *table, const hs_power *power, const hs_posterior *posterior,
                       double scale)
{
    hs_column *frequency =
        hs_table_init(table, power->count, 0, NULL) ? hs_table_add_key(table, "frequency") : NULL;
    hs_column *spectrum = frequency ? hs_table_add_measured(table, "spectrum") : NULL;
    hs_column *fit = spectrum ? hs_table_add_number(table, "fit") : NULL;
    for (size_t i = 0; fit && i < power->count; i++) {
        const hs_bin *bin = &power->bins[i];
        frequency->values[i] = bin->frequency / power->dt;
        spectrum->values[i] = scale * bin->power;
        spectrum->error->values[i] = fabs(scale) * bin->power * sqrt(2 / bin->modes);
        if (i < posterior->fitted)
            fit->values[i] = scale * exp(posterior->curve[i]);
    }
    return fit != NULL;
}

/* With no scale, and with a value whatever the status. */
static bool fit(const hs_table *annex, const hs_integrand *integrand, hs_integral *integral)
{
    HS_SCOPED(hs_power_free) hs_power power = {0};
    HS_SCOPED(hs_posterior_free) hs_posterior posterior = {0};
    if (!hs_power_read(&power, annex, integrand) ||
        !hs_posterior_find(&posterior, &power, integrand) ||
        !(integral->samples = hs_alloc(annex->blocks + 1, sizeof(double))) ||
        !fill_curve(&integral->curve, &power, &posterior, scale_of(integrand)))
        return false;
    integral->time = power.points * power.dt;
    integral->rank = power.rank;
    if (power.still)
        return true;
    integral->value = exp(posterior.limit);
    integral->tail = integrand->tail > 0 ? 0 : posterior.tail;
    integral->cutoff =
        posterior.fitted ? power.bins[posterior.fitted - 1].frequency / power.dt : NAN;
    spread_samples(integral, annex, &power, &posterior);
    judge(integral, &power, integrand, &posterior);
    return true;
}

static void finish(hs_integral *integral, const hs_table *annex, const hs_integrand *integrand)
{
    double scale = integral->status == HS_INTEGRAL_UNSETTLED ? NAN : scale_of(integrand);
    for (size_t sample = 0; sample <= annex->blocks; sample++)
        integral->samples[sample] *= scale;
    integral->value *= scale;
    integral->error *= fabs(scale);
}

bool hs_integral_fit(const hs_table *annex, const hs_integrand *integrand, hs_integral *integral)
{
    if (!fit(annex, integrand, integral))
        return false;
    finish(integral, annex, integrand);
    return true;
}

/* The fit of the sum of two fluxes, each divided by its size. */
static bool fit_sum(const hs_table *annex, hs_integrand integrand, double size, const double *other,
                    double other_size, hs_integral *integral)
{
    size_t count = HS_MAX(integrand.currents, 1);
    HS_AUTO double *weights = hs_alloc(count, sizeof *weights);
    for (size_t a = 0; weights && a < count; a++)
        weights[a] =
            (integrand.weights ? integrand.weights[a] : a == 0) / size + other[a] / other_size;
    integrand.weights = weights;
    return weights && fit(annex, &integrand, integral);
}

/* The sum and the difference of two fluxes of equal size are independent, and their ratio gives the
 * correlation, which thus stays between -1 and 1. */
bool hs_integral_cross(const hs_table *annex, const hs_integrand *integrand, const double *other,
                       hs_integral *integral)
{
    HS_SCOPED(hs_integral_free) hs_integral second = {0}, sum = {0}, difference = {0};
    hs_integrand of_other = *integrand;
    of_other.weights = other;
    if (!fit(annex, integrand, integral) || !fit(annex, &of_other, &second))
        return false;
    double a = sqrt(integral->value), b = sqrt(second.value), *samples = integral->samples;
    bool moving = a * b > 0;
    if (moving && !(fit_sum(annex, *integrand, a, other, b, &sum) &&
                    fit_sum(annex, *integrand, a, other, -b, &difference)))
        return false;
    for (size_t s = 0; s <= annex->blocks; s++)
        samples[s] = moving ? sqrt(fmax(samples[s] * second.samples[s], 0)) *
                                  (sum.samples[s] - difference.samples[s]) /
                                  (sum.samples[s] + difference.samples[s])
                            : a * b;
    integral->value = samples[annex->blocks];
    integral->error = hs_jackknife_error(samples, annex->weights, annex->blocks);
    integral->status = HS_MAX(integral->status, second.status);
    integral->wanted_time = fmax(integral->wanted_time, second.wanted_time);
    integral->wanted_run = fmax(integral->wanted_run, second.wanted_run);
    hs_table_free(&integral->curve);
    finish(integral, annex, integrand);
    return true;
}

void hs_integral_advise(const hs_integral *integral, const char *subject, bool si)
{
    static const char *const causes[] = {
        [HS_INTEGRAL_TAIL] = "the spectrum hints at a slow tail, which these data cannot size",
        [HS_INTEGRAL_SHORT] = "too few data lie at the low frequencies where the spectrum is flat",
        [HS_INTEGRAL_UNSETTLED] = "the spectrum still changes at the lowest frequencies, as that "
                                  "of a flux with a mean or of a frozen stress always does"};
    if (integral->status == HS_INTEGRAL_OK)
        return;
    char remedy[256];
    hs_shown all = hs_show_time(hs_round_digits(integral->wanted_time, 2), si);
    hs_shown each = hs_show_time(hs_round_digits(integral->wanted_run, 2), si);
    if (integral->wanted_run == 0)
        snprintf(remedy, sizeof remedy, "run about %g times as long (a time of %s in all)",
                 hs_round_digits(integral->wanted_time / integral->time, 2), all.text);
    else if (integral->wanted_time == 0)
        snprintf(remedy, sizeof remedy, "make each run last at least %s", each.text);
    else
        snprintf(remedy, sizeof remedy, "make each run last at least %s, and all together %s",
                 each.text, all.text);
    hs_note("%s: %s: %s; %s", subject, hs_integral_names[integral->status],
            causes[integral->status], remedy);
}
