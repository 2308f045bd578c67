/* The order of events, in two tiers.
 *
 * Each sphere has one entry in a plain array: the tick at which it is due, or a lower bound on
 * that. So scheduling is one store. Time advances by windows of some sqrt(N) events. A vector scan
 * finds the spheres that are due in the next window; only they get exact times, and are sorted into
 * the agenda. The agenda also tells which memory will be needed next. */
#ifndef HS_EDMD_QUEUE_H
#define HS_EDMD_QUEUE_H

#include "edmd/sphere.h"

#include <stdbool.h>

enum { HS_EPOCH_TICKS = 1 << 29 };
enum { HS_AGENDA_MARGIN = 32 }; /* events that may be read beyond either end */

typedef struct {
    _Alignas(16) double time;
    int32_t sphere, partner; /* a sphere that is its own partner only predicts again */
} hs_event;

typedef struct {
    int32_t *due; /* by sphere, padded to whole vectors */
    size_t padded_count;
    int32_t start, end; /* the window, in ticks */
    double width, wanted_events;
    hs_event *agenda; /* the window's events, latest first */
    size_t length;
    size_t previewed; /* how many of the next events are as edmd/preview.h saw them */
    int32_t *found;   /* work space for opening a window */
    hs_event *unsorted, *storage;
    uint32_t *bins, bin_count;
} hs_queue;

bool hs_queue_init(hs_queue *queue, size_t sphere_count);
void hs_queue_free(hs_queue *queue);

/* Empties the agenda. The next window starts at this tick. */
void hs_queue_restart(hs_queue *queue, int32_t tick);

/* Makes the agenda from the first `count` unsorted events, and adapts the width of the windows. */
void hs_queue_sort(hs_queue *queue, size_t count, double ticks_per_time);

/* For the few events that arise, or lapse, within the open window. */
void hs_queue_add(hs_queue *queue, hs_event event);
void hs_queue_cancel(hs_queue *queue, int32_t sphere);

/* Opens the next window, lists in `found` the spheres that are due in it, and counts them. */
HS_INLINE size_t hs_queue_open(hs_queue *queue)
{
    double end = queue->end + 1 + queue->width;
    int32_t limit = end < HS_EPOCH_TICKS ? (int32_t)end : HS_EPOCH_TICKS;
    queue->start = queue->end;
    queue->end = limit;
    const int32_t *due = queue->due;
    int32_t *list = queue->found, count = (int32_t)queue->padded_count;
    for (int32_t first = 0; first < count; first += HS_WIDTH)
        list = hs_list_below(list, *(const hs_ints *)(due + first), limit, first);
    return (size_t)(list - queue->found);
}

#endif
