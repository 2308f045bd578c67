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

/* Points without errors are left out; if none has one, their scatter stands in for it. */
bool hs_average_curves(hs_points *points, hs_prior prior, hs_limit *limit);

/* The unweighted line in q^2 through the first ten points, with the error from their scatter. */
bool hs_paper_line(hs_points *points, hs_limit *limit);

#endif
