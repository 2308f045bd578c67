/* All frequencies weigh the same here, although the noise falls with the spectrum: the tail of Jt
 * shows how the stress relaxes, not the viscosity, and must not outweigh the peak. */
#include "poles/shear.h"

#include "base/memory.h"
#include "poles/search.h"
#include "poles/solver.h"

#include <math.h>

static const double BAND = 10;          /* half widths */
static const double MOST_MISFIT = 0.09; /* of the sum of squares: 30% of the spectrum's size */
static const double SIGMAS = 2, MOST_FIRST_RATE = 0.85;

static double width_of(const hs_model *model)
{
    return model->rates[0];
}

/* A stress that relaxes in a time tau gives the poles z^2 + z / tau + nu q^2 / tau = 0. */
static double maxwell_time(const hs_model *pair)
{
    return 1 / (2 * pair->rates[0]);
}

/* -C'(0) / C(0) of a pair. */
static double first_rate(const hs_model *pair)
{
    return pair->rates[0] - pair->rates[1] * pair->amplitudes[1] / pair->amplitudes[0];
}

/* While the stress builds up, Ct falls more slowly than it does later. A pair that only follows the
 * noise near the peak lacks that, and its time means nothing. */
static bool starts_slowly(const hs_line *line, const hs_model *samples, double width)
{
    hs_estimate rate = {0};
    hs_estimate_from(&rate, line, samples, first_rate);
    return rate.value + SIGMAS * fmax(rate.error, 0) < MOST_FIRST_RATE * width;
}

static double nothing(const hs_model *model)
{
    (void)model;
    return 0;
}

/* Whether a pair of waves was found; it then replaces the diffusive pole. */
static bool try_waves(const hs_line *line, hs_model *samples, hs_poles *poles, bool *found)
{
    hs_model pair = {.wave = true};
    size_t points = poles->shear.points;
    *found = false;
    if (!hs_fit_search(line, points, NULL, &pair))
        return false;
    if (!hs_fit_is_better(&pair, &poles->shear.model, line, points))
        return true;
    if (!hs_fit_samples(line, points, NULL, pair, samples))
        return false;
    *found = hs_wave_swings(line, samples);
    if (*found || starts_slowly(line, samples, poles->shear.model.rates[0]))
        hs_estimate_from(&poles->parts[HS_SHEAR_TIME], line, samples, maxwell_time);
    if (*found) {
        hs_estimate_from(&poles->parts[HS_SHEAR_RE], line, samples, hs_wave_frequency);
        hs_estimate_from(&poles->parts[HS_SHEAR_IM], line, samples, hs_wave_slow_rate);
        hs_poles_flag(poles, HS_POLE_PROPAGATING);
    }
    return true;
}

bool hs_fit_shear(const hs_line *line, hs_poles *poles)
{
    hs_model single = {.decays = 1};
    HS_AUTO hs_model *samples = hs_alloc(line->blocks + 1, sizeof *samples);
    if (!samples || !hs_fit_search(line, line->count, NULL, &single))
        return false;
    size_t points = hs_line_band(line, BAND * single.rates[0], HS_LEAST_POINTS);
    if (!hs_fit_samples(line, points, NULL, single, samples))
        return false;
    single = samples[line->blocks];
    poles->shear = (hs_fitted){single, points, hs_fit_misfit(line, points, NULL, &single)};
    hs_estimate *parts = poles->parts;
    hs_estimate_from(&parts[HS_SHEAR_WIDTH], line, samples, width_of);
    hs_estimate_from(&parts[HS_SHEAR_IM], line, samples, width_of);
    hs_estimate_from(&parts[HS_SHEAR_RE], line, samples, nothing);
    bool waves;
    if (!try_waves(line, samples, poles, &waves))
        return false;
    bool too_fast = single.rates[0] > line->omega[line->count - 1];
    bool seen = hs_line_shows_peak(line, single.rates[0]);
    if (poles->shear.misfit <= MOST_MISFIT && single.amplitudes[0] > 0 && !too_fast && seen)
        return true;
    hs_estimate_forget(&parts[HS_SHEAR_WIDTH]);
    if (!waves) {
        hs_estimate_forget(&parts[HS_SHEAR_RE]);
        hs_estimate_forget(&parts[HS_SHEAR_IM]);
        hs_poles_flag(poles, too_fast ? HS_POLE_ALIASED
                             : seen   ? HS_POLE_NO_FIT
                                      : HS_POLE_UNRESOLVED);
    }
    return true;
}
