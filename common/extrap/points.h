/* The measurements of one quantity against q, from one box or several of the same fluid. */
#ifndef HS_EXTRAP_POINTS_H
#define HS_EXTRAP_POINTS_H

#include "extrap/boxes.h"

/* Only the smallest q of many have a say in the limit. */
enum { HS_MOST_POINTS = 64 };

typedef struct {
    double q, value, error; /* the error is NaN if unknown */
    double particles;
    const hs_table *table;
    const hs_column *column;
    size_t row;
    double tail; /* the part of the error that all rows of its table share: the column X_tail */
} hs_point;

typedef struct {
    size_t count;
    hs_point at[HS_MOST_POINTS]; /* in rising q */
} hs_points;

/* The finite values of a column, up to `most_q`. The poles of S are left out where sound is
 * overdamped, since they cannot be told apart there. */
void hs_points_gather(hs_points *points, const hs_boxes *boxes, const char *name, double most_q);

/* The status for a quantity that has no point: that of a row of the input, or no-data. */
const char *hs_points_why_none(const hs_boxes *boxes, const char *name);

/* Leaves out the points without an error; or, if none has one, returns false. */
bool hs_points_keep_weighable(hs_points *points);

/* From the jackknife if both are rows of one table that has it, and else 0; for one point, the
 * square of its error. */
double hs_points_covariance(const hs_point *a, const hs_point *b);

/* From the column X_status, or else `status`; or else ok. */
const char *hs_point_status(const hs_point *point);
bool hs_point_has_status(const hs_point *point, const char *status);

#endif
