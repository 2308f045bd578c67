/* The table of limits at q = 0. */
#ifndef HS_EXTRAP_LIMITS_H
#define HS_EXTRAP_LIMITS_H

#include "extrap/other_route.h"

typedef enum { HS_LIMITS_BY_AVERAGE, HS_LIMITS_BY_PAPER } hs_limit_method;

/* Makes a result of kind "limits", with the annexes "points" and "curve". hs-extrap(1) lists their
 * columns. `other` may be NULL. */
bool hs_find_limits(const hs_boxes *boxes, hs_limit_method method, double most_q,
                    const hs_measure other[HS_LIMITS], hs_result *result);

#endif
