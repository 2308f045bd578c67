#include "helfand/measure.h"

#include "base/memory.h"
#include "helfand/paper.h"
#include "helfand/tally.h"

#include <math.h>

typedef struct {
    double interval;
    hs_header header; /* with the keys that the analysis needs */
    hs_tally *tally;
    hs_ensemble *ensemble;
} measurement;

static void end_measurement(measurement *m)
{
    hs_header_free(&m->header);
    hs_tally_free(&m->tally);
    free(m->ensemble);
}

static bool check_parts(const hs_header *header, const hs_system *system, const hs_frame *first)
{
    static const char no_moments[] =
        "the trajectory has no Helfand moments, and in a periodic box the viscosities and the heat "
        "conductivity cannot come from positions and velocities alone; have the simulation write "
        "its stress and heat flux, and read them with hs-import --stress and --heat-flux";
    bool followed = first->position[0] && system->unwrapped;
    if (hs_header_is(header, "moments", "none")) {
        if (!followed)
            return hs_fail("%s", no_moments);
        hs_note("no-moments: only D is measured: %s", no_moments);
    }
    if (first->position[0] && !followed)
        hs_note("the positions are wrapped into the box, so D is not measured");
    return true;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    measurement *m = context;
    hs_channels channels;
    if (!hs_header_copy(&m->header, header) || !hs_channels_declare(&m->header, first->moments) ||
        !check_parts(&m->header, system, first) ||
        (system->volume > 0 && !hs_header_set_number(&m->header, "volume", system->volume)) ||
        !hs_channels_read(&channels, &m->header))
        return false;
    double steps = m->interval > 0 ? round(m->interval / channels.dt) : HS_PAPER_STEPS;
    if (steps < 1 || steps > HS_MOST_PAPER_STEPS)
        return hs_fail("--interval %g is %.0f frames; it must be from 1 to %d", m->interval, steps,
                       HS_MOST_PAPER_STEPS);
    size_t followed = first->position[0] && system->unwrapped ? system->particles : 0;
    return (m->tally = hs_tally_new(&channels, followed)) &&
           (m->ensemble = hs_ensemble_new(&channels, (size_t)steps));
}

static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    measurement *m = context;
    hs_ensemble_add(m->ensemble, run, frame);
    return hs_tally_add(m->tally, run, frame);
}

static bool end_run(void *context, const hs_run *run)
{
    hs_tally_end_run(((measurement *)context)->tally, run);
    return true;
}

static bool copy_key(hs_header *to, const hs_header *from, const char *key)
{
    return !hs_header_get(from, key) || hs_header_set(to, key, hs_header_get(from, key));
}

bool hs_helfand_measure(hs_reader *reader, const hs_helfand_choices *choices, hs_result *result)
{
    static const hs_visitor visitor = {begin, add_frame, end_run};
    HS_SCOPED(end_measurement) measurement m = {.interval = choices->interval};
    HS_SCOPED(hs_result_free) hs_result trial = {0};
    int got = hs_trajectory_read(reader, &visitor, &m, &trial.header, &trial.origin);
    if (got <= 0)
        return got == 0 && hs_fail("there is no trajectory in the input");
    if (!copy_key(&trial.header, &m.header, "moments") ||
        !copy_key(&trial.header, &m.header, "volume") || !hs_tally_annex(m.tally, 0, &trial))
        return false;
    double lag = hs_helfand_longest_lag(&trial, choices);
    return !isnan(lag) && hs_result_inherit(result, &trial.header, &trial.origin, "transport") &&
           hs_tally_annex(m.tally, HS_LAGS_IN_BLOCK * lag, result) &&
           hs_ensemble_annex(m.ensemble, result);
}
