/* A slow, steady drift of the pressure, as from an integrator that heats the system. It would add
 * (V / kT) <drift^2> t to the bulk viscosity at lag t, which soon outweighs the noise. */
#ifndef HS_FLUXES_TREND_H
#define HS_FLUXES_TREND_H

#include <stddef.h>

enum { HS_TREND_BLOCKS = 32 };

/* Zero it and set `length`, which no index reaches. */
typedef struct {
    size_t length;
    double counts[HS_TREND_BLOCKS], indices[HS_TREND_BLOCKS], values[HS_TREND_BLOCKS]; /* sums */
} hs_trend;

void hs_trend_add(hs_trend *trend, size_t index, double value);

/* The slope by index, if the scatter of the blocks leaves no doubt of it; else 0. */
double hs_trend_slope(const hs_trend *trend);

#endif
