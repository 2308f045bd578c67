/* One limit, with its status; and a list of them. */
#ifndef HS_EXTRAP_ROW_H
#define HS_EXTRAP_ROW_H

#include "extrap/average.h"

typedef struct {
    double value, error;
} hs_measure;

typedef struct {
    const char *name, *status; /* not owned */
    hs_points points;
    hs_limit limit;
    hs_measure other; /* from the other route */
    double z, particles_needed;
} hs_limit_row;

/* A zeroed list is empty. */
typedef struct {
    hs_limit_row *at;
    size_t count, capacity;
} hs_limit_rows;

void hs_limit_rows_free(hs_limit_rows *rows);

/* A new row that is ok, with no points and NaN for every number; or NULL. It moves the others. */
hs_limit_row *hs_limit_rows_add(hs_limit_rows *rows, const char *name);

/* Each of these that finds a fault says so, and sets the status unless another has before. */

/* Of the points and their fit: few-points, short, no-fit; or the status of one of the
 * `first` points, unless that is among the `harmless` words or the header's doubts. */
void hs_limit_judge(hs_limit_row *row, const hs_header *header, size_t first, const char *harmless);

/* A doubt of the header on any of these quantities. A wrong unit overrides every status. */
void hs_limit_doubt(hs_limit_row *row, const hs_header *header, const char *quantities);

/* Sets `other` and `z`: disagree. */
void hs_limit_compare(hs_limit_row *row, hs_measure other);

bool hs_limit_is_ok(const hs_limit_row *row);

/* For a smallest q that is too large, because of `reason`: not-hydrodynamic. NULL says nothing. */
void hs_limit_ask_for(hs_limit_row *row, const hs_header *header, double q, const char *reason);

/* The same, if the limit is over a fifth away from its first point. */
void hs_limit_check_reach(hs_limit_row *row, const hs_header *header);

/* Makes a limit NaN that is not ok and has an error of over half its value. */
void hs_limit_forget_if_loose(hs_limit_row *row);

/* Multiplies the points, the limit and its curve. */
void hs_limit_scale(hs_limit_row *row, double factor);

/* Says so if the errors of these rows rest on points without errors, or without block data. */
void hs_limits_note_errors(const hs_limit_row *rows, size_t count, const hs_header *header);

#endif
