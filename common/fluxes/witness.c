#include "fluxes/witness.h"

#include "base/memory.h"
#include "fluxes/rows.h"
#include "formats/meaning.h"
#include "formats/outputs.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* How well a run suits the other files. To WRITES is added the match of its file with theirs. */
typedef int claim;
enum { NO_RUN, ANY_RUN, WRITES, ASKED_FOR = INT_MAX };

typedef struct {
    hs_task *task;
    hs_script *script;
    hs_script carried; /* from the end of the log before */
    const hs_files *written;
    long first, last, run;
    claim best;
    hs_facts facts;               /* of the runs with that claim */
    char file[2][256];            /* that the present run writes, and the last of those */
    hs_level temperature, volume; /* before the present run */
    bool rivals;    /* runs in different states wrote the same steps, and either file may be left */
    bool redefined; /* the present run writes other quantities under the same names */
} hearing;

static claim claim_of(hearing *h, const hs_listing *log)
{
    hs_defined kind = h->written->list->format <= HS_FOREIGN_FILE ? HS_DUMP : HS_FIX;
    if (log->minimization || h->first > 0)
        return h->run >= h->first && h->run <= h->last && !log->minimization ? ASKED_FOR : NO_RUN;
    hs_script_output best = {0};
    for (size_t i = 0; i < h->written->count; i++) {
        hs_script_output output =
            hs_script_output_like(log->script, kind, h->written->list[i].path);
        best = !best.command || output.match > best.match ? output : best;
    }
    snprintf(h->file[0], sizeof h->file[0], "%s", best.command ? best.file : "");
    return best.command ? WRITES + best.match : ANY_RUN;
}

static bool joins(const hearing *h, claim now)
{
    return now == h->best && now > ANY_RUN;
}

static void forget_state(hs_task *task)
{
    task->logged_temperature = task->logged_volume = task->logged_pressure = (hs_course){0};
}

static bool is_redefined(const hs_script *before, const hs_script *now, const char *path)
{
    const hs_cells *fix = hs_script_output_like(now, HS_FIX, path).command;
    for (size_t i = HS_FIRST_AVERAGED; fix && i < hs_inputs_end(fix); i++)
        if (!hs_meanings_agree(hs_meaning_of(before, fix->cell[i]),
                               hs_meaning_of(now, fix->cell[i])))
            return true;
    return false;
}

static bool begin_run(hearing *h, const hs_listing *log, claim now)
{
    if (!joins(h, now)) {
        forget_state(h->task);
        h->rivals = h->task->logged_states = false;
        h->task->dump_matches[0] = 0;
    }
    hs_task_match_dump(h->task, log->script, true);
    h->redefined = joins(h, now) && is_redefined(h->script, log->script, h->written->list->path);
    h->temperature = hs_course_level(&h->task->logged_temperature, NAN, NAN);
    h->volume = hs_course_level(&h->task->logged_volume, NAN, NAN);
    return hs_script_copy(h->script, log->script);
}

/* Where thermo_modify has chosen the thermometer, it may be that of a part. */
static void take_row(const hearing *h, const hs_listing *log)
{
    for (size_t i = 1; i < log->width && strcmp(log->labels->name, "Step") == 0; i++) {
        const char *name = log->labels[i].name;
        if (strcmp(name, "Temp") == 0 && !*log->script->thermometer.text &&
            !log->script->forces.shells)
            hs_course_add(&h->task->logged_temperature, log->values[0], log->values[i]);
        if (strcmp(name, "Press") == 0 && !*log->script->barometer.text)
            hs_course_add(&h->task->logged_pressure, log->values[0], log->values[i]);
        if (strcmp(name, "Volume") == 0)
            hs_course_add(&h->task->logged_volume, log->values[0], log->values[i]);
    }
}

static bool has_moved(const hs_course *course, hs_level before)
{
    hs_level now = hs_course_level(course, NAN, NAN);
    return fabs(now.mean - before.mean) > 3 * hypot(now.error, before.error) + 1e-6 * now.mean;
}

static void take_run(hearing *h, hs_facts facts, claim now)
{
    if (joins(h, now)) {
        bool other =
            facts.first_step < h->facts.last_step &&
            (has_moved(&h->task->logged_temperature, h->temperature) ||
             has_moved(&h->task->logged_volume, h->volume) || facts.volume != h->facts.volume);
        h->task->logged_states |= other;
        h->rivals |= other && (strcmp(h->file[0], h->file[1]) != 0 || facts.moves_files);
        facts.remodelled |= h->redefined && facts.first_step >= h->facts.last_step;
        if (!hs_facts_share_timestep(&facts, &h->facts))
            hs_word_set(&facts.coupled[HS_ELASTIC_STEP], "the log");
        hs_facts_join_runs(&facts, &h->facts);
        facts.last_step = fmax(facts.last_step, h->facts.last_step);
    }
    h->facts = facts;
    h->best = now;
    memcpy(h->file[1], h->file[0], sizeof h->file[0]);
}

static bool hear(hearing *h, hs_file *file)
{
    HS_SCOPED(hs_listing_close)
    hs_listing *log = hs_file_open(file) ? hs_listing_open(file->source, HS_LOG_FILE) : NULL;
    claim now = NO_RUN;
    if (log && !hs_log_continue(log, &h->carried))
        return false;
    for (hs_read status; log && (status = hs_listing_next(log)) != HS_READ_END;) {
        if (status == HS_READ_HEADING) {
            h->run++;
            now = claim_of(h, log);
            hs_task_match_dump(h->task, log->script, false);
        }
        bool counts = now > NO_RUN && now >= h->best;
        if (status == HS_READ_BAD ||
            (status == HS_READ_HEADING && counts && !begin_run(h, log, now)))
            return false;
        if (status == HS_READ_WHOLE && counts)
            take_row(h, log);
        if (status == HS_READ_CLOSED && counts)
            take_run(h, log->facts, now);
    }
    return log && hs_script_copy(&h->carried, log->script);
}

bool hs_witness_read(hs_script *script, hs_task *task, hs_files *logs, const hs_files *written)
{
    hearing h = {.task = task, .script = script, .written = written};
    const char *name = logs->list[logs->count - 1].name;
    bool ok = hs_log_runs(task->options->log_run, &h.first, &h.last);
    for (size_t i = 0; ok && i < logs->count; i++) {
        ok = hear(&h, &logs->list[i]);
        hs_file_close(&logs->list[i]);
    }
    hs_script_free(&h.carried);
    task->run_chosen = true;
    task->log_unproven = h.best <= WRITES;
    if (ok && h.rivals) {
        hs_note("%s: runs in several states could have written %s, so the log gives no state; "
                "name the run with --log-run",
                name, written->list->name);
        forget_state(task);
        h.facts.box_moved = true;
    }
    return ok &&
           (h.best == NO_RUN
                ? hs_fail("%s has no such run of dynamics, so it tells nothing; leave it out", name)
                : hs_task_learn(task, &h.facts, (hs_place){name, 0}));
}
