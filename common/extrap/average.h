/* The limit at q = 0, as an average over curves and ranges that the data weigh. */
#ifndef HS_EXTRAP_AVERAGE_H
#define HS_EXTRAP_AVERAGE_H

#include "extrap/series.h"

enum { HS_CURVE_SAMPLES = 41 };

typedef struct {
    double value, error, noise; /* NaN if the points are too few; `noise` is the statistical part */
    size_t points, order;       /* of the curve with the most weight */
    double chi2;                /* of that curve, for each degree of freedom */
    struct {
        double q, value, error;
    } curve[HS_CURVE_SAMPLES];
} hs_limit;

/* What is known of the curve beforehand. */
typedef struct {
    hs_omitted coupling; /* the term that mode coupling may add */
    double steepest;     /* the largest relative slope in q^2 of any pole of this fluid, or 0 */
} hs_prior;

/* A family adds the curves that the points may follow, three at most on each range of them. */
typedef struct hs_candidates hs_candidates;
typedef void hs_family(hs_candidates *candidates, const hs_points *points, const void *context);

/* Fits the curve, and keeps it if the points fix it. */
void hs_candidates_add(hs_candidates *candidates, const hs_points *points, hs_series curve);

/* Every point must have an error. */
bool hs_average_family(const hs_points *points, hs_family *family, const void *context,
                       hs_limit *limit);

/* The family of polynomials in q^2.
 * Points without errors are left out; if none has one, their scatter stands in for it. */
bool hs_average_curves(hs_points *points, hs_prior prior, hs_limit *limit);

/* The unweighted line in q^2 through the first ten points, with the error from their scatter. */
bool hs_paper_line(hs_points *points, hs_limit *limit);

#endif
