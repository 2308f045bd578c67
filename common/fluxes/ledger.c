#include "fluxes/ledger.h"

#include "base/memory.h"
#include "fluxes/survey.h"
#include "units/units.h"

#include <math.h>

typedef struct {
    hs_columns columns;
    hs_facts facts;
    hs_series total, kinetic, volume;
    double rows;
} ledger;

/* Their writers use kelvin and Angstrom. Rows without steps are numbered. */
static hs_read take_row(ledger *l, hs_task *task, hs_listing *listing)
{
    double value[HS_VALUES];
    for (size_t v = HS_STEP; v < HS_VALUES; v++) {
        size_t column = l->columns.state[v - HS_STEP];
        value[v] = NAN;
        hs_read status =
            column == HS_ABSENT ? HS_READ_WHOLE : hs_listing_cell(listing, column, &value[v]);
        if (status != HS_READ_WHOLE)
            return status;
    }
    double step = isnan(value[HS_STEP]) ? l->rows : value[HS_STEP];
    double kinetic = value[HS_KINETIC_ENERGY];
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
            hs_columns_find_state(&l->columns, listing);
        if (status == HS_READ_WHOLE)
            status = take_row(l, task, listing);
        if (status == HS_READ_BAD)
            return false;
    }
    if (hs_series_count(&l->volume) > 0)
        task->logged_length = HS_ANGSTROM;
    const hs_word *shown = &task->facts.coupled[HS_THERMOSTAT];
    bool known = *shown->text;
    l->facts.physical = true;
    if (hs_volume_changes(&l->volume))
        hs_word_set(&l->facts.coupled[HS_BAROSTAT], "a volume that changes");
    return hs_task_learn(task, &l->facts, (hs_place){file->name, 0}) &&
           hs_judge_energies(task, &l->total, &l->kinetic, false, false) &&
           (known || !*shown->text || l->facts.last_step == 0 ||
            hs_doubt_status(&task->header, "eta") ||
            hs_task_doubt(task, "thermostat", HS_OF_TRANSPORT,
                          "the energy is not conserved, and CP2K's files do not show the region of "
                          "the thermostat; MASSIVE and MOLECULE slow all transport. For GLOBAL, "
                          "only zeta and sound are spoilt: give --accept thermostat"));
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
