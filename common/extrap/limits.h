/* The limits at q = 0 of the poles, and of the structure factor. */
#ifndef HS_EXTRAP_LIMITS_H
#define HS_EXTRAP_LIMITS_H

#include "extrap/other_route.h"

typedef enum { HS_LIMITS_BY_AVERAGE, HS_LIMITS_BY_PAPER } hs_limit_method;

typedef struct {
    const hs_boxes *boxes;
    hs_limit_method method;
    double most_q;              /* may be infinite */
    const hs_comparison *other; /* or NULL */
} hs_limit_study;

/* Adds a row for each of c_s, Gamma, D_T, nu and eta that the boxes have; or S0 and chi_T. */
bool hs_add_limits(const hs_limit_study *study, hs_limit_rows *rows);

/* The last steps for a row that has been judged: the doubts on its modes and on its name, then the
 * comparison. */
void hs_limit_conclude(const hs_limit_study *study, hs_quantity quantity, hs_limit_row *row);

/* Says what the errors of these rows leave out. */
void hs_limit_note_method(const hs_limit_study *study, const hs_limit_row *rows, size_t count);

#endif
