/* Hard spheres by brute force: every pair is tried for every collision. It shares no code with the
 * engine. */
#ifndef HS_TESTS_TWIN_H
#define HS_TESTS_TWIN_H

#include "edmd/edmd.h"

enum { TWIN_MOST = 600 };

typedef struct {
    size_t count;
    double side, r[TWIN_MOST][3], v[TWIN_MOST][3], diameter[TWIN_MOST], mass[TWIN_MOST];
    double moments[HS_EDMD_MOMENTS];
    int64_t collisions;
} twin;

/* Makes the twin a copy of an engine, which was made from this state. */
void twin_observe(const hs_edmd *engine, const hs_edmd_state *state, twin *t);
void twin_advance(twin *t, double time);

/* The sum of the differences in all their numbers. */
double twin_difference(const twin *a, const twin *b);

/* The least distance between two spheres, over their distance at contact. */
double twin_closest(const twin *t);

#endif
