/* The limit of a coefficient at zero frequency, which falls off as q grows. */
#ifndef HS_EXTRAP_FALLOFF_H
#define HS_EXTRAP_FALLOFF_H

#include "extrap/average.h"

/* What is known beforehand; NaN where nothing is. */
typedef struct {
    double density;  /* of particles */
    double coupling; /* a length: times q, the share of the value that mode coupling takes away */
} hs_falloff;

bool hs_average_falloffs(hs_points *points, hs_falloff prior, hs_limit *limit);

#endif
