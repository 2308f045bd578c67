/* The event loop. It is compiled for each value of the constant MIXED, which its includer sets. */
#ifndef HS_EDMD_LOOP_H
#define HS_EDMD_LOOP_H

#include "edmd/observe.h"
#include "edmd/predict.h"
#include "edmd/prefetch.h"

/* Gives a sphere that is due its exact event: the collision with its target, if that still stands
 * and comes before the expiry, or else a new prediction at the expiry. */
HS_INLINE hs_event resolve(hs_edmd *engine, int32_t index)
{
    hs_sphere *sphere = &engine->spheres[index];
    int32_t *due = &engine->queue.due[index];
    if (sphere->target != HS_NOBODY) {
        int32_t partner = sphere->target;
        const hs_sphere *other = &engine->spheres[partner];
        if (hs_predicted_later(sphere, other)) {
            hs_pair pair =
                hs_pair_near(sphere, other, engine->period, *due * engine->time_per_tick);
            double time = hs_contact_time(pair, touch_of(engine, index, partner), engine->now);
            if (time < (sphere->expiry + 1) * engine->time_per_tick) {
                *due = hs_tick(engine, time);
                return (hs_event){time, index, partner};
            }
        }
        sphere->target = HS_NOBODY;
    }
    *due = sphere->expiry;
    return (hs_event){*due * engine->time_per_tick, index, HS_NOBODY};
}

static __attribute__((noinline)) void add_to_agenda(hs_edmd *engine, int32_t index)
{
    hs_event event = resolve(engine, index);
    if (engine->queue.due[index] < engine->queue.end)
        hs_queue_add(&engine->queue, event);
}

/* Puts a sphere that is in neither grid nor agenda back into both. */
static void launch(hs_edmd *engine, int32_t index, hs_view *view)
{
    hs_sphere *sphere = &engine->spheres[index];
    hs_grid_insert(&engine->grid, sphere, label_of(engine, index), view);
    const int32_t *coming = take_coming_block(&engine->coming);
    int32_t due =
        coming ? predict(engine, index, view, coming) : predict(engine, index, view, NULL);
    sphere->serial = ++engine->serial;
    engine->queue.due[index] = due;
    if (HS_RARELY(due < engine->queue.end))
        add_to_agenda(engine, index);
}

HS_INLINE void launch_alone(hs_edmd *engine, int32_t index)
{
    hs_view view;
    hs_grid_view(&engine->grid, &engine->spheres[index], engine->now, &view);
    launch(engine, index, &view);
}

static void open_window(hs_edmd *engine)
{
    hs_queue *queue = &engine->queue;
    size_t found = hs_queue_open(queue), count = 0;
    for (size_t k = 0; k < found; k++) {
        if (engine->prefetching)
            prefetch_found(engine, k, found);
        int32_t index = queue->found[k];
        queue->unsorted[count] = resolve(engine, index);
        count += queue->due[index] < queue->end;
    }
    hs_queue_sort(queue, count, engine->ticks_per_time);
    engine->prefetch_at = engine->prefetching ? count : 0;
}

HS_INLINE void handle(hs_edmd *engine, hs_event event)
{
    hs_sphere *sphere = &engine->spheres[event.sphere];
    engine->now = HS_MAX(engine->now, event.time);
    if (event.partner == HS_NOBODY) {
        hs_grid_remove(&engine->grid, sphere);
        launch_alone(engine, event.sphere);
        return;
    }
    hs_sphere *other = &engine->spheres[event.partner];
    if (HS_RARELY(!hs_predicted_later(sphere, other))) {
        add_to_agenda(engine, event.sphere);
        return;
    }
    if (HS_RARELY(engine->queue.due[event.partner] < engine->queue.end))
        hs_queue_cancel(&engine->queue, event.partner);
    hs_grid_remove(&engine->grid, sphere);
    hs_grid_remove(&engine->grid, other);
    hs_collide(sphere, other, touch_of(engine, event.sphere, event.partner), engine->period,
               event.time, &engine->offset, &engine->flux);
    engine->collisions++;
    /* Each view is one long chain of dependent steps; side by side, they overlap. */
    hs_view views[2];
    hs_grid_view(&engine->grid, sphere, engine->now, &views[0]);
    hs_grid_view(&engine->grid, other, engine->now, &views[1]);
    launch(engine, event.sphere, &views[0]);
    launch(engine, event.partner, &views[1]);
}

static void predict_all(hs_edmd *engine)
{
    hs_grid_clear(&engine->grid);
    hs_queue_restart(&engine->queue, hs_tick(engine, engine->now));
    for (size_t i = 0; i < engine->count; i++)
        launch_alone(engine, (int32_t)i);
}

static void run(hs_edmd *engine, double until)
{
    hs_queue *queue = &engine->queue;
    for (;;) {
        while (queue->length > 0 && queue->agenda[queue->length - 1].time < until) {
            if (queue->length <= engine->prefetch_at)
                prefetch_events(engine);
            handle(engine, queue->agenda[--queue->length]);
            if (HS_RARELY(engine->grid.spare_count < 2))
                predict_all(engine); /* which packs the annexes */
        }
        if (queue->end * engine->time_per_tick >= until)
            break;
        open_window(engine);
    }
    engine->now = until;
}

#endif
