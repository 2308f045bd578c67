#include "poles/sound.h"

#include "base/memory.h"
#include "poles/degree.h"
#include "poles/solver.h"
#include "stats/jackknife.h"

#include <math.h>

/* The two other bands on which the poles are tried, relative to the chosen one. */
static const double other_bands[] = {0.75, 1.25};
static const double SIGMAS = 2.5;
static const double MOST_MISFIT = 0.04; /* of the sum of squares: 20% of the spectrum's size */
static const double MOST_GAMMA = 3;
static const double LEAST_HEIGHT = 1e-3; /* of the heat line, against the spectrum at its centre */

static double heat_rate(const hs_model *model)
{
    return model->rates[0];
}

static double (*const part_of[])(const hs_model *) = {[HS_HEAT_IM] = heat_rate,
                                                      [HS_SOUND_RE] = hs_wave_frequency,
                                                      [HS_SOUND_IM] = hs_wave_slow_rate,
                                                      [HS_SOUND_IM2] = hs_wave_fast_rate};

static bool has_part(const hs_model *model, size_t part)
{
    return part == HS_HEAT_IM ? model->decays > 0 : model->wave;
}

/* Where three poles describe the spectrum less well than its noise, they move with the band. The
 * part of that shift which noise cannot explain goes into the error. */
static bool add_band_errors(const hs_line *line, const double *sigmas, hs_poles *poles)
{
    size_t blocks = line->blocks;
    const hs_fitted *fitted = &poles->density;
    HS_AUTO hs_model *samples = hs_alloc(blocks + 1, 2 * sizeof *samples);
    HS_AUTO double *shifts = hs_alloc(blocks + 1, sizeof *shifts);
    if (!samples || !shifts)
        return false;
    for (size_t b = 0; b < 2; b++) {
        size_t points =
            hs_line_band(line, other_bands[b] * line->omega[fitted->points - 1], HS_LEAST_POINTS);
        if (!hs_fit_samples(line, points, sigmas, fitted->model, samples + b * (blocks + 1)))
            return false;
    }
    for (size_t p = 0; p < HS_COUNT(part_of); p++) {
        if (!has_part(&fitted->model, p))
            continue;
        for (size_t s = 0; s <= blocks; s++)
            shifts[s] = part_of[p](&samples[s]) - part_of[p](&samples[blocks + 1 + s]);
        double noise = SIGMAS * hs_jackknife_error(shifts, line->weights, blocks);
        double excess = fmax(shifts[blocks] * shifts[blocks] - noise * noise, 0);
        poles->parts[p].error = hypot(poles->parts[p].error, sqrt(excess));
    }
    return true;
}

/* Sound carries 1 / gamma of S(q), and is sqrt(gamma) times faster than the isothermal estimate.
 * Folding moves its line but keeps that weight, unless it makes the line look overdamped. */
static bool is_aliased(const hs_line *line, const hs_model *model, double isothermal)
{
    double gamma = MOST_GAMMA;
    bool swings = model->wave && hs_wave_square(model) > 0;
    if (swings && model->decays > 0)
        gamma =
            fmax(fmin(1 + fabs(model->amplitudes[0] / model->amplitudes[model->decays]), gamma), 1);
    else if (swings)
        gamma = 1;
    double top = line->grid.dt > 0 ? M_PI / line->grid.dt : INFINITY;
    return isothermal * sqrt(gamma) > 0.9 * top ||
           (model->wave &&
            hs_wave_frequency(model) > fmin(0.9 * top, line->omega[line->count - 1]));
}

/* Strongly damped sound may have a negative weight, but a heat line may not. */
static bool is_plausible(const hs_line *line, const hs_fitted *fitted)
{
    const hs_model *model = &fitted->model;
    return fitted->misfit <= MOST_MISFIT &&
           (model->decays == 0 ||
            (model->amplitudes[0] > 0 && model->rates[0] < line->omega[line->count - 1]));
}

/* Where heat spreads faster than sound swings, its line sinks under the wings of the others. */
static bool shows_heat(const hs_line *line, const hs_model *model)
{
    return hs_line_shows_peak(line, model->rates[0]) &&
           2 * model->amplitudes[0] / model->rates[0] >=
               LEAST_HEIGHT * hs_line_sample(line, line->blocks)[0];
}

static void forget(hs_poles *poles, size_t first, hs_pole_status why)
{
    for (size_t p = first; p < HS_COUNT(part_of); p++)
        hs_estimate_forget(&poles->parts[p]);
    hs_poles_flag(poles, why);
}

static void judge(const hs_line *line, const hs_model *samples, double isothermal, hs_poles *poles)
{
    const hs_model *model = &poles->density.model;
    if (is_aliased(line, model, isothermal))
        forget(poles, HS_HEAT_IM, HS_POLE_ALIASED);
    else if (!is_plausible(line, &poles->density))
        forget(poles, HS_HEAT_IM, HS_POLE_NO_FIT);
    else if (model->wave && hs_wave_square(model) <= 0)
        hs_poles_flag(poles, HS_POLE_OVERDAMPED);
    else if (model->wave && !hs_wave_swings(line, samples))
        forget(poles, HS_SOUND_RE, HS_POLE_UNRESOLVED);
    else if (!model->wave || model->decays == 0)
        hs_poles_flag(poles, HS_POLE_UNRESOLVED);
    if (!isnan(poles->parts[HS_HEAT_IM].value) && !shows_heat(line, model)) {
        hs_estimate_forget(&poles->parts[HS_HEAT_IM]);
        hs_poles_flag(poles, HS_POLE_UNRESOLVED);
    }
    if (model->wave && hs_wave_square(model) <= 0 &&
        hs_wave_fast_rate(model) > line->omega[poles->density.points - 1])
        hs_estimate_forget(&poles->parts[HS_SOUND_IM2]);
}

bool hs_fit_heat_and_sound(const hs_line *line, double isothermal, hs_poles *poles)
{
    hs_fitted *fitted = &poles->density;
    HS_AUTO double *sigmas = hs_alloc(line->count, sizeof *sigmas);
    HS_AUTO hs_model *samples = hs_alloc(line->blocks + 1, sizeof *samples);
    if (!sigmas || !samples || !hs_choose_model(line, fitted, sigmas) ||
        !hs_fit_samples(line, fitted->points, sigmas, fitted->model, samples))
        return false;
    fitted->model = samples[line->blocks];
    fitted->misfit = hs_fit_misfit(line, fitted->points, sigmas, &fitted->model);
    double covariance[HS_MOST_RATES][HS_MOST_RATES];
    if (!hs_fit_expected(line, fitted->points, sigmas, fitted->model, covariance))
        return false;
    for (size_t p = 0; p < HS_COUNT(part_of); p++)
        if (has_part(&fitted->model, p)) {
            hs_estimate_from(&poles->parts[p], line, samples, part_of[p]);
            hs_estimate_expect(&poles->parts[p], &fitted->model, covariance, part_of[p]);
        }
    if (line->blocks > 0 && !add_band_errors(line, sigmas, poles))
        return false;
    judge(line, samples, isothermal, poles);
    return true;
}
