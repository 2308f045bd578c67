#include "extrap/series.h"

#include "base/memory.h"
#include "stats/blocks.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>
#include <string.h>

enum { MOST_STEPS = 300 };

/* The inverse of a covariance from few blocks is mostly noise, so for the weights its correlations
 * are shrunk. Errors are then worked out with the measured one. `root` is the Cholesky factor,
 * whose corner serves any number of first points. */
bool hs_noise_init(hs_noise *noise, const hs_points *points)
{
    size_t n = noise->count = points->count;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            double blocks = (double)points->at[i].table->blocks;
            double covariance = hs_points_covariance(&points->at[i], &points->at[j]);
            noise->measured[i * n + j] = covariance;
            noise->root[i * n + j] =
                i == j ? covariance : covariance * blocks / (blocks + HS_BLOCKS);
        }
    gsl_matrix_view root = gsl_matrix_view_array(noise->root, n, n);
    return gsl_linalg_cholesky_decomp1(&root.matrix) == GSL_SUCCESS ||
           hs_fail("the errors of '%s' contradict its block data, or are out of range",
                   points->at[0].column->name.text);
}

static void list_terms(hs_series *curve)
{
    for (size_t k = 0; k <= curve->order; k++) {
        curve->widths[k] = INFINITY;
        curve->centres[k] = 0;
        curve->powers[k] = k > 0 && curve->law[0] > 0 ? curve->law[k - 1] : 2 * (double)k;
    }
    curve->terms = curve->order + 1;
    for (const hs_omitted *o = curve->omitted; o < curve->omitted + HS_OMITTED; o++)
        if (o->width > 0) {
            curve->widths[curve->terms] = o->width * pow(curve->unit, o->power);
            curve->centres[curve->terms] = o->centre * pow(curve->unit, o->power);
            curve->powers[curve->terms++] = o->power;
        }
}

/* The derivative of the curve by coefficient k. */
static double term(const hs_series *curve, size_t k, double q)
{
    if (!curve->shape)
        return pow(q / curve->unit, curve->powers[k]);
    double moved[HS_SERIES_TERMS], step = 1e-5 * (k ? curve->widths[k] : curve->centres[0]);
    memcpy(moved, curve->coefficients, sizeof moved);
    moved[k] += step;
    double above = curve->shape(curve, moved, q);
    moved[k] -= 2 * step;
    return (above - curve->shape(curve, moved, q)) / (2 * step);
}

typedef struct {
    hs_series *curve;
    const hs_points *points;
    const gsl_matrix *root;
} problem;

/* The search moves each coefficient in units of its prior, and the first in its own. */
static void set_coefficients(hs_series *curve, const gsl_vector *x)
{
    for (size_t k = 0; k < curve->terms; k++)
        curve->coefficients[k] = curve->centres[k] + (gsl_vector_get(x, k) - 1) *
                                                         (k ? curve->widths[k] : curve->centres[0]);
}

static int misfits(const gsl_vector *x, void *context, gsl_vector *misfit)
{
    const problem *p = context;
    hs_series *curve = p->curve;
    set_coefficients(curve, x);
    for (size_t i = 0; i < curve->points; i++)
        gsl_vector_set(misfit, i,
                       hs_series_value(curve, p->points->at[i].q) - p->points->at[i].value);
    gsl_vector_view data = gsl_vector_subvector(misfit, 0, curve->points);
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, p->root, &data.vector);
    for (size_t k = 0; k < curve->terms; k++)
        gsl_vector_set(misfit, curve->points + k,
                       (curve->coefficients[k] - curve->centres[k]) / curve->widths[k]);
    return GSL_SUCCESS;
}

/* Finds the best coefficients of a shape, about which it is then taken as linear. */
static bool search(problem p)
{
    size_t terms = p.curve->terms, rows = p.curve->points + terms;
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_workspace *work =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, rows, terms);
    if (!work)
        return false;
    gsl_multifit_nlinear_fdf function = {.f = misfits, .n = rows, .p = terms, .params = &p};
    double ones[HS_SERIES_TERMS];
    gsl_vector_view start = gsl_vector_view_array(ones, terms);
    gsl_vector_set_all(&start.vector, 1);
    int why;
    bool found = gsl_multifit_nlinear_init(&start.vector, &function, work) == GSL_SUCCESS &&
                 gsl_multifit_nlinear_driver(MOST_STEPS, 1e-7, 1e-7, 0, NULL, NULL, &why, work) ==
                     GSL_SUCCESS;
    set_coefficients(p.curve, gsl_multifit_nlinear_position(work));
    gsl_multifit_nlinear_free(work);
    return found;
}

/* The variance of the value at q = 0, which is linear in the points, under their measured noise. */
static double noise_variance(const hs_series *curve, const hs_noise *noise, const gsl_matrix *root,
                             const gsl_matrix *whitened)
{
    double shares[HS_MOST_POINTS], variance = 0;
    gsl_vector_view share = gsl_vector_view_array(shares, curve->points);
    gsl_vector_const_view first = gsl_vector_const_view_array(curve->covariance[0], curve->terms);
    gsl_blas_dgemv(CblasNoTrans, 1, whitened, &first.vector, 0, &share.vector);
    gsl_blas_dtrsv(CblasLower, CblasTrans, CblasNonUnit, root, &share.vector);
    for (size_t i = 0; i < curve->points; i++)
        for (size_t j = 0; j < curve->points; j++)
            variance += shares[i] * noise->measured[i * noise->count + j] * shares[j];
    return variance;
}

/* Least squares by QR. The covariance is the inverse of R'R. */
static bool solve(hs_series *curve, const gsl_matrix *design, const gsl_vector *target)
{
    enum { ROWS = HS_MOST_POINTS + HS_SERIES_TERMS };
    size_t terms = curve->terms;
    double cells[ROWS * HS_SERIES_TERMS], misfits[ROWS], taus[HS_SERIES_TERMS];
    gsl_matrix_view qr = gsl_matrix_view_array(cells, design->size1, terms),
                    covariance = gsl_matrix_view_array_with_tda(curve->covariance[0], terms, terms,
                                                                HS_SERIES_TERMS);
    gsl_vector_view tau = gsl_vector_view_array(taus, terms),
                    misfit = gsl_vector_view_array(misfits, design->size1),
                    coefficients = gsl_vector_view_array(curve->coefficients, terms);
    gsl_matrix_memcpy(&qr.matrix, design);
    gsl_linalg_QR_decomp(&qr.matrix, &tau.vector);
    for (size_t k = 0; k < terms; k++) {
        gsl_vector_const_view column = gsl_matrix_const_column(design, k);
        if (!(fabs(cells[k * terms + k]) > 1e-9 * gsl_blas_dnrm2(&column.vector)))
            return false;
    }
    gsl_linalg_QR_lssolve(&qr.matrix, &tau.vector, target, &coefficients.vector, &misfit.vector);
    curve->chi2 = pow(gsl_blas_dnrm2(&misfit.vector), 2);
    gsl_matrix_view r = gsl_matrix_submatrix(&qr.matrix, 0, 0, terms, terms);
    gsl_matrix_transpose_memcpy(&covariance.matrix, &r.matrix);
    return gsl_linalg_cholesky_invert(&covariance.matrix) == GSL_SUCCESS && isfinite(curve->chi2);
}

bool hs_series_fit(hs_series *curve, const hs_points *points, const hs_noise *noise)
{
    enum { ROWS = HS_MOST_POINTS + HS_SERIES_TERMS };
    double cells[ROWS * HS_SERIES_TERMS] = {0}, targets[ROWS];
    size_t n = curve->points;
    gsl_matrix_const_view root =
        gsl_matrix_const_view_array_with_tda(noise->root, n, n, noise->count);
    curve->unit = points->at[n - 1].q;
    if (!curve->shape)
        list_terms(curve);
    else if (!search((problem){curve, points, &root.matrix}))
        return false;
    size_t terms = curve->terms;
    for (size_t i = 0; i < n; i++) {
        double q = points->at[i].q;
        targets[i] = points->at[i].value - (curve->shape ? hs_series_value(curve, q) : 0);
        for (size_t k = 0; k < terms; k++)
            cells[i * terms + k] = term(curve, k, q);
    }
    double start[HS_SERIES_TERMS];
    for (size_t k = 0; k < terms; k++) {
        start[k] = curve->shape ? curve->coefficients[k] : 0;
        cells[(n + k) * terms + k] = 1 / curve->widths[k]; /* a prior is one more row */
        targets[n + k] = (curve->centres[k] - start[k]) / curve->widths[k];
    }
    gsl_matrix_view design = gsl_matrix_view_array(cells, n + terms, terms),
                    data = gsl_matrix_view_array(cells, n, terms);
    gsl_vector_view target = gsl_vector_view_array(targets, n + terms),
                    values = gsl_vector_view_array(targets, n);
    gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, &root.matrix,
                   &data.matrix);
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, &root.matrix, &values.vector);
    if (!solve(curve, &design.matrix, &target.vector))
        return false;
    if (curve->shape)
        memcpy(curve->coefficients, start, terms * sizeof *start);
    curve->noise = sqrt(fmax(noise_variance(curve, noise, &root.matrix, &data.matrix), 0));
    return true;
}

double hs_series_value(const hs_series *curve, double q)
{
    if (curve->shape)
        return curve->shape(curve, curve->coefficients, q);
    double value = 0;
    for (size_t k = 0; k < curve->terms; k++)
        value += curve->coefficients[k] * term(curve, k, q);
    return value;
}

double hs_series_variance(const hs_series *curve, double q)
{
    double terms[HS_SERIES_TERMS], variance = 0;
    for (size_t k = 0; k < curve->terms; k++)
        terms[k] = term(curve, k, q);
    for (size_t j = 0; j < curve->terms; j++)
        for (size_t k = 0; k < curve->terms; k++)
            variance += terms[j] * curve->covariance[j][k] * terms[k];
    return variance;
}
