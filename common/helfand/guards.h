/* The doubts (stream/doubt.h) that only the coefficients themselves can show. */
#ifndef HS_HELFAND_GUARDS_H
#define HS_HELFAND_GUARDS_H

#include "helfand/analysis.h"

/* Raises them in the header that the analysis was made from. */
bool hs_analysis_guard(const hs_analysis *a, hs_header *header);

#endif
