#include "poles/estimate.h"

#include "stats/jackknife.h"

#include <math.h>

static const double SIGMAS = 3;

void hs_estimates_init(hs_estimate *estimates, size_t count, double *replicates, size_t blocks)
{
    for (size_t p = 0; p < count; p++)
        estimates[p] = (hs_estimate){NAN, NAN, .replicates = replicates + p * blocks};
    for (size_t i = 0; i < count * blocks; i++)
        replicates[i] = NAN;
}

void hs_poles_init(hs_poles *poles, double *replicates, size_t blocks)
{
    *poles = (hs_poles){0};
    hs_estimates_init(poles->parts, HS_POLE_PARTS, replicates, blocks);
}

void hs_estimate_from(hs_estimate *estimate, const hs_line *line, const hs_model *samples,
                      double (*part)(const hs_model *))
{
    double room[HS_MAX_BLOCKS], *replicates = estimate->replicates ? estimate->replicates : room;
    for (size_t s = 0; s <= line->blocks; s++)
        *(s < line->blocks ? &replicates[s] : &estimate->value) =
            isfinite(samples[s].residual) ? part(&samples[s]) : NAN;
    estimate->error =
        line->blocks > 0 ? hs_jackknife_error(replicates, line->weights, line->blocks) : NAN;
}

void hs_estimate_expect(hs_estimate *estimate, const hs_model *model,
                        double covariance[HS_MOST_RATES][HS_MOST_RATES],
                        double (*part)(const hs_model *))
{
    double slopes[HS_MOST_RATES], variance = 0, step = 1e-6;
    for (size_t k = 0; k < hs_model_rates(model); k++) {
        hs_model moved = *model;
        moved.rates[k] *= 1 + step;
        slopes[k] = (part(&moved) - part(model)) / step;
    }
    for (size_t j = 0; j < hs_model_rates(model); j++)
        for (size_t k = 0; k < hs_model_rates(model); k++)
            variance += slopes[j] * covariance[j][k] * slopes[k];
    estimate->expected = sqrt(fmax(variance, 0));
}

/* An estimate that fails without one of its blocks is no estimate. */
void hs_estimate_set_error(hs_estimate *estimate, const hs_line *line)
{
    estimate->error = hs_jackknife_error(estimate->replicates, line->weights, line->blocks);
    if (line->blocks > 1 && isnan(estimate->error))
        hs_estimate_forget(estimate);
}

bool hs_estimate_is_fixed(const hs_estimate *estimate)
{
    return estimate->value > 0 && !(estimate->error > HS_MOST_ERROR * estimate->value);
}

void hs_estimate_forget(hs_estimate *estimate)
{
    estimate->value = estimate->error = NAN;
}

double hs_wave_square(const hs_model *model)
{
    const double *wave = model->rates + model->decays;
    return wave[1] * wave[1] - wave[0] * wave[0];
}

double hs_wave_frequency(const hs_model *model)
{
    return sqrt(fmax(hs_wave_square(model), 0));
}

double hs_wave_slow_rate(const hs_model *model)
{
    return model->rates[model->decays] - sqrt(fmax(-hs_wave_square(model), 0));
}

double hs_wave_fast_rate(const hs_model *model)
{
    return 2 * model->rates[model->decays] - hs_wave_slow_rate(model);
}

bool hs_wave_swings(const hs_line *line, const hs_model *samples)
{
    hs_estimate square = {0};
    hs_estimate_from(&square, line, samples, hs_wave_square);
    double a = samples[line->blocks].rates[samples[line->blocks].decays];
    return square.value > fmax(SIGMAS * square.error, 1e-4 * a * a);
}
