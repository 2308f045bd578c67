/* Works out the next few events at once, one a lane, before their turn. Handling an event is then
 * no longer one chain of dependent steps. The lanes hold for as long as no event is added or
 * cancelled ahead of them. */
#ifndef HS_EDMD_PREVIEW_H
#define HS_EDMD_PREVIEW_H

#include "edmd/agenda.h"

/* In a box that does not fit the cache, memory is asked for this many events ahead. */
enum { LEAD = 8 };

typedef struct {
    hs_doubles r[3], rebound[3]; /* of hs_impact() */
    /* After event k, its sphere is in lane k and its partner in lane HS_HALF + k. */
    hs_floats origin[3], velocity[3], position[3];
} outcomes;

/* For the events from this one down, as they lie in the agenda. */
HS_INLINE void work_out(const hs_edmd *engine, const hs_event *next, outcomes *out)
{
    event_lanes e;
    load_events(engine, next, -1, &e);
    hs_impact(&e.pair, e.time, out->r, out->rebound);
    HS_EACH_AXIS
    {
        hs_doubles gain = out->rebound[axis] * e.recoil[0], loss = out->rebound[axis] * e.recoil[1];
        const hs_lines *a = &e.sphere, *b = &e.partner;
        out->velocity[axis] = hs_join(a->velocity[axis] + gain, b->velocity[axis] - loss);
        out->origin[axis] =
            hs_join(a->origin[axis] - gain * e.time, b->origin[axis] + loss * e.time);
        out->position[axis] = hs_join(a->origin[axis] + a->velocity[axis] * e.time,
                                      b->origin[axis] + b->velocity[axis] * e.time);
    }
}

HS_INLINE hs_vec3 lane_of(const hs_doubles vector[3], size_t lane)
{
    return (hs_vec3){vector[0][lane], vector[1][lane], vector[2][lane]};
}

#endif
