/* Where a result comes from: the stretches of runs that went into it. Pooling two results that
 * share a stretch would fake a smaller error, so every result carries this list. */
#ifndef HS_STREAM_ORIGIN_H
#define HS_STREAM_ORIGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    int64_t run_id;
    double first, last; /* times */
} hs_span;

typedef struct {
    hs_span *spans;
    size_t count, capacity;
} hs_origin;

void hs_origin_free(hs_origin *origin);
bool hs_origin_add(hs_origin *origin, const hs_span *spans, size_t count);

/* Sorts the spans, and fails if two of one run share more than an end point. */
bool hs_origin_check(hs_origin *origin);

/* The time that they cover. */
double hs_origin_time(const hs_origin *origin);

#endif
