#include "poles/peak.h"

#include "base/memory.h"
#include "poles/search.h"
#include "poles/solver.h"

#include <math.h>

enum { ROUNDS = 2 };
static const double BAND = 5;           /* half widths beyond the line */
static const double FLOOR = 0.1;        /* of the noise, against that at the top of the line */
static const double MOST_MISFIT = 0.09; /* of the sum of squares: 30% of the spectrum's size */

bool hs_fit_peak(const hs_line *line, hs_model form, hs_peak *peak)
{
    HS_AUTO double *sigmas = hs_alloc(line->count, sizeof *sigmas);
    hs_fitted *fitted = &peak->fitted;
    hs_model *model = &fitted->model;
    *model = form;
    if (!sigmas || !(peak->samples = hs_alloc(line->blocks + 1, sizeof *peak->samples)) ||
        !hs_fit_search(line, line->count, NULL, model))
        return false;
    for (int round = 0; round < ROUNDS; round++) {
        double top = BAND * model->rates[0] + (model->wave ? 1.5 * model->rates[1] : 0);
        fitted->points = hs_line_band(line, top, HS_LEAST_POINTS);
        if (!hs_model_values(model, line, fitted->points, false, sigmas))
            return false;
        for (size_t i = 0; i < fitted->points; i++)
            sigmas[i] = hypot(sigmas[i], FLOOR * line->peak);
        if (!hs_fit_once(line, fitted->points, sigmas, model))
            return false;
    }
    if (!hs_fit_samples(line, fitted->points, sigmas, *model, peak->samples))
        return false;
    *model = peak->samples[line->blocks];
    fitted->misfit = hs_fit_misfit(line, fitted->points, sigmas, model);
    return hs_fit_expected(line, fitted->points, sigmas, *model, peak->covariance);
}

void hs_peak_free(hs_peak *peak)
{
    hs_release(&peak->samples);
}

void hs_peak_estimate(hs_peak *peak, const hs_line *line, double (*part)(const hs_model *),
                      hs_estimate *estimate)
{
    hs_estimate_from(estimate, line, peak->samples, part);
    hs_estimate_expect(estimate, &peak->fitted.model, peak->covariance, part);
}

hs_pole_status hs_peak_status(const hs_peak *peak, const hs_line *line)
{
    const hs_model *model = &peak->fitted.model;
    if (model->rates[model->wave] > 0.9 * line->omega[line->count - 1])
        return HS_POLE_ALIASED;
    if (!model->wave && !hs_line_shows_peak(line, model->rates[0]))
        return HS_POLE_UNRESOLVED;
    return peak->fitted.misfit <= MOST_MISFIT && model->amplitudes[0] > 0 ? HS_POLE_OK
                                                                          : HS_POLE_NO_FIT;
}
