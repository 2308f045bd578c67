#include "helfand/measure.h"

#include "base/memory.h"
#include "helfand/paper.h"
#include "helfand/tally.h"
#include "units/units.h"

#include <math.h>

static const char no_moments[] =
    "the trajectory has no Helfand moments, and in a periodic box the viscosities and the heat "
    "conductivity cannot come from positions and velocities alone; have the simulation write its "
    "stress and heat flux, and read them with hs-import --stress and --heat-flux";

/* Of one interval. */
typedef struct {
    size_t interval;
    const hs_helfand_choices *choices;
    hs_header found; /* the keys that the analysis needs, beside those of the trajectory */
    hs_tally *tally;
    hs_ensemble *ensemble;
} measurement;

static void end_measurements(measurement (*all)[HS_INTERVALS])
{
    for (measurement *m = *all; m < *all + HS_INTERVALS; m++) {
        hs_header_free(&m->found);
        hs_tally_free(&m->tally);
        free(m->ensemble);
    }
}

static bool check_parts(const hs_channels *channels, const hs_system *system, const hs_frame *first)
{
    bool followed = first->position[0] && system->unwrapped;
    if (channels->interval == 0 && !hs_channels_have_moments(channels) && system->flux_dt == 0) {
        if (!followed && !channels->current_count)
            return hs_fail("%s", no_moments);
        if (followed)
            hs_note("no-moments: only diffusion is measured: %s", no_moments);
    }
    if (first->position[0] && !followed)
        hs_note("the positions are wrapped into the box, so D is not measured");
    return true;
}

static bool start_ensemble(measurement *m, const hs_channels *channels, bool si)
{
    double length = m->choices->interval;
    double steps = length > 0 && hs_channels_have_moments(channels) ? round(length / channels->dt)
                                                                    : HS_PAPER_STEPS;
    if (steps < 1 || steps > HS_MOST_PAPER_STEPS)
        return hs_fail("--interval %s is %.0f frames; it must be from 1 to %d%s",
                       hs_show_time(length, si).text, steps, HS_MOST_PAPER_STEPS,
                       si ? ". A bare number is in seconds, so add its unit, as in 20ps" : "");
    return (m->ensemble = hs_ensemble_new(channels, (size_t)steps)) != NULL;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    measurement *m = context;
    HS_SCOPED(hs_header_free) hs_header whole = {0};
    HS_AUTO hs_channels *channels = hs_alloc(1, sizeof *channels);
    bool crystal = m->choices->crystal || hs_spheres_are_crystal(header);
    if (!channels || !hs_channels_declare(&m->found, m->interval, first->moments) ||
        (system->volume > 0 && !hs_header_set_number(&m->found, "volume", system->volume)) ||
        (crystal && !hs_header_set(&m->found, "symmetry", "cubic")) ||
        !hs_header_copy(&whole, header) || !hs_header_copy(&whole, &m->found) ||
        !hs_channels_read(channels, m->interval, &whole) || !check_parts(channels, system, first))
        return false;
    bool followed = first->position[0] && system->unwrapped;
    return (m->tally = hs_tally_new(channels, followed ? system : NULL)) &&
           start_ensemble(m, channels, hs_header_is(header, "units", "si"));
}

static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    measurement *m = context;
    hs_ensemble_add(m->ensemble, run, frame);
    return hs_tally_add(m->tally, run, frame);
}

static bool end_run(void *context, const hs_run *run)
{
    return hs_tally_end_run(((measurement *)context)->tally, run);
}

bool hs_helfand_measure(hs_reader *reader, const hs_helfand_choices *choices, hs_result *result)
{
    static const hs_visitor visitor = {begin, add_frame, end_run};
    HS_SCOPED(end_measurements)
    measurement m[HS_INTERVALS] = {{.choices = choices}, {.interval = 1, .choices = choices}};
    HS_SCOPED(hs_result_free) hs_result trial = {0};
    int got = hs_trajectory_read_both(reader, &visitor, &m[0], &visitor, &m[1], &trial.header,
                                      &trial.origin);
    if (got <= 0)
        return got == 0 && hs_fail("there is no trajectory in the input");
    size_t intervals = m[1].tally ? 2 : 1;
    for (size_t i = 0; i < intervals; i++)
        if (!hs_header_copy(&trial.header, &m[i].found) || !hs_tally_annex(m[i].tally, 0, &trial))
            return false;
    double lags[HS_INTERVALS];
    if (!hs_helfand_longest_lags(&trial, choices, lags) ||
        !hs_result_inherit(result, &trial.header, &trial.origin, "transport"))
        return false;
    for (size_t i = 0; i < intervals; i++)
        if (!hs_tally_annex(m[i].tally, HS_LAGS_IN_BLOCK * lags[i], result) ||
            !hs_ensemble_annex(m[i].ensemble, result))
            return false;
    return true;
}
