/* What a first pass over the rows of fluxes finds: the state, and its trends. */
#ifndef HS_FLUXES_SURVEY_H
#define HS_FLUXES_SURVEY_H

#include "fluxes/budget.h"
#include "fluxes/rows.h"
#include "fluxes/trend.h"

enum { HS_ROWS_TO_JUDGE = 100, HS_CERTAIN = 5 /* standard errors */ };

typedef struct {
    hs_task *task;
    const hs_rows *rows;
    hs_place first;
    double first_step, last_step;
    size_t taken;
    double capacity; /* the kinetic energy over the temperature, as the rows suggest; or NaN */
    hs_series series[HS_VALUES], trace;
    hs_budget budget;
    hs_trend pressure, temperature;
} hs_survey;

/* Fills a zeroed survey, for at most the rows that were read. It borrows both. */
bool hs_survey_init(hs_survey *survey, hs_task *task, hs_rows *rows);
void hs_survey_add(hs_survey *survey, const hs_row *row, bool starts_run);

/* In the settled units. 0 where unknown. */
typedef struct {
    double volume, temperature, atoms, mass;
    bool breathes;
} hs_state;

/* Checks that the state is steady, and completes it: from the options, or else from the columns.
 * What it holds already, from particles or a topology, must be the same state. */
bool hs_survey_state(const hs_survey *survey, hs_state *state);

/* Raises the doubts that the numbers themselves give: see fluxes/judge.c. */
bool hs_survey_judge(const hs_survey *survey, const hs_state *state);

bool hs_volume_changes(const hs_series *volume);

#endif
