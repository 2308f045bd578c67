#include "poles/solver.h"

#include "base/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>

enum { MOST_STEPS = 60 };
static const double STEP_TOLERANCE = 1e-7;
static const double RANGE = 16;       /* of the logarithm of a rate, about the top of the band */
static const double CHANCE = 1e-3;    /* of taking noise for a mode */
static const double ROUNDING = 1e-12; /* the mean square, relative, of data printed to six digits */

struct hs_solver {
    hs_basis basis;
    size_t sample;
    hs_model model;
    double unit;    /* of the rates */
    double *scales; /* 1 / sigma, with a mean square of 1 for the scaled data */
    double *terms, *target, *misfit;
    gsl_multifit_nlinear_fdf problem;
    gsl_multifit_nlinear_workspace *search;
};

void hs_solver_project(hs_solver *s, size_t sample, hs_model *model)
{
    const hs_line *line = s->basis.line;
    size_t points = s->basis.points, width = hs_model_terms(model, line), order[HS_MOST_TERMS];
    hs_basis_terms(&s->basis, model, s->terms);
    for (size_t i = 0; i < points; i++) {
        s->target[i] = hs_line_sample(line, sample)[i] * s->scales[i];
        for (size_t k = 0; k < width; k++)
            s->terms[i * width + k] *= s->scales[i];
    }
    double room[2][HS_MOST_TERMS];
    gsl_matrix_view terms = gsl_matrix_view_array(s->terms, points, width);
    gsl_vector_view tau = gsl_vector_view_array(room[0], width),
                    norms = gsl_vector_view_array(room[1], width),
                    amplitudes = gsl_vector_view_array(model->amplitudes, width),
                    target = gsl_vector_view_array(s->target, points),
                    misfit = gsl_vector_view_array(s->misfit, points);
    gsl_permutation pivots = {width, order};
    int sign;
    gsl_linalg_QRPT_decomp(&terms.matrix, &tau.vector, &pivots, &sign, &norms.vector);
    size_t rank = gsl_linalg_QRPT_rank(&terms.matrix, 1e-11 * fabs(s->terms[0]));
    model->residual = 0;
    if (rank == 0 || gsl_linalg_QRPT_lssolve2(&terms.matrix, &tau.vector, &pivots, &target.vector,
                                              rank, &amplitudes.vector, &misfit.vector))
        model->residual = INFINITY;
    for (size_t i = 0; i < points; i++)
        model->residual += s->misfit[i] * s->misfit[i];
    if (isnan(model->residual))
        model->residual = INFINITY;
}

/* The search runs over logarithms, shifted away from 0, where GSL's relative steps vanish. */
static void set_rates(hs_solver *s, const gsl_vector *x)
{
    for (size_t k = 0; k < x->size; k++)
        s->model.rates[k] = s->unit * exp(fmax(fmin(gsl_vector_get(x, k), 2 * RANGE), 0) - RANGE);
}

static int misfit_at(const gsl_vector *x, void *context, gsl_vector *misfit)
{
    hs_solver *s = context;
    set_rates(s, x);
    hs_solver_project(s, s->sample, &s->model);
    for (size_t i = 0; i < misfit->size; i++)
        gsl_vector_set(misfit, i, s->misfit[i]);
    return isfinite(s->model.residual) ? GSL_SUCCESS : GSL_EDOM;
}

void hs_solver_fit(hs_solver *s, size_t sample, hs_model *model)
{
    double start[HS_MOST_RATES];
    for (size_t k = 0; k < s->problem.p; k++)
        start[k] = log(model->rates[k] / s->unit) + RANGE;
    gsl_vector_view x = gsl_vector_view_array(start, s->problem.p);
    s->sample = sample;
    s->model = *model;
    model->residual = INFINITY;
    if (gsl_multifit_nlinear_init(&x.vector, &s->problem, s->search))
        return;
    int reason;
    for (int step = 0; step < MOST_STEPS; step++)
        if (gsl_multifit_nlinear_iterate(s->search) ||
            gsl_multifit_nlinear_test(STEP_TOLERANCE, 0, 0, &reason, s->search) != GSL_CONTINUE)
            break;
    set_rates(s, gsl_multifit_nlinear_position(s->search));
    hs_solver_project(s, sample, &s->model);
    *model = s->model;
}

static void set_scales(hs_solver *s, const double *sigmas)
{
    const hs_line *line = s->basis.line;
    double sum = 0;
    for (size_t i = 0; i < s->basis.points; i++) {
        s->scales[i] = 1 / (sigmas ? sigmas[i] : line->peak);
        sum += pow(hs_line_sample(line, line->blocks)[i] * s->scales[i], 2);
    }
    for (size_t i = 0; i < s->basis.points; i++)
        s->scales[i] /= sqrt(sum);
}

hs_solver *hs_solver_new(const hs_line *line, const hs_model *form, size_t points,
                         const double *sigmas)
{
    hs_solver *s = hs_alloc(1, sizeof *s);
    if (!s)
        return NULL;
    s->unit = line->omega[points - 1];
    s->problem = (gsl_multifit_nlinear_fdf){
        .f = misfit_at, .n = points, .p = hs_model_rates(form), .params = s};
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    settings.scale = gsl_multifit_nlinear_scale_levenberg;
    if (hs_basis_init(&s->basis, line, points) && (s->scales = hs_alloc(points, sizeof(double))) &&
        (s->terms = hs_alloc(points, sizeof(double[HS_MOST_TERMS]))) &&
        (s->target = hs_alloc(points, sizeof(double))) &&
        (s->misfit = hs_alloc(points, sizeof(double))) &&
        ((s->search = gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, points,
                                                 s->problem.p)) ||
         hs_fail("out of memory for a fit of %zu points", points)))
        set_scales(s, sigmas);
    else
        hs_solver_free(&s);
    return s;
}

void hs_solver_free(hs_solver **solver)
{
    hs_solver *s = *solver;
    if (!s)
        return;
    hs_basis_free(&s->basis);
    free(s->scales);
    free(s->terms);
    free(s->target);
    free(s->misfit);
    if (s->search)
        gsl_multifit_nlinear_free(s->search);
    hs_release(solver);
}

bool hs_fit_once(const hs_line *line, size_t points, const double *sigmas, hs_model *model)
{
    HS_SCOPED(hs_solver_free) hs_solver *solver = hs_solver_new(line, model, points, sigmas);
    if (solver)
        hs_solver_fit(solver, line->blocks, model);
    return solver;
}

bool hs_fit_samples(const hs_line *line, size_t points, const double *sigmas, hs_model start,
                    hs_model *samples)
{
    HS_SCOPED(hs_solver_free) hs_solver *solver = hs_solver_new(line, &start, points, sigmas);
    for (size_t sample = line->blocks + 1; solver && sample-- > 0;) {
        samples[sample] = sample == line->blocks ? start : samples[line->blocks];
        hs_solver_fit(solver, sample, &samples[sample]);
    }
    return solver;
}

/* The variance of a scaled point. A window lowers it, but only by sharing the noise with the
 * neighbours. */
static double point_variance(const hs_solver *s)
{
    const hs_line *line = s->basis.line;
    const double *terms = hs_window_terms[line->grid.window];
    double sum = 0, kept = 0;
    for (size_t i = 0; i < s->basis.points; i++)
        sum += pow(line->errors[i] * s->scales[i], 2);
    for (int j = 0; j < HS_WINDOW_TERMS; j++)
        kept += terms[j] * terms[j] / (j ? 2 : 1);
    return sum / (double)s->basis.points / kept;
}

bool hs_fit_expected(const hs_line *line, size_t points, const double *sigmas, hs_model model,
                     double covariance[HS_MOST_RATES][HS_MOST_RATES])
{
    HS_SCOPED(hs_solver_free) hs_solver *s = hs_solver_new(line, &model, points, sigmas);
    if (!s)
        return false;
    size_t rates = hs_model_rates(&model);
    gsl_matrix_view view = gsl_matrix_view_array_with_tda(*covariance, rates, rates, HS_MOST_RATES);
    hs_solver_fit(s, line->blocks, &model);
    bool fixed = isfinite(model.residual) &&
                 !gsl_multifit_nlinear_covar(gsl_multifit_nlinear_jac(s->search), 0, &view.matrix);
    for (size_t k = 0; k < rates; k++)
        fixed = fixed && covariance[k][k] > 0;
    if (fixed)
        gsl_matrix_scale(&view.matrix, point_variance(s));
    else
        gsl_matrix_set_all(&view.matrix, NAN);
    return true;
}

double hs_fit_misfit(const hs_line *line, size_t points, const double *sigmas,
                     const hs_model *model)
{
    double noise = 0, all = 0;
    for (size_t i = 0; i < points; i++) {
        double sigma = sigmas ? sigmas[i] : line->peak;
        noise += pow(line->errors[i] / sigma, 2);
        all += pow(hs_line_sample(line, line->blocks)[i] / sigma, 2);
    }
    return model->residual - (line->blocks > 0 ? fmax(noise / all, 0) : 0);
}

/* The F test. Residuals are relative to the data's own sum of squares. */
bool hs_fit_is_better(const hs_model *richer, const hs_model *simpler, const hs_line *line,
                      size_t points)
{
    double added = 2 * (double)(hs_model_rates(richer) - hs_model_rates(simpler));
    double free = (double)points - (double)(hs_model_rates(richer) + hs_model_terms(richer, line));
    double gain = (simpler->residual - richer->residual) / added;
    double noise = fmax(richer->residual, ROUNDING) / free;
    return free > 0 && gain > 0 && isfinite(richer->residual) &&
           (isinf(gain) || gsl_cdf_fdist_Q(gain / noise, added, free) < CHANCE);
}
