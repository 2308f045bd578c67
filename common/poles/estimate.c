#include "poles/estimate.h"

#include "stats/jackknife.h"

#include <math.h>

static const double SIGMAS = 3;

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
