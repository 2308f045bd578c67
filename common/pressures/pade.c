#include "pressures/pade.h"

#include "base/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>
#include <string.h>

#define IMPROBABLE 1e-3

/* With few densities, the first of these are fitted and the rest keep their published values. */
static const size_t freed[HS_PADE_TERMS] = {2, 1, 3, 4, 0};

typedef struct {
    size_t count, terms;
    double density[HS_MAX_PRESSURES], p[HS_MAX_PRESSURES], sigma[HS_MAX_PRESSURES];
} problem;

static double pressure(const double *c, double density)
{
    return hs_eos_isotherm(&(hs_eos){.model = HS_PADE, .pade = c}, density).f;
}

static double denominator(const double *c, double density)
{
    double x = 2 * M_PI * density / 3;
    return 1 + x * (c[3] + x * c[4]);
}

static void unpack(const gsl_vector *free_terms, double *c)
{
    memcpy(c, hs_pade_published, sizeof hs_pade_published);
    for (size_t k = 0; k < free_terms->size; k++)
        c[freed[k]] = gsl_vector_get(free_terms, k);
}

static int residuals(const gsl_vector *free_terms, void *context, gsl_vector *out)
{
    const problem *data = context;
    double c[HS_PADE_TERMS];
    unpack(free_terms, c);
    for (size_t i = 0; i < data->count; i++)
        gsl_vector_set(out, i, (pressure(c, data->density[i]) - data->p[i]) / data->sigma[i]);
    return GSL_SUCCESS;
}

static int jacobian(const gsl_vector *free_terms, void *context, gsl_matrix *out)
{
    const problem *data = context;
    double c[HS_PADE_TERMS];
    unpack(free_terms, c);
    for (size_t i = 0; i < data->count; i++) {
        double n = data->density[i], x = 2 * M_PI * n / 3, excess = pressure(c, n) - n;
        double slopes[] = {n * x, n * x * x, n * x * x * x, -excess * x, -excess * x * x};
        for (size_t k = 0; k < data->terms; k++)
            gsl_matrix_set(out, i, k, slopes[freed[k]] / (denominator(c, n) * data->sigma[i]));
    }
    return GSL_SUCCESS;
}

/* Noise can buy a pole next to a zero, which ruins the derivative. The denominator is a parabola:
 * it must be positive at the end of the fluid, and at its vertex if that comes before. */
static bool is_regular(const double *c)
{
    double vertex = -c[3] / (2 * c[4]) * 3 / (2 * M_PI);
    return denominator(c, HS_EOS_MAX_DENSITY) > 0 &&
           !(vertex > 0 && vertex < HS_EOS_MAX_DENSITY && denominator(c, vertex) <= 0);
}

/* Whether the least squares, from `start`, end on a regular curve. */
static bool solve(problem *data, const double *start, double *c)
{
    gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_workspace *space = gsl_multifit_nlinear_alloc(
        gsl_multifit_nlinear_trust, &parameters, data->count, data->terms);
    if (!space)
        return false;
    gsl_multifit_nlinear_fdf function = {
        .f = residuals, .df = jacobian, .n = data->count, .p = data->terms, .params = data};
    double first[HS_PADE_TERMS];
    for (size_t k = 0; k < data->terms; k++)
        first[k] = start[freed[k]];
    gsl_vector_view view = gsl_vector_view_array(first, data->terms);
    int reason = 0, status = gsl_multifit_nlinear_init(&view.vector, &function, space);
    if (status == GSL_SUCCESS)
        status = gsl_multifit_nlinear_driver(5000, 1e-12, 0, 0, NULL, NULL, &reason, space);
    unpack(gsl_multifit_nlinear_position(space), c);
    gsl_multifit_nlinear_free(space);
    /* No step can improve a start that is the solution already. */
    return (status == GSL_SUCCESS || reason == GSL_ENOPROG) && is_regular(c);
}

static bool solve_all(const problem *data, hs_pade_fit *fit)
{
    problem changed = *data;
    if (!solve(&changed, hs_pade_published, fit->best))
        return false;
    for (size_t i = 0; i < fit->moves; i++) {
        changed.p[i] += data->sigma[i];
        if (!solve(&changed, fit->best, fit->moved[i]))
            return false;
        changed.p[i] = data->p[i];
    }
    for (size_t i = 0; i < data->count; i++)
        changed.p[i] = hs_eos_isotherm(&(hs_eos){.model = HS_MKLM}, data->density[i]).f;
    return solve(&changed, hs_pade_published, fit->twin);
}

static void judge(const problem *data, hs_pade_fit *fit)
{
    fit->chi2 = fit->moves ? 0 : NAN;
    fit->freedom = (double)(data->count - fit->terms);
    for (size_t i = 0; i < data->count; i++) {
        double n = data->density[i];
        double form = pressure(fit->twin, n) - hs_eos_isotherm(&(hs_eos){.model = HS_MKLM}, n).f;
        fit->chi2 += pow((pressure(fit->best, n) - form - data->p[i]) / data->sigma[i], 2);
    }
    fit->poor =
        fit->moves && fit->freedom > 0 && gsl_cdf_chisq_Q(fit->chi2, fit->freedom) < IMPROBABLE;
}

/* Returns the number of different densities. Without errors, all have one relative weight. */
static size_t gather(const hs_pressures *pressures, problem *data, hs_pade_fit *fit)
{
    size_t different = 0;
    bool errors = true;
    fit->lowest = INFINITY;
    fit->highest = 0;
    for (size_t i = 0; i < pressures->count; i++) {
        const hs_pressure *point = &pressures->points[i];
        if (point->density > HS_EOS_MAX_DENSITY)
            continue;
        size_t same = 0;
        while (same < data->count && data->density[same] != point->density)
            same++;
        different += same == data->count;
        errors &= point->error > 0;
        fit->lowest = fmin(fit->lowest, point->density);
        fit->highest = fmax(fit->highest, point->density);
        data->density[data->count] = point->density;
        data->p[data->count] = point->p;
        data->sigma[data->count++] = point->error;
    }
    if (!errors)
        memcpy(data->sigma, data->p, sizeof data->p);
    fit->moves = errors ? data->count : 0;
    return different;
}

bool hs_pade_fit_pressures(const hs_pressures *pressures, hs_pade_fit *fit)
{
    problem data = {0};
    size_t different = gather(pressures, &data, fit);
    fit->terms = 0;
    if (different < HS_FEWEST_DENSITIES)
        return true;
    for (data.terms = HS_MIN(different, HS_PADE_TERMS); data.terms >= 2; data.terms--)
        if (solve_all(&data, fit)) {
            fit->terms = data.terms;
            judge(&data, fit);
            return true;
        }
    return hs_fail("no smooth equation of state fits these pressures; are they all of the fluid?");
}
