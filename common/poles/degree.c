#include "poles/degree.h"

#include "base/memory.h"
#include "poles/search.h"
#include "poles/solver.h"

#include <gsl/gsl_fit.h>
#include <math.h>

enum { ROUNDS = 3 };

/* The floor of the noise, in units of the peak: for the first search, and at least. Without errors
 * to learn it from, it is a share of the spectrum at the furthest pole. */
static const double SEARCH_FLOOR = 0.02, LEAST_FLOOR = 1e-4, BLIND_FLOOR = 0.1;

/* Real spectra are not rational, so with enough data any further pole is significant, while it
 * only trades weight with the others. One is taken if it leaves this little of the residual. */
static const double DECISIVE = 0.02;

/* Noise is proportional to the spectrum, over a floor that leaks from the peaks. This regresses
 * the squared errors on the squared spectrum, whose scatter is proportional to themselves. */
static bool learn_floor(const hs_line *line, size_t points, const double *smooth, double *floor)
{
    HS_AUTO double *x = hs_alloc(points, 3 * sizeof *x);
    if (!x)
        return false;
    double *y = x + points, *w = y + points, square = pow(*floor / line->peak, 2);
    for (size_t i = 0; i < points; i++) {
        if (!(line->errors[i] > 0))
            return true;
        x[i] = pow(smooth[i] / line->peak, 2);
        y[i] = pow(line->errors[i] / line->peak, 2);
    }
    for (int round = 0; round < ROUNDS; round++) {
        double constant, slope, unused[4];
        for (size_t i = 0; i < points; i++)
            w[i] = pow(x[i] + square, -2);
        gsl_fit_wlinear(x, 1, w, 1, y, 1, points, &constant, &slope, unused, unused + 1, unused + 2,
                        unused + 3);
        square = slope > 0 ? fmin(fmax(constant / slope, LEAST_FLOOR * LEAST_FLOOR), 1) : 1;
    }
    *floor = sqrt(square) * line->peak;
    return true;
}

/* Weights come from the model and not from the data, which would favour low fluctuations. */
static bool set_band_and_noise(const hs_line *line, hs_fitted *fitted, double *sigmas)
{
    double reach = hs_model_reach(&fitted->model);
    fitted->points = hs_line_band(line, HS_BAND * reach, HS_LEAST_POINTS);
    if (!hs_model_values(&fitted->model, line, line->count, true, sigmas))
        return false;
    double floor = fmax(BLIND_FLOOR * fabs(sigmas[hs_line_band(line, reach, 1) - 1]),
                        LEAST_FLOOR * line->peak);
    if (!learn_floor(line, fitted->points, sigmas, &floor))
        return false;
    for (size_t i = 0; i < line->count; i++)
        sigmas[i] = hypot(sigmas[i], floor);
    return true;
}

static bool settle(const hs_line *line, hs_fitted *fitted, double *sigmas)
{
    for (int round = 0; round < ROUNDS && isfinite(fitted->model.residual); round++)
        if (!set_band_and_noise(line, fitted, sigmas) ||
            !hs_fit_once(line, fitted->points, sigmas, &fitted->model))
            return false;
    return true;
}

/* Degrees 2 and 4: a spectrum may lack its sound lines, or its heat line. */
static bool try_lower(const hs_line *line, hs_fitted *fitted, const double *sigmas, bool *taken)
{
    hs_model lower[] = {{.decays = 1}, {.wave = true}};
    *taken = false;
    for (size_t i = 0; i < HS_COUNT(lower) && !*taken; i++) {
        if (!hs_fit_search(line, fitted->points, sigmas, &lower[i]))
            return false;
        if ((*taken = !hs_fit_is_better(&fitted->model, &lower[i], line, fitted->points)))
            fitted->model = lower[i];
    }
    return true;
}

/* Degree 8. Of its two decays the heat pole is the one with the larger residue. */
static bool try_higher(const hs_line *line, hs_fitted *fitted, const double *sigmas)
{
    const hs_model base = fitted->model;
    const double starts[] = {0.2 * base.rates[0], 4 * base.rates[0], 2 * hs_model_reach(&base)};
    for (size_t i = 0; i < HS_COUNT(starts); i++) {
        hs_model m = {2, true, .rates = {base.rates[0], starts[i], base.rates[1], base.rates[2]}};
        if (!hs_fit_once(line, fitted->points, sigmas, &m))
            return false;
        if (m.residual > fmin(DECISIVE * base.residual, fitted->model.residual) ||
            !hs_fit_is_better(&m, &base, line, fitted->points))
            continue;
        fitted->model = m;
        for (int k = 0; k < 2 && m.amplitudes[1] > m.amplitudes[0]; k++) {
            fitted->model.rates[k] = m.rates[1 - k];
            fitted->model.amplitudes[k] = m.amplitudes[1 - k];
        }
    }
    return true;
}

/* Three real poles have no natural pairs. The slowest is called the heat pole. */
static void order_real_poles(hs_model *model)
{
    double heat = model->rates[0], slow = hs_wave_slow_rate(model), fast = hs_wave_fast_rate(model);
    if (hs_wave_square(model) >= 0 || heat <= slow)
        return;
    model->rates[0] = slow;
    model->rates[1] = (heat + fast) / 2;
    model->rates[2] = sqrt(heat * fast);
}

bool hs_choose_model(const hs_line *line, hs_fitted *fitted, double *sigmas)
{
    /* Half-way to relative weights, so that the search sees low sound lines but not the noise. */
    for (size_t i = 0; i < line->count; i++)
        sigmas[i] = sqrt(fabs(hs_line_sample(line, line->blocks)[i]) / line->peak + SEARCH_FLOOR) *
                    line->peak;
    *fitted = (hs_fitted){{.decays = 1, .wave = true}, .points = line->count};
    bool lowered;
    if (!hs_fit_search(line, line->count, sigmas, &fitted->model) || !settle(line, fitted, sigmas))
        return false;
    order_real_poles(&fitted->model);
    if (!hs_fit_once(line, fitted->points, sigmas, &fitted->model) ||
        !try_lower(line, fitted, sigmas, &lowered))
        return false;
    if (lowered)
        return settle(line, fitted, sigmas);
    /* A fourth real pole could only trade places with the three. */
    return hs_wave_square(&fitted->model) <= 0 || try_higher(line, fitted, sigmas);
}
