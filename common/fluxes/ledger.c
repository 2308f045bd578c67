#include "fluxes/ledger.h"

#include "base/memory.h"
#include "fluxes/dynamics.h"
#include "units/units.h"

#include <math.h>

#define SAME_TIMESTEP 0.02 /* times are rounded */

enum { ROWS_TO_FIT = 200 };

typedef struct {
    hs_columns columns;
    double factors[HS_VALUES]; /* to seconds, kelvin and cubic Angstrom */
    hs_facts facts;
    hs_series total, kinetic, volume;
    hs_capacity capacity;
    hs_row first, last;
    double rows;
} ledger;

static void take_heading(ledger *l, const hs_listing *listing)
{
    hs_columns_find_state(&l->columns, listing);
    l->facts = (hs_facts){.physical = true, .local_thermostats = listing->facts.local_thermostats};
    const struct {
        size_t value;
        hs_dimension dimension;
        double wanted;
    } scaled[] = {{HS_TIME_VALUE, {.time = 1}, 1},
                  {HS_TEMPERATURE_VALUE, {.temperature = 1}, 1},
                  {HS_VOLUME_VALUE, {.length = 3}, pow(HS_ANGSTROM, 3)}};
    for (size_t v = HS_STEP; v < HS_VALUES; v++)
        l->factors[v] = 1;
    for (size_t k = 0; k < HS_COUNT(scaled); k++) {
        size_t v = scaled[k].value, column = l->columns.state[v - HS_STEP];
        if (column == HS_ABSENT)
            continue;
        hs_evidence e = hs_evidence_of(listing, column, v);
        hs_unit unit = hs_evidence_unit(&e, e.unit);
        l->factors[v] = hs_unit_is(unit, scaled[k].dimension) ? unit.size / scaled[k].wanted : NAN;
    }
}

static double timestep_between(const hs_row *a, const hs_row *b)
{
    return (b->value[HS_TIME_VALUE] - a->value[HS_TIME_VALUE]) /
           (b->value[HS_STEP] - a->value[HS_STEP]);
}

/* The steps and times of the rows so far give the time step, which the next one must keep. */
static void take_time(ledger *l, const hs_row *row)
{
    double timestep = timestep_between(&l->first, &l->last);
    if (l->rows > 1 && row->value[HS_STEP] > l->last.value[HS_STEP] &&
        fabs(timestep_between(&l->last, row) / timestep - 1) > SAME_TIMESTEP)
        hs_word_set(&l->facts.coupled[HS_ELASTIC_STEP], "the table of the state");
    l->facts.paced = timestep > 0 && isfinite(timestep) ? timestep : l->facts.paced;
    l->facts.pace_tolerance = 1e-5;
    l->first = l->rows > 0 ? l->first : *row;
}

/* Rows without steps are numbered. */
static hs_read take_row(ledger *l, hs_task *task, hs_listing *listing)
{
    hs_row row = {0};
    double *value = row.value;
    for (size_t v = HS_STEP; v < HS_VALUES; v++) {
        size_t column = l->columns.state[v - HS_STEP];
        value[v] = NAN;
        hs_read status =
            column == HS_ABSENT ? HS_READ_WHOLE : hs_listing_cell(listing, column, &value[v]);
        if (status != HS_READ_WHOLE)
            return status;
        value[v] *= l->factors[v];
    }
    if (l->rows > 0 && l->rows < ROWS_TO_FIT)
        hs_capacity_add(&l->capacity, &l->last, &row);
    take_time(l, &row);
    l->last = row;
    double step = isnan(value[HS_STEP]) ? l->rows : value[HS_STEP];
    double kinetic = value[HS_KINETIC_ENERGY];
    if (isnan(kinetic) && l->rows >= ROWS_TO_FIT)
        kinetic = hs_capacity_of(&l->capacity) * value[HS_TEMPERATURE_VALUE];
    double total = isnan(value[HS_TOTAL_ENERGY]) ? kinetic + value[HS_POTENTIAL_ENERGY]
                                                 : value[HS_TOTAL_ENERGY];
    hs_course_add(&task->logged_temperature, step, value[HS_TEMPERATURE_VALUE]);
    hs_course_add(&task->logged_volume, step, value[HS_VOLUME_VALUE]);
    if (isfinite(total + kinetic)) {
        hs_series_add(&l->total, total, false, 0);
        hs_series_add(&l->kinetic, kinetic, false, 0);
    }
    if (isfinite(value[HS_VOLUME_VALUE]))
        hs_series_add(&l->volume, value[HS_VOLUME_VALUE], false, 0);
    if (isfinite(value[HS_STEP])) { /* the run went on for up to one more interval */
        l->facts.first_step = l->rows > 0 ? l->facts.first_step : step;
        l->facts.last_step = step + (step - l->facts.first_step) / fmax(l->rows, 1);
    }
    l->rows++;
    return HS_READ_WHOLE;
}

static bool read_ledger(hs_task *task, hs_file *file)
{
    HS_AUTO ledger *l = hs_alloc(1, sizeof *l);
    HS_SCOPED(hs_listing_close)
    hs_listing *listing =
        l && hs_file_open(file) ? hs_listing_open(file->source, file->format) : NULL;
    if (!listing)
        return false;
    listing->place.file = file->name;
    for (hs_read status; (status = hs_listing_next(listing)) != HS_READ_END;) {
        if (status == HS_READ_HEADING)
            take_heading(l, listing);
        if (status == HS_READ_WHOLE)
            status = take_row(l, task, listing);
        if (status == HS_READ_BAD)
            return false;
    }
    if (hs_series_count(&l->volume) > 0)
        task->logged_length = HS_ANGSTROM;
    task->logged_times[0] = fmin(task->logged_times[1] > 0 ? task->logged_times[0] : NAN,
                                 l->first.value[HS_TIME_VALUE]);
    task->logged_times[1] = fmax(task->logged_times[1], l->last.value[HS_TIME_VALUE]);
    if (hs_volume_changes(&l->volume))
        hs_word_set(&l->facts.coupled[HS_BAROSTAT], "a volume that changes");
    return hs_task_learn(task, &l->facts, (hs_place){file->name, 0}) &&
           hs_judge_energies(task, &l->facts, &l->total, &l->kinetic, 0);
}

bool hs_ledgers_read(hs_task *task, hs_files *ledgers)
{
    bool ok = true;
    for (size_t i = 0; ok && i < ledgers->count; i++) {
        ok = read_ledger(task, &ledgers->list[i]);
        hs_file_close(&ledgers->list[i]);
    }
    return ok;
}
