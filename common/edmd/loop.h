/* The event loop. It is compiled four times: its includer sets the constant MIXED, and includes
 * edmd/by_cells.h or edmd/by_lists.h first. */
#ifndef HS_EDMD_LOOP_H
#define HS_EDMD_LOOP_H

#include "edmd/observe.h"
#include "edmd/settle.h"

HS_INLINE void handle(hs_edmd *engine, hs_event event, preview *seen, size_t lane)
{
    engine->now = HS_MAX(engine->now, event.time);
    if (event.partner == event.sphere) {
        withdraw(engine, event.sphere);
        launch(engine, event.sphere, seen, lane);
        return;
    }
    hs_sphere *sphere = &engine->spheres[event.sphere], *other = &engine->spheres[event.partner];
    if (HS_RARELY(!hs_predicted_later(sphere, other))) {
        add_to_agenda(engine, event.sphere);
        return;
    }
    if (HS_RARELY(engine->queue.due[event.partner] < engine->queue.end))
        hs_queue_cancel(&engine->queue, event.partner);
    hs_collide(sphere, other, touch_of(engine, event.sphere, event.partner),
               lane_of(seen->flights.r, lane), lane_of(seen->flights.rebound, lane), event.time,
               &engine->offset, &engine->flux);
    engine->collisions++;
    withdraw(engine, event.sphere);
    withdraw(engine, event.partner);
    launch(engine, event.sphere, seen, lane);
    launch(engine, event.partner, seen, HS_HALF + lane);
}

static bool predict_all(hs_edmd *engine)
{
    hs_queue_restart(&engine->queue, hs_tick(engine, engine->now));
    engine->draft_count = 0;
    start_afresh(engine);
    for (size_t first = 0; first < engine->count; first += HS_HALF) {
        size_t count = HS_MIN(engine->count - first, HS_HALF);
        hs_event events[LEAD + HS_HALF] = {0}, *last = &events[HS_COUNT(events) - 1];
        for (size_t k = 0; k < count; k++)
            *(last - k) = (hs_event){engine->now, (int32_t)(first + k), (int32_t)(first + k)};
        preview seen;
        look_ahead(engine, last, &seen);
        for (size_t k = 0; k < count; k++) {
            launch(engine, (int32_t)(first + k), &seen, k);
            make_room_for_drafts(engine);
        }
    }
    return !out_of_room(engine);
}

/* The spheres of the events that the next look ahead will read. */
HS_INLINE void prefetch_spheres(const hs_edmd *engine)
{
    const hs_queue *queue = &engine->queue;
    for (size_t k = LEAD + HS_HALF + 1; k <= LEAD + 2 * HS_HALF; k++) {
        const hs_event *event = queue->agenda + queue->length - k;
        __builtin_prefetch(&engine->spheres[event->sphere]);
        __builtin_prefetch(&engine->spheres[event->partner]);
        __builtin_prefetch(&queue->due[event->sphere]);
        __builtin_prefetch(&queue->due[event->partner]);
    }
}

static bool run(hs_edmd *engine, double until)
{
    hs_queue *queue = &engine->queue;
    preview seen;
    queue->previewed = 0;
    for (size_t lane = 0;;) {
        while (queue->length > 0 && queue->agenda[queue->length - 1].time < until) {
            if (queue->previewed == 0) {
                if (engine->prefetching)
                    prefetch_spheres(engine);
                look_ahead(engine, &queue->agenda[queue->length - 1], &seen);
                queue->previewed = HS_MIN(queue->length, HS_HALF);
                lane = 0;
            }
            queue->previewed--;
            handle(engine, queue->agenda[--queue->length], &seen, lane++);
            make_room_for_drafts(engine);
            if (HS_RARELY(out_of_room(engine)))
                return false;
        }
        if (queue->end * engine->time_per_tick >= until)
            break;
        settle_drafts(engine);
        open_window(engine);
    }
    engine->now = until;
    return true;
}

#endif
