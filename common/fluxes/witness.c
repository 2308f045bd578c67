#include "fluxes/witness.h"

#include "base/memory.h"
#include "fluxes/rows.h"

#include <math.h>

typedef enum { NO_RUN, ANY_RUN, WRITES, WRITES_THAT, ASKED_FOR } claim;

static claim claim_of(const hs_listing *log, const hs_file *written, bool asked, bool among)
{
    hs_defined kind = written->format <= HS_FOREIGN_FILE ? HS_DUMP : HS_FIX;
    if (log->minimization || asked)
        return among && !log->minimization ? ASKED_FOR : NO_RUN;
    return hs_script_writer(log->script, kind, written->path) ? WRITES_THAT
           : hs_script_writer(log->script, kind, NULL)        ? WRITES
                                                              : ANY_RUN;
}

static void join(hs_facts *facts, const hs_facts *before)
{
    if (!hs_facts_share_timestep(facts, before))
        hs_word_set(&facts->coupled[HS_ELASTIC_STEP], "the log");
    hs_facts_add_couplings(facts, before);
}

bool hs_witness_read(hs_script *script, hs_task *task, hs_file *file, const hs_file *written)
{
    long first, last, run = 0;
    hs_facts facts = {0};
    claim best = NO_RUN, now = NO_RUN;
    HS_SCOPED(hs_listing_close)
    hs_listing *log = hs_file_open(file) ? hs_listing_open(file->source, HS_LOG_FILE) : NULL;
    if (!log || !hs_log_runs(task->options->log_run, &first, &last))
        return false;
    for (hs_read status; (status = hs_listing_next(log)) != HS_READ_END;) {
        if (status == HS_READ_HEADING) {
            run++;
            now = claim_of(log, written, first > 0, run >= first && run <= last);
        }
        bool counts = now > NO_RUN && now >= best;
        if (status == HS_READ_BAD ||
            (status == HS_READ_HEADING && counts && !hs_script_copy(script, log->script)))
            return false;
        if (status == HS_READ_CLOSED && counts) {
            hs_facts before = facts;
            facts = log->facts;
            if (now == best && now > ANY_RUN)
                join(&facts, &before);
            best = now;
        }
    }
    return best == NO_RUN
               ? hs_fail("%s has no such run of dynamics, so it tells nothing; leave it out",
                         file->name)
               : hs_task_learn(task, &facts, (hs_place){file->name, 0});
}
