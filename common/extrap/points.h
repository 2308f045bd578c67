/* The measurements of one quantity against q, from one box or several of the same fluid. */
#ifndef HS_EXTRAP_POINTS_H
#define HS_EXTRAP_POINTS_H

#include "result/result.h"

/* Only the smallest q of many have a say in the limit. */
enum { HS_MOST_INPUTS = 256, HS_MOST_POINTS = 64 };

/* Relative. A thermostat or a fixed energy gives each run its own mean temperature. */
#define HS_SAME_DENSITY 1e-3
#define HS_SAME_TEMPERATURE 0.02

typedef struct {
    hs_result results[HS_MOST_INPUTS];
    size_t count;
    bool structure;   /* S(q), not poles */
    hs_header header; /* what they share */
    hs_origin origin;
} hs_boxes;

/* Reads all the input into zeroed boxes. Refuses different fluids, and the same run twice. */
bool hs_boxes_read(hs_boxes *boxes, hs_reader *reader);
void hs_boxes_free(hs_boxes *boxes);

typedef struct {
    double q, value, error; /* the error is NaN if unknown */
    double particles;
    const hs_table *table;
    const hs_column *column;
    size_t row;
} hs_point;

typedef struct {
    size_t count;
    hs_point at[HS_MOST_POINTS]; /* in rising q */
} hs_points;

/* The finite values of a column, up to `most_q`. The poles of S are left out where sound is
 * overdamped, since they cannot be told apart there. */
void hs_points_gather(hs_points *points, const hs_boxes *boxes, const char *name, double most_q);

/* From the jackknife if both are rows of one table that has it, and else 0; for one point, the
 * square of its error. */
double hs_points_covariance(const hs_point *a, const hs_point *b);

bool hs_point_has_status(const hs_point *point, const char *status);

#endif
