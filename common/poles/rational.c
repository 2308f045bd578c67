/* The polynomials are in u = 2 (omega / top)^2 - 1, which spans -1 to 1, and the denominator's
 * constant is 1. Linear fits of P - y Q, reweighted by the last Q (Sanathanan and Koerner, 1963),
 * give the start for the nonlinear one. */
#include "poles/rational.h"

#include "base/memory.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_poly.h>
#include <math.h>

enum { HALF = HS_MOST_DEGREE / 2, MOST_POINTS = 150, LINEAR_ROUNDS = 5, MOST_STEPS = 20 };

typedef struct {
    size_t points, above, below; /* the coefficients of P, and those of Q after its constant */
    double u[MOST_POINTS], y[MOST_POINTS];
    double p[HALF + 1], q[HALF + 1];
} ratio;

static void set_coefficients(ratio *r, const gsl_vector *c)
{
    for (size_t k = 0; k < c->size; k++)
        *(k < r->above ? &r->p[k] : &r->q[k - r->above + 1]) = gsl_vector_get(c, k);
}

static double denominator_at(const ratio *r, size_t i)
{
    return gsl_poly_eval(r->q, (int)r->below + 1, r->u[i]);
}

static double ratio_at(const ratio *r, size_t i)
{
    return gsl_poly_eval(r->p, (int)r->above, r->u[i]) / denominator_at(r, i);
}

/* The derivatives of (P - y Q) / Q at fixed y and divisor. With y = P / Q they are those of P / Q.
 */
static void fill_row(const ratio *r, size_t i, double y, gsl_matrix *rows)
{
    double power = 1 / denominator_at(r, i);
    for (size_t k = 0; k <= r->below; k++, power *= r->u[i]) {
        if (k < r->above)
            gsl_matrix_set(rows, i, k, power);
        if (k > 0)
            gsl_matrix_set(rows, i, r->above + k - 1, -y * power);
    }
}

static int misfit_at(const gsl_vector *c, void *context, gsl_vector *misfit)
{
    ratio *r = context;
    set_coefficients(r, c);
    for (size_t i = 0; i < r->points; i++)
        gsl_vector_set(misfit, i, ratio_at(r, i) - r->y[i]);
    return GSL_SUCCESS;
}

static int jacobian_at(const gsl_vector *c, void *context, gsl_matrix *jacobian)
{
    ratio *r = context;
    set_coefficients(r, c);
    for (size_t i = 0; i < r->points; i++)
        fill_row(r, i, ratio_at(r, i), jacobian);
    return GSL_SUCCESS;
}

static bool fit_linear(ratio *r, gsl_vector *c)
{
    double cells[MOST_POINTS * (HS_MOST_DEGREE + 1)], tall[2][MOST_POINTS],
        wide[2][HS_MOST_DEGREE + 1];
    size_t order[HS_MOST_DEGREE + 1];
    gsl_matrix_view rows = gsl_matrix_view_array(cells, r->points, c->size);
    gsl_vector_view target = gsl_vector_view_array(tall[0], r->points),
                    misfit = gsl_vector_view_array(tall[1], r->points),
                    tau = gsl_vector_view_array(wide[0], c->size),
                    norms = gsl_vector_view_array(wide[1], c->size);
    gsl_permutation pivots = {c->size, order};
    for (size_t i = 0; i < r->points; i++) {
        fill_row(r, i, r->y[i], &rows.matrix);
        tall[0][i] = r->y[i] / denominator_at(r, i);
    }
    int sign;
    gsl_linalg_QRPT_decomp(&rows.matrix, &tau.vector, &pivots, &sign, &norms.vector);
    size_t rank = gsl_linalg_QRPT_rank(&rows.matrix, -1);
    if (rank == 0 || gsl_linalg_QRPT_lssolve2(&rows.matrix, &tau.vector, &pivots, &target.vector,
                                              rank, c, &misfit.vector))
        return false;
    set_coefficients(r, c);
    return isfinite(gsl_vector_sum(c));
}

static bool fit_nonlinear(ratio *r, const gsl_vector *start)
{
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_fdf problem = {
        .f = misfit_at, .df = jacobian_at, .n = r->points, .p = start->size, .params = r};
    gsl_multifit_nlinear_workspace *search =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, problem.n, problem.p);
    if (!search)
        return hs_fail("out of memory");
    int reason;
    if (gsl_multifit_nlinear_init(start, &problem, search) == GSL_SUCCESS)
        gsl_multifit_nlinear_driver(MOST_STEPS, 1e-8, 0, 0, NULL, NULL, &reason, search);
    set_coefficients(r, gsl_multifit_nlinear_position(search));
    gsl_multifit_nlinear_free(search);
    return true;
}

/* gsl_complex is C's type with gcc, but a struct with clang. */
static double complex polynomial(const double *c, size_t count, double complex u)
{
    gsl_complex z;
    GSL_SET_COMPLEX(&z, creal(u), cimag(u));
    z = gsl_poly_complex_eval(c, (int)count, z);
    return GSL_REAL(z) + I * GSL_IMAG(z);
}

static bool find_poles(const ratio *r, double top, hs_rational_poles *poles)
{
    size_t degree = r->below;
    while (degree > 0 && r->q[degree] == 0)
        degree--;
    if (degree == 0)
        return true;
    gsl_poly_complex_workspace *room = gsl_poly_complex_workspace_alloc(degree + 1);
    if (!room)
        return hs_fail("out of memory");
    double roots[2 * HALF], slope[HALF];
    bool solved = gsl_poly_complex_solve(r->q, degree + 1, room, roots) == GSL_SUCCESS;
    gsl_poly_complex_workspace_free(room);
    for (size_t k = 0; k < degree; k++)
        slope[k] = (double)(k + 1) * r->q[k + 1];
    for (size_t k = 0; solved && k < degree; k++) {
        double complex u = roots[2 * k] + I * roots[2 * k + 1], omega = top * csqrt((u + 1) / 2);
        poles->omega[poles->count] = creal(omega) + I * fabs(cimag(omega));
        poles->residue[poles->count++] =
            cabs(polynomial(r->p, r->above, u) / polynomial(slope, degree, u) / omega);
    }
    return true;
}

bool hs_fit_rational(const hs_line *line, size_t points, size_t numerator, size_t denominator,
                     hs_rational_poles *poles)
{
    ratio r = {.above = numerator / 2 + 1, .below = denominator / 2, .q = {1}};
    double top = line->omega[points - 1], start[HS_MOST_DEGREE + 1];
    /* A fine grid is thinned, more so towards its end, since the heat line is narrow. */
    for (size_t i = 0; r.points < HS_MIN(points, (size_t)MOST_POINTS); r.points++) {
        double share = (double)r.points / (MOST_POINTS - 1);
        i = r.points +
            (points > MOST_POINTS ? (size_t)((double)(points - MOST_POINTS) * share * share) : 0);
        r.u[r.points] = 2 * pow(line->omega[i] / top, 2) - 1;
        r.y[r.points] = hs_line_sample(line, line->blocks)[i] / line->peak;
    }
    gsl_vector_view c = gsl_vector_view_array(start, r.above + r.below);
    poles->count = 0;
    for (int round = 0; round < LINEAR_ROUNDS; round++)
        if (!fit_linear(&r, &c.vector))
            return true;
    return fit_nonlinear(&r, &c.vector) && find_poles(&r, top, poles);
}
