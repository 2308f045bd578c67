#include "poles/search.h"

#include "base/memory.h"
#include "poles/solver.h"

#include <math.h>

enum { FREQUENCIES = 14, PEAKS = 2 };

/* Damping over frequency, from a sharp line to an overdamped pair. The best point of the scan at
 * each damping is fitted, so that the starts differ in kind. */
static const double dampings[] = {0.02, 0.1, 0.4, 1.5};
static const double widths[] = {0.25, 1};

/* The frequency at which omega^power times the spectrum is highest: a scan could miss a sharp line.
 */
static double peak_of(const hs_line *line, size_t points, int power)
{
    const double *y = hs_line_sample(line, line->blocks);
    size_t best = 1;
    for (size_t i = 2; i < points; i++)
        if (y[i] * pow(line->omega[i] / line->omega[best], power) > y[best])
            best = i;
    return line->omega[best];
}

static hs_model scan(hs_solver *solver, const hs_line *line, size_t points, hs_model trial,
                     double damping)
{
    double low = line->omega[1], high = line->omega[points - 1], width = hs_line_half_width(line);
    hs_model best = {0};
    for (int f = 0; f < (trial.wave ? FREQUENCIES + PEAKS : 1); f++) {
        double w = f < FREQUENCIES ? low * pow(high / low, (f + 0.5) / FREQUENCIES)
                                   : peak_of(line, points, f - FREQUENCIES + 1);
        for (size_t k = 0; k < (trial.decays ? HS_COUNT(widths) : 1); k++) {
            trial.rates[0] = widths[k] * width;
            trial.rates[trial.decays] = damping * w;
            trial.rates[trial.decays + 1] = w;
            hs_solver_project(solver, line->blocks, &trial);
            if ((f == 0 && k == 0) || trial.residual < best.residual)
                best = trial;
        }
    }
    return best;
}

bool hs_fit_search(const hs_line *line, size_t points, const double *sigmas, hs_model *model)
{
    HS_SCOPED(hs_solver_free) hs_solver *solver = hs_solver_new(line, model, points, sigmas);
    for (size_t d = 0; solver && d < (model->wave ? HS_COUNT(dampings) : 1); d++) {
        hs_model trial = scan(solver, line, points, *model, dampings[d]);
        hs_solver_fit(solver, line->blocks, &trial);
        if (d == 0 || trial.residual < model->residual)
            *model = trial;
    }
    return solver;
}
