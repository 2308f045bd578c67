#include "formats/facts.h"

#include <math.h>
#include <stdio.h>

enum { MOST_REDRAWS = 2 };

hs_where hs_place_text(hs_place place)
{
    hs_where where;
    snprintf(where.text, sizeof where.text, place.line > 0 ? "%s, line %ld" : "%s", place.file,
             place.line);
    return where;
}

bool hs_facts_share_timestep(const hs_facts *a, const hs_facts *b)
{
    double slack = a->pace_tolerance + b->pace_tolerance + 1e-3;
    bool paced = a->paced > 0 && b->paced > 0;
    return (a->timestep == b->timestep || (paced && a->timestep * b->timestep == 0)) &&
           a->interval == b->interval && !(paced && fabs(a->paced / b->paced - 1) > slack);
}

void hs_facts_join_runs(hs_facts *later, const hs_facts *earlier)
{
    hs_facts_add_couplings(later, earlier);
    later->first_step = fmin(later->first_step, earlier->first_step);
    later->start = earlier->start;
    later->box_moved |= later->volume != earlier->volume;
    if ((later->redraws = earlier->redraws + later->redrawn) > MOST_REDRAWS)
        hs_word_set(&later->coupled[HS_FRICTION], "velocity create between the runs");
    if ((later->rescalings = earlier->rescalings + later->rescaled) > MOST_REDRAWS)
        hs_word_set(&later->coupled[HS_THERMOSTAT], "velocity scale between the runs");
    if (later->remodelled)
        hs_word_set(&later->coupled[HS_NEW_MODEL], "a command between the runs");
}

void hs_facts_add_couplings(hs_facts *to, const hs_facts *from)
{
    for (hs_coupling c = 0; c < HS_COUPLINGS; c++)
        if (*from->coupled[c].text)
            to->coupled[c] = from->coupled[c];
}
