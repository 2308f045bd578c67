/* The recent history of a random walk in many dimensions, from which come its steps over a fixed
 * grid of lags: 1 to 8 frames, then four lags to each doubling (10, 12, 14, 16, 20, ...). Old
 * points are kept ever more thinly, so memory and work are bounded whatever the length. */
#ifndef HS_HELFAND_WALK_H
#define HS_HELFAND_WALK_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_LAGS = 100 }; /* up to 2^26 frames */

/* Lag number `index`, in frames. */
size_t hs_lag(size_t index);

/* The index of the first lag of at least `frames`, or HS_LAGS. */
size_t hs_lag_index(double frames);

typedef struct hs_walk hs_walk;

/* Points have `width` coordinates. `depth` is a power of two, at least 8. A lag under `depth`
 * starts from every point; a longer one from at least depth / 2 points within its own length. */
hs_walk *hs_walk_new(size_t width, size_t depth);
void hs_walk_free(hs_walk **walk);

typedef struct {
    size_t lag;         /* an index */
    double origins;     /* how many points this origin stands for */
    const double *from; /* lasts until the next point is added */
} hs_step;

/* Adds a point, and lists the steps that end on it. Returns their number, or -1. */
int hs_walk_add(hs_walk *walk, const double *point, hs_step steps[HS_LAGS]);

#endif
