#include "extrap/series.h"

#include "base/memory.h"
#include "stats/blocks.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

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

static void list_terms(hs_series *curve, double *widths)
{
    for (curve->terms = 0; curve->terms <= curve->order; curve->terms++) {
        widths[curve->terms] = INFINITY;
        curve->powers[curve->terms] = 2 * (double)curve->terms;
    }
    for (const hs_omitted *o = curve->omitted; o < curve->omitted + HS_OMITTED; o++)
        if (o->width > 0) {
            widths[curve->terms] = o->width * pow(curve->unit, o->power);
            curve->powers[curve->terms++] = o->power;
        }
}

static double term(const hs_series *curve, size_t k, double q)
{
    return pow(q / curve->unit, curve->powers[k]);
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
    double widths[HS_SERIES_TERMS],
        cells[(HS_MOST_POINTS + HS_SERIES_TERMS) * HS_SERIES_TERMS] = {0},
                                                   targets[HS_MOST_POINTS + HS_SERIES_TERMS] = {0};
    size_t n = curve->points;
    curve->unit = points->at[n - 1].q;
    list_terms(curve, widths);
    size_t terms = curve->terms;
    for (size_t k = 0; k < terms; k++) {
        for (size_t i = 0; i < n; i++) {
            cells[i * terms + k] = term(curve, k, points->at[i].q);
            targets[i] = points->at[i].value;
        }
        cells[(n + k) * terms + k] = 1 / widths[k]; /* a prior is one more row */
    }
    gsl_matrix_const_view root =
        gsl_matrix_const_view_array_with_tda(noise->root, n, n, noise->count);
    gsl_matrix_view design = gsl_matrix_view_array(cells, n + terms, terms),
                    data = gsl_matrix_view_array(cells, n, terms);
    gsl_vector_view target = gsl_vector_view_array(targets, n + terms),
                    values = gsl_vector_view_array(targets, n);
    gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, &root.matrix,
                   &data.matrix);
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, &root.matrix, &values.vector);
    if (!solve(curve, &design.matrix, &target.vector))
        return false;
    curve->noise = sqrt(fmax(noise_variance(curve, noise, &root.matrix, &data.matrix), 0));
    return true;
}

double hs_series_value(const hs_series *curve, double q)
{
    double value = 0;
    for (size_t k = 0; k < curve->terms; k++)
        value += curve->coefficients[k] * term(curve, k, q);
    return value;
}

double hs_series_variance(const hs_series *curve, double q)
{
    double variance = 0;
    for (size_t j = 0; j < curve->terms; j++)
        for (size_t k = 0; k < curve->terms; k++)
            variance += term(curve, j, q) * curve->covariance[j][k] * term(curve, k, q);
    return variance;
}
