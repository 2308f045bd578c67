/* What a first pass over the rows of fluxes finds: the state, its trends, and the signs that a
 * column is not the flux of a steady state. */
#ifndef HS_IMPORT_SURVEY_H
#define HS_IMPORT_SURVEY_H

#include "import/rows.h"
#include "import/trend.h"

/* Sums of the values less the first one, which keeps the digits of a large mean. */
typedef struct {
    double count, origin, sum, squares, pairs, differences;
} hs_column_sums;

typedef struct {
    const hs_task *task;
    const hs_columns *columns;
    hs_place first;
    size_t rows;
    hs_column_sums sums[HS_VALUES];
    hs_trend pressure, temperature;
} hs_survey;

/* For at most the rows that were read. It borrows both. */
void hs_survey_init(hs_survey *survey, const hs_task *task, const hs_rows *rows);

/* `previous` is NULL at the start of a run. */
void hs_survey_add(hs_survey *survey, const hs_row *row, const hs_row *previous);

/* Checks that the state is steady, and gives it: from the options, or else from the columns. */
bool hs_survey_state(const hs_survey *survey, double *volume, double *temperature);

/* Notes the columns that look wrong. */
void hs_survey_advise(const hs_survey *survey);

#endif
