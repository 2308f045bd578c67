/* One curve through the first points, by generalized least squares. */
#ifndef HS_EXTRAP_SERIES_H
#define HS_EXTRAP_SERIES_H

#include "extrap/points.h"

enum { HS_MOST_ORDER = 3 };

/* A term q^power that the curve leaves out, and the likely size of its coefficient. It is fitted
 * under a Gaussian prior of that width about `centre`, so that not knowing it adds to the error. */
typedef struct {
    double power, width, centre;
} hs_omitted;

enum { HS_OMITTED = 3, HS_SERIES_TERMS = HS_MOST_ORDER + 1 + HS_OMITTED };

/* A sum of powers of q: a constant, `order` terms that are free, and the omitted ones. */
typedef struct hs_series {
    size_t order, points;
    hs_omitted omitted[HS_OMITTED]; /* a width of 0 is no term */
    double law[HS_MOST_ORDER];      /* the powers of the free terms; if zero, 2, 4 and 6 */

    double doubt; /* minus the logarithm of its weight beforehand, among other curves */

    /* Or any function whose first coefficient is its value at q = 0. The caller then sets `terms`
     * and the priors, from which the fit starts, and counts in `order` those that the data fix. */
    double (*shape)(const struct hs_series *curve, const double *coefficients, double q);
    double scale; /* for the function's own use */

    /* Set by the fit. The unit is the last q, and term k of a sum is (q / unit)^powers[k]. */
    size_t terms;
    double centres[HS_SERIES_TERMS], widths[HS_SERIES_TERMS];
    double unit, powers[HS_SERIES_TERMS], coefficients[HS_SERIES_TERMS];
    double covariance[HS_SERIES_TERMS][HS_SERIES_TERMS];
    double chi2;
    double noise; /* the part of the error at q = 0 that comes from the points' errors */
} hs_series;

/* The covariance of the points, [i * count + j]: as measured, and as used for the weights. */
typedef struct {
    size_t count;
    double measured[HS_MOST_POINTS * HS_MOST_POINTS], root[HS_MOST_POINTS * HS_MOST_POINTS];
} hs_noise;

/* Every point must have an error. */
bool hs_noise_init(hs_noise *noise, const hs_points *points);

/* Fails, with no message, if the points do not fix the curve. */
bool hs_series_fit(hs_series *curve, const hs_points *points, const hs_noise *noise);

double hs_series_value(const hs_series *curve, double q);
double hs_series_variance(const hs_series *curve, double q);

#endif
