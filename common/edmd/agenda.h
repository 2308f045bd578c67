/* Turns predictions into exact events, as they fall due. */
#ifndef HS_EDMD_AGENDA_H
#define HS_EDMD_AGENDA_H

#include "base/memory.h"
#include "edmd/kinds.h"

/* When a and b touch, or NaN. They are close at the given time. */
HS_INLINE double contact_time(const hs_edmd *engine, int32_t a, int32_t b, double close)
{
    hs_lines first = hs_line_of(&engine->spheres[a]), second = hs_line_of(&engine->spheres[b]);
    hs_doubles zero = {0}, distance_squared = touch_of(engine, a, b).distance_squared - zero;
    hs_lines pair = hs_relative(&first, &second, engine->period, close - zero);
    return hs_contact_time(&pair, distance_squared, engine->now)[0];
}

/* HS_HALF events, one a lane. */
typedef struct {
    hs_lines sphere, partner, pair;
    hs_doubles time, distance_squared, recoil[2];
} event_lanes;

/* Takes events that are `step` apart. Those beyond a list's end are old, or zeroed, and harmless.
 */
HS_INLINE void load_events(const hs_edmd *engine, const hs_event *events, ptrdiff_t step,
                           event_lanes *lanes)
{
    const void *event[HS_HALF], *sphere[HS_HALF], *partner[HS_HALF], *touch[HS_HALF];
#pragma GCC unroll 8
    for (int k = 0; k < HS_HALF; k++) {
        const hs_event *e = event[k] = events + step * k;
        sphere[k] = &engine->spheres[e->sphere];
        partner[k] = &engine->spheres[e->partner];
        touch[k] = &engine->touch[kind_of(engine, e->sphere)][kind_of(engine, e->partner)];
    }
    hs_doubles column[2], one = 1 - (hs_doubles){0};
    hs_gather_doubles(event, 0, column);
    lanes->time = column[0];
    lanes->sphere = hs_lines_of(sphere);
    lanes->partner = hs_lines_of(partner);
    lanes->pair = hs_relative(&lanes->sphere, &lanes->partner, engine->period, lanes->time);
    lanes->distance_squared = lanes->recoil[0] = lanes->recoil[1] = one;
    if (MIXED) {
        hs_gather_doubles(touch, offsetof(hs_touch, recoil), lanes->recoil);
        hs_gather_doubles(touch, offsetof(hs_touch, distance_squared), column);
        lanes->distance_squared = column[0];
    }
}

/* A sphere that is due, with its target. */
HS_INLINE hs_event expected(const hs_edmd *engine, int32_t index)
{
    return (hs_event){engine->queue.due[index] * engine->time_per_tick, index,
                      engine->spheres[index].target};
}

typedef struct {
    hs_doubles time;
    hs_longs hits;
} resolution;

/* Makes expected events exact: each is the collision with the target, if that still stands and
 * comes before the expiry, or else a new prediction at the expiry. */
HS_INLINE resolution resolve(const hs_edmd *engine, const hs_event *events, ptrdiff_t step)
{
    event_lanes e;
    load_events(engine, events, step, &e);
    hs_doubles contact = hs_contact_time(&e.pair, e.distance_squared, engine->now);
    /* A whole number below 2^31, put into the last bits of 2^52, is added to it. */
    hs_longs biased = (hs_longs)((hs_words)e.sphere.tails[1] >> 32) ^ INT64_C(0x4330000080000000);
    hs_doubles expiry = ((hs_doubles)biased - (0x1p52 + 0x1p31)) * engine->time_per_tick;
    hs_longs later =
        (hs_longs)((((hs_words)e.sphere.tails[0] >> 32) - ((hs_words)e.partner.tails[0] >> 32))
                   << 32) > 0;
    hs_longs hits = later & (contact < expiry + engine->time_per_tick);
    return (resolution){(hs_doubles)((hits & (hs_longs)contact) | (~hits & (hs_longs)expiry)),
                        hits};
}

/* Sets when its sphere is due, and returns that. */
HS_INLINE int32_t amend(hs_edmd *engine, const hs_event *event, const resolution *exact,
                        size_t lane, hs_event *amended)
{
    int32_t index = event->sphere,
            partner = hs_choose((int)exact->hits[lane] & 1, event->partner, index);
    *amended = (hs_event){exact->time[lane], index, partner};
    return engine->queue.due[index] = hs_tick(engine, exact->time[lane]);
}

static __attribute__((noinline)) void add_to_agenda(hs_edmd *engine, int32_t index)
{
    hs_event event = expected(engine, index);
    resolution exact = resolve(engine, &event, 0);
    if (amend(engine, &event, &exact, 0, &event) < engine->queue.end)
        hs_queue_add(&engine->queue, event);
}

/* For the spheres that will be resolved after the k-th of those found. */
HS_INLINE void prefetch_found(const hs_edmd *engine, size_t k, size_t count)
{
    const int32_t *found = engine->queue.found;
    enum { STEP = 12 };
    if (k + 2 * STEP >= count)
        return;
    __builtin_prefetch(&engine->spheres[found[k + 2 * STEP]]);
    __builtin_prefetch(&engine->spheres[engine->spheres[found[k + STEP]].target]);
}

static __attribute__((noinline)) void open_window(hs_edmd *engine)
{
    hs_queue *queue = &engine->queue;
    hs_event *events = queue->agenda, *unsorted = queue->unsorted; /* the agenda is empty */
    size_t found = hs_queue_open(queue), count = 0;
    int32_t end = queue->end;
    for (size_t k = 0; k < found; k++) {
        if (engine->prefetching)
            prefetch_found(engine, k, found);
        events[k] = expected(engine, queue->found[k]);
    }
    for (size_t first = 0; first < found; first += HS_HALF) {
        resolution exact = resolve(engine, events + first, 1);
        for (size_t k = first; k < HS_MIN(first + HS_HALF, found); k++)
            count += amend(engine, &events[k], &exact, k - first, &unsorted[count]) < end;
    }
    hs_queue_sort(queue, count, engine->ticks_per_time);
}

#endif
