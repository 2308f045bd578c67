/* In a box that does not fit the cache, nearly all that an event reads comes from main memory. The
 * queue knows the coming events, so their memory is asked for ahead, one dependent step at a time.
 */
#ifndef HS_EDMD_PREFETCH_H
#define HS_EDMD_PREFETCH_H

#include "edmd/engine.h"

enum { CACHE_LINE = 64 };

/* For the spheres that will be resolved after the k-th of those found. */
HS_INLINE void prefetch_found(const hs_edmd *engine, size_t k, size_t count)
{
    enum { STEP = 12 };
    const int32_t *found = engine->queue.found + k, *owner = engine->grid.owner;
    if (k + 3 * STEP >= count)
        return;
    __builtin_prefetch(&engine->spheres[found[3 * STEP]]);
    __builtin_prefetch(&owner[HS_MAX(engine->spheres[found[2 * STEP]].target, 0)]);
    int32_t target = engine->spheres[found[STEP]].target;
    __builtin_prefetch(&engine->spheres[target == HS_NOBODY ? 0 : owner[target]]);
}

HS_INLINE void prefetch_cell(const hs_cell *cell)
{
#pragma GCC unroll 6
    for (size_t at = 0; at < sizeof *cell; at += CACHE_LINE)
        __builtin_prefetch((const char *)cell + at);
}

HS_INLINE void prefetch_block(const hs_edmd *engine, const hs_sphere *sphere, double time)
{
    const hs_grid *grid = &engine->grid;
    hs_view view;
    hs_grid_view(grid, sphere, time, &view);
#pragma GCC unroll 8
    for (int k = 0; k < HS_BLOCK_CELLS; k++)
        prefetch_cell(&grid->cells[view.cells[k]]);
    __builtin_prefetch(&grid->owner[view.home * HS_CELL_SLOTS]);
}

/* A sphere's block depends on where it is heading, so the collision is tried out on copies. */
HS_INLINE void prefetch_blocks(const hs_edmd *engine, const hs_event *event)
{
    hs_sphere sphere = engine->spheres[event->sphere];
    if (event->partner != HS_NOBODY) {
        hs_sphere other = engine->spheres[event->partner];
        hs_moment_set unused = {0};
        hs_collide(&sphere, &other, engine->period, event->time, &unused, &unused);
        prefetch_block(engine, &other, event->time);
    }
    prefetch_block(engine, &sphere, event->time);
}

/* For the next events on the agenda. They go in bursts, since a prefetch that has to look up its
 * page holds up what follows it, and only look-ups that are close together overlap. */
static __attribute__((noinline)) void prefetch_events(hs_edmd *engine)
{
    enum { BURST = 8 };
    const hs_queue *queue = &engine->queue;
    size_t length = queue->length;
    engine->prefetch_at = length > BURST ? length - BURST : 0;
    for (size_t k = BURST + 1; k <= 2 * BURST + 1 && k < length; k++) {
        const hs_event *event = &queue->agenda[length - 1 - k];
        int32_t partner = HS_MAX(event->partner, 0);
        __builtin_prefetch(&engine->spheres[event->sphere]);
        __builtin_prefetch(&engine->spheres[partner]);
        __builtin_prefetch(&queue->due[event->sphere]);
        __builtin_prefetch(&queue->due[partner]);
    }
    for (size_t k = 1; k <= BURST && k < length; k++)
        prefetch_blocks(engine, &queue->agenda[length - 1 - k]);
}

#endif
