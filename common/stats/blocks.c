#include "stats/blocks.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { ROOM = 2 * HS_BLOCKS };

typedef struct {
    size_t first_run, last_run;
    double *sums;
} block;

/* Blocks are in order of run and then of time, and only neighbours are joined. */
struct hs_blocks {
    size_t width, count;
    double weight;
    block list[ROOM];
    double weights[ROOM];
    double *totals;
};

hs_blocks *hs_blocks_new(size_t width)
{
    hs_blocks *blocks = hs_alloc(1, sizeof *blocks);
    if (blocks)
        blocks->width = width;
    return blocks;
}

void hs_blocks_free(hs_blocks **blocks)
{
    if (!*blocks)
        return;
    for (size_t b = 0; b < (*blocks)->count; b++)
        free((*blocks)->list[b].sums);
    free((*blocks)->totals);
    hs_release(blocks);
}

static bool same_run(const hs_blocks *blocks, size_t b)
{
    return blocks->list[b].last_run == blocks->list[b + 1].first_run;
}

/* Joins block b and the next. */
static void join(hs_blocks *blocks, size_t b)
{
    block *list = blocks->list;
    for (size_t i = 0; i < blocks->width; i++)
        list[b].sums[i] += list[b + 1].sums[i];
    free(list[b + 1].sums);
    list[b].last_run = list[b + 1].last_run;
    blocks->weights[b] += blocks->weights[b + 1];
    size_t after = --blocks->count - (b + 1);
    memmove(list + b + 1, list + b + 2, after * sizeof *list);
    memmove(blocks->weights + b + 1, blocks->weights + b + 2, after * sizeof(double));
}

static double runs_in(const hs_blocks *blocks, size_t first, size_t end)
{
    return (double)(blocks->list[end - 1].last_run - blocks->list[first].first_run) + 1;
}

/* Gives each block the weight of all that share a run with it. Each of those runs counts for an
 * average one more, since a run that has just begun will grow. */
static void weigh_runs(const hs_blocks *blocks, double *run_weights)
{
    double average = blocks->weight / runs_in(blocks, 0, blocks->count);
    for (size_t first = 0, end; first < blocks->count; first = end) {
        double weight = blocks->weights[first];
        for (end = first + 1; end < blocks->count && same_run(blocks, end - 1); end++)
            weight += blocks->weights[end];
        for (size_t b = first; b < end; b++)
            run_weights[b] = weight + average * runs_in(blocks, first, end);
    }
}

/* A border between runs is a truly independent one, and costs the whole runs on either side. */
static void join_lightest(hs_blocks *blocks)
{
    double run_weights[ROOM], least = INFINITY;
    size_t best = 0;
    weigh_runs(blocks, run_weights);
    for (size_t b = 0; b + 1 < blocks->count; b++) {
        const double *w = same_run(blocks, b) ? blocks->weights : run_weights;
        if (w[b] + w[b + 1] < least) {
            least = w[b] + w[b + 1];
            best = b;
        }
    }
    join(blocks, best);
}

/* The number of blocks that start with this run or an earlier one. */
static size_t blocks_up_to(const hs_blocks *blocks, size_t run)
{
    size_t low = 0, high = blocks->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (blocks->list[middle].first_run <= run)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Whether the run goes on in the block before position `end`. */
static bool goes_on(const hs_blocks *blocks, size_t end, size_t run)
{
    if (end == 0 || blocks->list[end - 1].last_run < run)
        return false;
    return blocks->list[end - 1].last_run > run || blocks->weights[end - 1] * ROOM < blocks->weight;
}

double *hs_blocks_add(hs_blocks *blocks, size_t run, double weight)
{
    size_t end = blocks_up_to(blocks, run);
    if (blocks->count == ROOM && !goes_on(blocks, end, run)) {
        join_lightest(blocks);
        end = blocks_up_to(blocks, run);
    }
    if (!goes_on(blocks, end, run)) {
        double *sums = hs_alloc(blocks->width, sizeof *sums);
        if (!sums)
            return NULL;
        size_t after = blocks->count++ - end;
        memmove(blocks->list + end + 1, blocks->list + end, after * sizeof(block));
        memmove(blocks->weights + end + 1, blocks->weights + end, after * sizeof(double));
        blocks->list[end] = (block){run, run, sums};
        blocks->weights[end++] = 0;
    }
    blocks->weights[end - 1] += weight;
    blocks->weight += weight;
    return blocks->list[end - 1].sums;
}

double *hs_blocks_earlier(hs_blocks *blocks, size_t run, double back)
{
    size_t b = blocks_up_to(blocks, run) - 1;
    while (b > 0 && blocks->list[b - 1].last_run == run && back >= blocks->weights[b])
        back -= blocks->weights[b--];
    return blocks->list[b].sums;
}

/* Joins the lightest pair of stretches of one run in which one is too light, if there is any. */
static bool join_too_light(hs_blocks *blocks, double least_weight)
{
    size_t best = ROOM;
    const double *w = blocks->weights;
    for (size_t b = 0; b + 1 < blocks->count; b++)
        if (same_run(blocks, b) && fmin(w[b], w[b + 1]) < least_weight &&
            (best == ROOM || w[b] + w[b + 1] < w[best] + w[best + 1]))
            best = b;
    if (best < ROOM)
        join(blocks, best);
    return best < ROOM;
}

bool hs_blocks_finish(hs_blocks *blocks, double least_weight)
{
    while (join_too_light(blocks, least_weight))
        continue;
    while (blocks->count > HS_BLOCKS)
        join_lightest(blocks);
    free(blocks->totals);
    if (!(blocks->totals = hs_alloc(blocks->width, sizeof(double))))
        return false;
    for (size_t b = 0; b < blocks->count; b++)
        for (size_t i = 0; i < blocks->width; i++)
            blocks->totals[i] += blocks->list[b].sums[i];
    return true;
}

size_t hs_blocks_count(const hs_blocks *blocks)
{
    return blocks->count;
}

const double *hs_blocks_weights(const hs_blocks *blocks)
{
    return blocks->weights;
}

const double *hs_blocks_sums(const hs_blocks *blocks, size_t b)
{
    return blocks->list[b].sums;
}

double hs_blocks_total(const hs_blocks *blocks, size_t index, size_t omit)
{
    return blocks->totals[index] - (omit < blocks->count ? blocks->list[omit].sums[index] : 0);
}
