/* The tables and the advice of hs-polefit. */
#ifndef HS_POLES_REPORT_H
#define HS_POLES_REPORT_H

#include "poles/estimate.h"

/* Gives the result a table of so many rows, with the blocks of the spectra unless `blocks` is 0,
 * and the annex "fit". `binary` adds the columns of the concentration. */
bool hs_poles_tables(hs_result *result, const hs_table *spectra, size_t rows, size_t blocks,
                     bool binary);

bool hs_poles_report(hs_result *result, size_t row, double q, const hs_line lines[HS_LINES],
                     const hs_poles *poles);

/* The annex "fit" has a row for each of the spectra's, and X, X_err and X_fit for each name of a
 * list that ends with NULL. hs_draw_fit() fills in one line. */
bool hs_add_fit_annex(hs_result *result, const hs_table *spectra, const char *const *names);
bool hs_draw_fit(hs_result *result, const char *name, const hs_line *line, const hs_fitted *fitted);

/* Writes the estimate, times the factor, into a cell and its replicates, unless it is NaN. */
void hs_estimate_put(const hs_estimate *estimate, double factor, hs_table *table, const char *name,
                     size_t row);

/* The worst of the statuses; in place of ok, the word of any doubt on the quantities. */
bool hs_report_status(hs_result *result, size_t row, unsigned statuses, const char *quantities);

/* How often each status came, and where first. Zeroed, it has none. */
typedef struct {
    bool crystal;
    size_t counts[HS_POLE_STATUSES];
    double first_q[HS_POLE_STATUSES];
} hs_advice;

void hs_advice_count(hs_advice *advice, unsigned statuses, double q);

/* Says what to do about each. */
void hs_advice_give(const hs_advice *advice, const hs_header *header);

#endif
