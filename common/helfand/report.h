/* An analysis as the tables that hs-helfand(1) describes. */
#ifndef HS_HELFAND_REPORT_H
#define HS_HELFAND_REPORT_H

#include "helfand/analysis.h"

/* The one row of a result of kind "transport". A doubt in its header takes a status's place. */
bool hs_report_row(const hs_analysis *a, hs_result *result);

/* The running slopes, as the annex "curve" or else as the table of a result of kind
 * "helfand-curve"; and the annexes "window" and "spectrum". */
bool hs_report_curves(const hs_analysis *a, bool as_table, hs_result *result);

#endif
