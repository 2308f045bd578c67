#include "stream/origin.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_SPANS = 1 << 22 };

void hs_origin_free(hs_origin *origin)
{
    free(origin->spans);
    *origin = (hs_origin){0};
}

bool hs_origin_add(hs_origin *origin, const hs_span *spans, size_t count)
{
    if (origin->count + count > MOST_SPANS)
        return hs_fail("more than the limit of %d runs in one result; use fewer, longer runs",
                       MOST_SPANS);
    if (!hs_reserve(&origin->spans, &origin->capacity, origin->count + count, sizeof *spans))
        return false;
    if (count > 0)
        memcpy(origin->spans + origin->count, spans, count * sizeof *spans);
    origin->count += count;
    return true;
}

static int by_run_and_time(const void *left, const void *right)
{
    const hs_span *a = left, *b = right;
    if (a->run_id != b->run_id)
        return a->run_id < b->run_id ? -1 : 1;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (a->last > b->last) - (a->last < b->last);
}

bool hs_origin_check(hs_origin *origin)
{
    if (origin->count > 1)
        qsort(origin->spans, origin->count, sizeof(hs_span), by_run_and_time);
    for (size_t i = 1; i < origin->count; i++) {
        const hs_span *a = &origin->spans[i - 1], *b = &origin->spans[i];
        bool overlap = b->first < a->last - 1e-12 * fabs(a->last) || !by_run_and_time(a, b);
        if (a->run_id == b->run_id && overlap)
            return hs_fail("the same run is given twice (from t = %g to %g), which would fake a "
                           "smaller error; leave one out, and give each job its own --seed",
                           b->first, fmin(a->last, b->last));
    }
    return true;
}

double hs_origin_time(const hs_origin *origin)
{
    double time = 0;
    for (size_t i = 0; i < origin->count; i++)
        time += origin->spans[i].last - origin->spans[i].first;
    return time;
}
