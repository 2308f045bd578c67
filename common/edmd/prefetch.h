/* In a box that does not fit the cache, nearly all that an event reads comes from main memory. The
 * queue knows the coming events, so their memory is asked for ahead, one dependent step at a time.
 *
 * A prefetch that has to look up its page holds up what follows it, and only look-ups that are
 * close together overlap: so pages are touched in bursts. The other lines of a block would overrun
 * the processor's buffers in a burst: so each prediction fetches one coming block as it computes.
 */
#ifndef HS_EDMD_PREFETCH_H
#define HS_EDMD_PREFETCH_H

#include "base/memory.h"
#include "edmd/kinds.h"

/* For the spheres that will be resolved after the k-th of those found. */
HS_INLINE void prefetch_found(const hs_edmd *engine, size_t k, size_t count)
{
    const int32_t *found = engine->queue.found;
    enum { STEP = 12 };
    if (k + 2 * STEP >= count)
        return;
    __builtin_prefetch(&engine->spheres[found[k + 2 * STEP]]);
    __builtin_prefetch(&engine->spheres[HS_MAX(engine->spheres[found[k + STEP]].target, 0)]);
}

HS_INLINE void add_coming_block(hs_edmd *engine, const hs_sphere *sphere, double time)
{
    hs_coming *coming = &engine->coming;
    hs_view view;
    hs_grid_view(&engine->grid, sphere, time, &view);
    memcpy(coming->cells[coming->added++ % HS_COMING_BLOCKS], view.cells, sizeof *coming->cells);
}

/* Or NULL. */
HS_INLINE const int32_t *take_coming_block(hs_coming *coming)
{
    return coming->fetched < coming->added ? coming->cells[coming->fetched++ % HS_COMING_BLOCKS]
                                           : NULL;
}

/* A sphere's block depends on where it is heading, so the collision is tried out on copies. */
HS_INLINE void add_coming_event(hs_edmd *engine, const hs_event *event)
{
    hs_sphere sphere = engine->spheres[event->sphere];
    if (event->partner != HS_NOBODY) {
        hs_sphere other = engine->spheres[event->partner];
        hs_moment_set unused = {0};
        hs_collide(&sphere, &other, touch_of(engine, event->sphere, event->partner), engine->period,
                   event->time, &unused, &unused);
        add_coming_block(engine, &other, event->time);
    }
    add_coming_block(engine, &sphere, event->time);
}

/* Cells that are neighbours along x are so in memory, and share a page or two. */
HS_INLINE void touch_pages(const hs_grid *grid, const int32_t block[HS_BLOCK_CELLS])
{
#pragma GCC unroll 4
    for (int k = 0; k < HS_BLOCK_CELLS; k += 2) {
        __builtin_prefetch(grid->cells[block[k]].origin, 0, 0);
        __builtin_prefetch(grid->cells[block[k + 1]].label, 0, 0);
    }
    __builtin_prefetch(&grid->crowded[block[0]]);
}

/* Takes a burst of events from a little way down the agenda, and the spheres of the next burst. */
static __attribute__((noinline)) void prefetch_events(hs_edmd *engine)
{
    enum { BURST = 8, LEAD = 3, BACKLOG = 2 };
    const hs_queue *queue = &engine->queue;
    hs_coming *coming = &engine->coming;
    size_t length = queue->length, first = coming->added;
    engine->prefetch_at = length > BURST ? length - BURST : 0;
    if (first - coming->fetched > BACKLOG) /* some events lapsed */
        coming->fetched = first - BACKLOG;
    for (size_t k = LEAD + 1; k <= LEAD + BURST && k <= length; k++)
        add_coming_event(engine, &queue->agenda[length - k]);
    for (size_t k = LEAD + BURST + 1; k <= LEAD + 2 * BURST + 1 && k <= length; k++) {
        const hs_event *event = &queue->agenda[length - k];
        int32_t partner = HS_MAX(event->partner, 0);
        __builtin_prefetch(&engine->spheres[event->sphere]);
        __builtin_prefetch(&engine->spheres[partner]);
        __builtin_prefetch(&queue->due[event->sphere]);
        __builtin_prefetch(&queue->due[partner]);
    }
    for (size_t k = first; k < coming->added; k++)
        touch_pages(&engine->grid, coming->cells[k % HS_COMING_BLOCKS]);
}

#endif
