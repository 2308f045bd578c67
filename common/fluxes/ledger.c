#include "fluxes/ledger.h"

#include "base/memory.h"
#include "fluxes/energies.h"

#include <math.h>

#define SAME_TIMESTEP 0.02 /* times are rounded */

enum { HEADING_BYTES = 1 << 16 };

void hs_ledgers_free(hs_ledgers *l)
{
    for (size_t i = 0; i < l->count; i++)
        hs_rows_free(&l->tables[i]);
    free(l->tables);
}

/* A fault of the file is met again when it is read. */
bool hs_is_ledger(hs_file *file, const hs_import_options *options)
{
    const char *bytes;
    ptrdiff_t size = file->format == HS_TABLE_FILE && hs_file_open(file)
                         ? hs_source_peek(file->source, HEADING_BYTES, &bytes)
                         : 0;
    HS_SCOPED(hs_source_close)
    hs_source *start =
        size > 0 ? hs_source_memory(bytes, (size_t)HS_MIN(size, HEADING_BYTES)) : NULL;
    hs_listing *listing = start ? hs_listing_open(start, HS_TABLE_FILE) : NULL;
    bool ledger = listing && hs_listing_next(listing) == HS_READ_HEADING &&
                  hs_columns_are_of_state(options, listing);
    hs_listing_close(&listing);
    hs_file_close(file);
    return ledger;
}

bool hs_ledgers_read(hs_ledgers *l, hs_task *task, hs_files *files)
{
    bool ok = (l->tables = hs_alloc(files->count, sizeof *l->tables));
    while (ok && l->count < files->count) {
        hs_file *file = &files->list[l->count];
        hs_rows *rows = &l->tables[l->count++];
        rows->of_state = true;
        ok = hs_rows_read(rows, task, file, NULL, true);
        task->facts.physical |= ok && hs_rows_name_units(rows);
        hs_file_close(file);
    }
    return ok;
}

static double timestep_between(const hs_row *a, const hs_row *b)
{
    return (b->value[HS_TIME_VALUE] - a->value[HS_TIME_VALUE]) /
           (b->value[HS_STEP] - a->value[HS_STEP]);
}

/* The rows from the first to the last give the time step, which the next one must keep. */
static void take_time(hs_facts *facts, const hs_row *first, const hs_row *last, const hs_row *next)
{
    double timestep = timestep_between(first, last);
    if (next->value[HS_STEP] > last->value[HS_STEP] &&
        fabs(timestep_between(last, next) / timestep - 1) > SAME_TIMESTEP)
        hs_word_set(&facts->coupled[HS_ELASTIC_STEP], "the table of the state");
    facts->paced = timestep > 0 && isfinite(timestep) ? timestep : facts->paced;
}

/* Rows without steps are numbered. */
static bool take_rows(hs_survey *s, hs_rows *rows, hs_facts *facts)
{
    hs_task *task = s->task;
    const hs_facts *stated = &rows->parts->facts;
    hs_row first = {0}, last = {0}, row;
    for (size_t i = 0; i < rows->count; i++, last = row) {
        if (!hs_rows_get(rows, i, &row))
            return false;
        double *value = row.value, step = isnan(value[HS_STEP]) ? (double)i : value[HS_STEP];
        value[HS_TIME_VALUE] = stated->interval > 0
                                   ? stated->start + (double)(i + 1) * stated->interval
                                   : value[HS_TIME_VALUE] * task->units->time;
        if (i == 0)
            first = last = row;
        take_time(facts, &first, &last, &row);
        hs_survey_add(s, &row, i == 0);
        hs_course_add(&task->logged_temperature, step, value[HS_TEMPERATURE_VALUE]);
        hs_course_add(&task->logged_volume, step, value[HS_VOLUME_VALUE]);
    }
    task->logged_times[0] =
        fmin(task->logged_times[1] > 0 ? task->logged_times[0] : NAN, first.value[HS_TIME_VALUE]);
    task->logged_times[1] = fmax(task->logged_times[1], last.value[HS_TIME_VALUE]);
    return true;
}

static bool hear(hs_rows *rows, hs_task *task, double atoms)
{
    HS_AUTO hs_survey *s = hs_alloc(1, sizeof *s);
    hs_facts facts = {.pace_tolerance = 1e-5};
    if (!s || !hs_rows_settle(rows, task) || !hs_survey_init(s, task, rows) ||
        !take_rows(s, rows, &facts))
        return false;
    if (isfinite(s->last_step)) { /* the run went on for up to one more interval */
        facts.first_step = s->first_step;
        facts.last_step =
            s->last_step + (s->last_step - s->first_step) / fmax((double)s->taken - 1, 1);
    }
    if (hs_volume_changes(&s->series[HS_VOLUME_VALUE]))
        hs_word_set(&facts.coupled[HS_BAROSTAT], "a volume that changes");
    return hs_task_learn(task, &facts, rows->parts->heading) && hs_judge_energies(s, atoms);
}

bool hs_ledgers_hear(hs_ledgers *l, hs_task *task, double atoms)
{
    for (size_t i = 0; i < l->count; i++)
        if (!hear(&l->tables[i], task, atoms))
            return false;
    return true;
}
