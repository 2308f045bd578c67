/* The tables and the advice of hs-polefit. */
#ifndef HS_POLES_REPORT_H
#define HS_POLES_REPORT_H

#include "poles/estimate.h"

/* Gives the result a table of so many rows, with the blocks of the spectra unless `blocks` is 0,
 * and the annex "fit" with a row for each of the spectra's. */
bool hs_poles_tables(hs_result *result, const hs_table *spectra, size_t rows, size_t blocks);

bool hs_poles_report(hs_result *result, size_t row, double q, const hs_line lines[HS_SPECTRA],
                     const hs_poles *poles);

/* Says what to do about a status that applies to `count` rows, from this q on. */
void hs_poles_advise(hs_pole_status status, size_t count, double q);

#endif
