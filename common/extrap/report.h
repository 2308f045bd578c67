/* The tables of hs-extrap. */
#ifndef HS_EXTRAP_REPORT_H
#define HS_EXTRAP_REPORT_H

#include "extrap/row.h"

/* Fills a zeroed result of kind "limits", or "size-limits", with the annexes "points" and "curve".
 * hs-extrap(1) lists their columns. */
bool hs_limits_report(const hs_limit_rows *rows, const hs_boxes *boxes, bool compared,
                      hs_result *result);

#endif
