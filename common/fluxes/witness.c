#include "fluxes/witness.h"

#include "base/memory.h"
#include "fluxes/rows.h"

#include <math.h>
#include <string.h>

enum { MOST_REDRAWS = 2 };

typedef enum { NO_RUN, ANY_RUN, WRITES, WRITES_THAT, ASKED_FOR } claim;

typedef struct {
    hs_task *task;
    hs_script *script;
    hs_script carried; /* from the end of the log before */
    const hs_files *written;
    long first, last, run, redraws;
    claim best;
    hs_facts facts; /* of the runs with that claim */
} hearing;

static claim claim_of(const hearing *h, const hs_listing *log)
{
    hs_defined kind = h->written->list->format <= HS_FOREIGN_FILE ? HS_DUMP : HS_FIX;
    if (log->minimization || h->first > 0)
        return h->run >= h->first && h->run <= h->last && !log->minimization ? ASKED_FOR : NO_RUN;
    for (size_t i = 0; i < h->written->count; i++)
        if (hs_script_writer(log->script, kind, h->written->list[i].path))
            return WRITES_THAT;
    return hs_script_writer(log->script, kind, NULL) ? WRITES : ANY_RUN;
}

static bool joins(const hearing *h, claim now)
{
    return now == h->best && now > ANY_RUN;
}

static bool begin_run(hearing *h, const hs_listing *log, claim now)
{
    if (!joins(h, now)) {
        h->task->logged_temperature = h->task->logged_volume = (hs_course){0};
        h->redraws = 0;
    }
    return hs_script_copy(h->script, log->script);
}

/* Where thermo_modify has chosen the thermometer, it may be that of a part. */
static void take_row(const hearing *h, const hs_listing *log)
{
    for (size_t i = 1; i < log->width && strcmp(log->labels->name, "Step") == 0; i++) {
        const char *name = log->labels[i].name;
        if (strcmp(name, "Temp") == 0 && !*log->script->thermometer.text)
            hs_course_add(&h->task->logged_temperature, log->values[0], log->values[i]);
        if (strcmp(name, "Volume") == 0)
            hs_course_add(&h->task->logged_volume, log->values[0], log->values[i]);
    }
}

static void take_run(hearing *h, hs_facts facts, claim now)
{
    if (joins(h, now)) {
        if ((h->redraws += facts.redrawn) > MOST_REDRAWS)
            hs_word_set(&facts.coupled[HS_FRICTION], "velocity create between the runs");
        if (!hs_facts_share_timestep(&facts, &h->facts))
            hs_word_set(&facts.coupled[HS_ELASTIC_STEP], "the log");
        hs_facts_add_couplings(&facts, &h->facts);
        facts.first_step = fmin(facts.first_step, h->facts.first_step);
        facts.last_step = fmax(facts.last_step, h->facts.last_step);
    }
    h->facts = facts;
    h->best = now;
}

static bool hear(hearing *h, hs_file *file)
{
    HS_SCOPED(hs_listing_close)
    hs_listing *log = hs_file_open(file) ? hs_listing_open(file->source, HS_LOG_FILE) : NULL;
    claim now = NO_RUN;
    if (log && h->carried.goes_on && !hs_log_continue(log, &h->carried))
        return false;
    for (hs_read status; log && (status = hs_listing_next(log)) != HS_READ_END;) {
        if (status == HS_READ_HEADING) {
            h->run++;
            now = claim_of(h, log);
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
    return ok &&
           (h.best == NO_RUN
                ? hs_fail("%s has no such run of dynamics, so it tells nothing; leave it out", name)
                : hs_task_learn(task, &h.facts, (hs_place){name, 0}));
}
