#include "helfand/walk.h"

#include "base/memory.h"

#include <string.h>

enum { LEVELS = 25 };

/* Level l is a ring of the last `depth` points whose numbers are multiples of 2^l. */
struct hs_walk {
    size_t width, depth, points, levels;
    double *rings[LEVELS];
};

size_t hs_lag(size_t index)
{
    size_t place = index + 1;
    return place < 4 ? place : (4 + place % 4) << (place / 4 - 1);
}

size_t hs_lag_index(double frames)
{
    size_t index = 0;
    while (index < HS_LAGS && (double)hs_lag(index) < frames)
        index++;
    return index;
}

hs_walk *hs_walk_new(size_t width, size_t depth)
{
    hs_walk *walk = hs_alloc(1, sizeof *walk);
    if (walk)
        *walk = (hs_walk){.width = width, .depth = depth};
    return walk;
}

void hs_walk_free(hs_walk **walk)
{
    for (size_t level = 0; *walk && level < (*walk)->levels; level++)
        free((*walk)->rings[level]);
    hs_release(walk);
}

static double *slot(const hs_walk *walk, size_t level, size_t point)
{
    return walk->rings[level] + ((point >> level) & (walk->depth - 1)) * walk->width;
}

/* Starts the next level from the one below, just before that one wraps round. */
static bool grow(hs_walk *walk)
{
    size_t level = walk->levels;
    if (level == LEVELS || (level && walk->points < walk->depth << (level - 1)))
        return true;
    if (!(walk->rings[level] = hs_alloc(walk->depth * walk->width, sizeof(double))))
        return false;
    walk->levels++;
    for (size_t point = 0; level && point < walk->points; point += (size_t)1 << level)
        memcpy(slot(walk, level, point), slot(walk, level - 1, point),
               walk->width * sizeof(double));
    return true;
}

int hs_walk_add(hs_walk *walk, const double *point, hs_step steps[HS_LAGS])
{
    if (!grow(walk))
        return -1;
    size_t now = walk->points++, index = 0;
    for (size_t level = 0; level < walk->levels && now % ((size_t)1 << level) == 0; level++) {
        memcpy(slot(walk, level, now), point, walk->width * sizeof *point);
        size_t end = HS_MIN(walk->depth << level, now + 1);
        for (; index < HS_LAGS && hs_lag(index) < end; index++)
            steps[index] = (hs_step){index, (double)((size_t)1 << level),
                                     slot(walk, level, now - hs_lag(index))};
    }
    return (int)index;
}
