/* Blind changes to a binary stream die at its checksums, and seldom make a telling number. This
 * mutator mends the checksums of what it changes, so a finding is a file that the tools take. */
#include "base/memory.h"
#include "harness.h"
#include "stream/forms.h"

#include <ctype.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <string.h>
#include <zlib.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

/* The layout of hs-stream(5). */
enum {
    PREAMBLE = 16,
    HEAD = 24,
    NUMBER_AT = 4,
    SIZE_AT = 8,
    PAYLOAD_CRC_AT = 16,
    HEAD_CRC_AT = 20
};

typedef struct {
    uint8_t *data;
    size_t size, room;
} draft;

static gsl_rng *rng;

static size_t below(size_t count)
{
    return count > 0 ? gsl_rng_uniform_int(rng, count) : 0;
}

/* Puts `size` bytes in the place of those from `first` up to `end`, if there is room. */
static bool splice(draft *d, size_t first, size_t end, const void *with, size_t size)
{
    if (d->size - (end - first) + size > d->room)
        return false;
    memmove(d->data + first + size, d->data + end, d->size - end);
    memcpy(d->data + first, with, size);
    d->size += size - (end - first);
    return true;
}

static bool in_number(uint8_t c)
{
    return c && strchr("0123456789.-+e", c);
}

static void plant_text_number(draft *d)
{
    static const char *const edges[] = {"0",
                                        "-0",
                                        "1",
                                        "-1",
                                        "2",
                                        "nan",
                                        "inf",
                                        "-inf",
                                        "1e308",
                                        "1e150",
                                        "-1e308",
                                        "1e-308",
                                        "5e-324",
                                        "1e-150",
                                        "1e39",
                                        "1e19",
                                        "1e9",
                                        "4e7",
                                        "2147483648",
                                        "-2147483649",
                                        "9223372036854775807",
                                        "-9223372036854775808"};
    size_t first = below(d->size);
    while (first < d->size && !isdigit(d->data[first]))
        first++;
    while (first > 0 && in_number(d->data[first - 1]))
        first--;
    size_t end = first;
    while (end < d->size && in_number(d->data[end]))
        end++;
    const char *edge = edges[below(HS_COUNT(edges))];
    splice(d, first, end, edge, strlen(edge));
}

static void plant_binary_number(draft *d)
{
    static const double reals[] = {NAN, INFINITY, -1, 0, 1, 1e308, -1e308, 5e-324, 1e-150, 1e19};
    static const int64_t wholes[] = {INT64_MAX, INT64_MIN, INT32_MAX, INT32_MIN, -1, 1, 2};
    const void *edge =
        below(2) ? (const void *)&reals[below(HS_COUNT(reals))] : &wholes[below(HS_COUNT(wholes))];
    if (d->size >= 8)
        memcpy(d->data + 8 * below(d->size / 8), edge, 8);
}

static size_t line_start(const draft *d, size_t at)
{
    const uint8_t *before = memrchr(d->data, '\n', at);
    return before ? (size_t)(before + 1 - d->data) : 0;
}

/* Drops a stretch of whole lines, or repeats it at the start of some line. */
static void move_lines(draft *d)
{
    size_t first = line_start(d, below(d->size));
    size_t end = line_start(d, first + below(d->size - first + 1) / (1 + below(16)));
    size_t to = below(2) ? end : line_start(d, below(d->size + 1));
    HS_AUTO char *lines = hs_alloc(end - first, 1);
    INSIST(lines);
    memcpy(lines, d->data + first, end - first);
    if (below(2))
        splice(d, first, end, "", 0);
    else
        splice(d, to, to, lines, end - first);
}

static void mutate(draft *d, bool text)
{
    size_t choice = below(8);
    if (choice < 2)
        (text ? plant_text_number : plant_binary_number)(d);
    else if (choice == 2 && text)
        move_lines(d);
    else
        d->size = LLVMFuzzerMutate(d->data, d->size, d->room);
}

/* The end of the chunk that starts at `at`, or 0 if it is not whole. */
static size_t chunk_end(const draft *d, size_t at)
{
    uint64_t size;
    if (at + HEAD > d->size)
        return 0;
    memcpy(&size, d->data + at + SIZE_AT, sizeof size);
    return size <= d->size - at - HEAD ? at + HEAD + size : 0;
}

/* Drops, repeats or changes one chunk, whose size then follows its payload. */
static void mutate_chunk(draft *d)
{
    size_t at = 0, seen = 0;
    for (size_t next = PREAMBLE; chunk_end(d, next); next = chunk_end(d, next))
        if (below(++seen) == 0)
            at = next;
    if (at == 0)
        return;
    size_t end = chunk_end(d, at), choice = below(12);
    HS_AUTO uint8_t *chunk = hs_alloc(d->room + HEAD + 8, 1);
    INSIST(chunk);
    memcpy(chunk, d->data + at, end - at);
    if (choice < 2) {
        splice(d, choice ? at : end, end, chunk, choice ? 0 : end - at);
        return;
    }
    draft payload = {chunk + HEAD, end - at - HEAD, d->room};
    mutate(&payload, at == PREAMBLE);
    memset(payload.data + payload.size, 0, 8);
    uint64_t size = (payload.size + 7) / 8 * 8;
    memcpy(chunk + SIZE_AT, &size, sizeof size);
    splice(d, at, end, chunk, HEAD + size);
}

static void put32(uint8_t *place, unsigned long value)
{
    memcpy(place, &(uint32_t){(uint32_t)value}, 4);
}

static void mend_checksums(draft *d)
{
    for (size_t at = PREAMBLE, number = 0; at > 0 && at + HEAD <= d->size; at = chunk_end(d, at)) {
        uint8_t *head = d->data + at;
        put32(head + NUMBER_AT, number++);
        if (chunk_end(d, at))
            put32(head + PAYLOAD_CRC_AT, crc32_z(0, head + HEAD, chunk_end(d, at) - at - HEAD));
        put32(head + HEAD_CRC_AT, crc32_z(0, head, HEAD_CRC_AT));
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    if (!rng)
        rng = gsl_rng_alloc(gsl_rng_taus2);
    gsl_rng_set(rng, seed);
    draft d = {data, size, room};
    bool binary = size >= PREAMBLE && memcmp(data, HS_BINARY_MAGIC, 8) == 0;
    if (binary && below(4) > 0)
        mutate_chunk(&d);
    else
        mutate(&d, !binary);
    if (binary && below(32) > 0)
        mend_checksums(&d);
    return d.size > 0 ? d.size : LLVMFuzzerMutate(data, 0, room);
}
