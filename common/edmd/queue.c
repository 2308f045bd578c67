#include "edmd/queue.h"

#include "base/memory.h"
#include "edmd/pages.h"

enum { WIDEST_VECTOR = 16, BINS_PER_EVENT = 3, EVENTS_PER_EPOCH = 64 };

bool hs_queue_init(hs_queue *queue, size_t sphere_count)
{
    /* A wider window shares its scan among more events, but more events arise inside it. */
    double count = (double)sphere_count;
    double wanted = fmax(2, fmin(0.5 * pow(count, 0.62), count / 20));
    size_t padded = (sphere_count / WIDEST_VECTOR + 1) * WIDEST_VECTOR;
    *queue = (hs_queue){.padded_count = padded,
                        .wanted_events = wanted,
                        .width = HS_EPOCH_TICKS * wanted / (EVENTS_PER_EPOCH * count),
                        .bin_count = (uint32_t)(BINS_PER_EVENT * wanted)};
    queue->due = hs_alloc_pages(padded, sizeof *queue->due);
    queue->found = hs_alloc(padded + WIDEST_VECTOR, sizeof *queue->found);
    queue->storage = hs_alloc(padded + 2 * HS_AGENDA_MARGIN, sizeof *queue->storage);
    queue->agenda = queue->storage ? queue->storage + HS_AGENDA_MARGIN : NULL;
    queue->unsorted = hs_alloc(padded, sizeof *queue->unsorted);
    queue->bins = hs_alloc(queue->bin_count, sizeof *queue->bins);
    return queue->due && queue->found && queue->agenda && queue->unsorted && queue->bins;
}

void hs_queue_free(hs_queue *queue)
{
    free(queue->due);
    free(queue->found);
    free(queue->storage);
    free(queue->unsorted);
    free(queue->bins);
}

void hs_queue_restart(hs_queue *queue, int32_t tick)
{
    for (size_t i = 0; i < queue->padded_count; i++)
        queue->due[i] = INT32_MAX;
    queue->start = queue->end = tick;
    queue->length = queue->previewed = 0;
}

/* Ties go the same way whichever sphere of a pair holds the event. */
static inline bool earlier(const hs_event *a, const hs_event *b)
{
    if (HS_RARELY(a->time == b->time))
        return HS_MIN(a->sphere, a->partner) < HS_MIN(b->sphere, b->partner);
    return a->time < b->time;
}

/* Returns its place. */
static inline size_t insert(hs_event *agenda, size_t length, hs_event event)
{
    for (; length > 0 && earlier(&agenda[length - 1], &event); length--)
        agenda[length] = agenda[length - 1];
    agenda[length] = event;
    return length;
}

void hs_queue_add(hs_queue *queue, hs_event event)
{
    size_t before = queue->length - insert(queue->agenda, queue->length, event);
    queue->length++;
    queue->previewed = HS_MIN(queue->previewed, before);
}

void hs_queue_cancel(hs_queue *queue, int32_t sphere)
{
    hs_event *agenda = queue->agenda;
    size_t k = --queue->length;
    for (hs_event carried = agenda[k]; carried.sphere != sphere;) {
        hs_event next = agenda[--k];
        agenda[k] = carried;
        carried = next;
    }
    queue->previewed = HS_MIN(queue->previewed, queue->length - k);
}

/* A counting sort into fine bins leaves little for the insertion sort to do. */
void hs_queue_sort(hs_queue *queue, size_t count, double ticks_per_time)
{
    uint32_t *bins = queue->bins, bin_count = queue->bin_count;
    int32_t *bin_of = queue->found;
    double per_tick = bin_count / (double)(queue->end - queue->start);
    double end = queue->end * per_tick, per_time = ticks_per_time * per_tick;
    memset(bins, 0, bin_count * sizeof *bins);
    for (size_t k = 0; k < count; k++) {
        int64_t bin = (int64_t)(end - queue->unsorted[k].time * per_time);
        bin_of[k] = (int32_t)HS_MIN(bin, (int64_t)bin_count - 1);
        bins[bin_of[k]]++;
    }
    for (uint32_t bin = 0, total = 0; bin < bin_count; bin++)
        bins[bin] = total += bins[bin];
    for (size_t k = 0; k < count; k++)
        queue->agenda[--bins[bin_of[k]]] = queue->unsorted[k];
    for (size_t k = 1; k < count; k++)
        if (queue->agenda[k - 1].time <= queue->agenda[k].time)
            insert(queue->agenda, k, queue->agenda[k]);
    queue->length = count;

    double excess = (double)count / queue->wanted_events - 1;
    double width = queue->width * (1 - HS_MIN(excess, 4) / 8);
    queue->width = HS_MAX(1, HS_MIN(width, HS_EPOCH_TICKS));
}
