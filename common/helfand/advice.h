/* The notes on an analysis: for each status but ok, the cause and what to do. */
#ifndef HS_HELFAND_ADVICE_H
#define HS_HELFAND_ADVICE_H

#include "helfand/analysis.h"

void hs_analysis_advise(const hs_analysis *a);

#endif
