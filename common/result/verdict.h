/* Whether a number of a result can be quoted, and the doubts that say why not. */
#ifndef HS_RESULT_VERDICT_H
#define HS_RESULT_VERDICT_H

#include "result/result.h"
#include "stream/doubt.h"

#define HS_NO_DATA "no-data" /* the status of what the input cannot give */

/* The column X_status of the column X, or NULL. */
const hs_column *hs_own_status(const hs_table *table, const hs_column *column);

/* That column's word, else the row's `status`, else "ok". */
const char *hs_cell_status(const hs_table *table, const hs_column *column, size_t row);

/* Like hs_doubt_next(), but passes over the doubts that touch nothing in this result, as one on
 * the bulk viscosity does not touch g(r). */
bool hs_result_next_doubt(const hs_result *result, size_t *at, hs_doubt *doubt);

/* A new string with its word, quantities and advice; or NULL. */
char *hs_doubt_text(const hs_doubt *doubt);

#endif
