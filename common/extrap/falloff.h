/* The limit of a coefficient at zero frequency, which falls off as q grows. */
#ifndef HS_EXTRAP_FALLOFF_H
#define HS_EXTRAP_FALLOFF_H

#include "extrap/average.h"

/* The share of a coefficient that mode coupling takes away at q = 2 pi n^(1/3), if it is a term in
 * |q|; a box takes about as much times N^(-1/3). `eta` is NaN but for a viscosity. */
double hs_coupling_share(const hs_header *header, double eta);

/* What is known beforehand. */
typedef struct {
    double density;  /* of particles, or NaN */
    double coupling; /* from hs_coupling_share() */
} hs_falloff;

bool hs_average_falloffs(hs_points *points, hs_falloff prior, hs_limit *limit);

#endif
