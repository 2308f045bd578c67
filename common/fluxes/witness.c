#include "fluxes/witness.h"

#include "base/memory.h"
#include "fluxes/rows.h"

#include <math.h>

typedef enum { NO_RUN, ANY_RUN, WRITES, WRITES_THAT, ASKED_FOR } claim;

typedef struct {
    hs_script *script;
    const hs_files *written;
    long first, last, run;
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

static void take_run(hearing *h, hs_facts facts, claim now)
{
    if (now == h->best && now > ANY_RUN) {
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
    for (hs_read status; log && (status = hs_listing_next(log)) != HS_READ_END;) {
        if (status == HS_READ_HEADING) {
            h->run++;
            now = claim_of(h, log);
        }
        bool counts = now > NO_RUN && now >= h->best;
        if (status == HS_READ_BAD ||
            (status == HS_READ_HEADING && counts && !hs_script_copy(h->script, log->script)))
            return false;
        if (status == HS_READ_CLOSED && counts)
            take_run(h, log->facts, now);
    }
    return log != NULL;
}

bool hs_witness_read(hs_script *script, hs_task *task, hs_files *logs, const hs_files *written)
{
    hearing h = {.script = script, .written = written};
    const char *name = logs->list[logs->count - 1].name;
    bool ok = hs_log_runs(task->options->log_run, &h.first, &h.last);
    for (size_t i = 0; ok && i < logs->count; i++) {
        ok = hear(&h, &logs->list[i]);
        hs_file_close(&logs->list[i]);
    }
    return ok &&
           (h.best == NO_RUN
                ? hs_fail("%s has no such run of dynamics, so it tells nothing; leave it out", name)
                : hs_task_learn(task, &h.facts, (hs_place){name, 0}));
}
