/* The vector loop behind corr/modes.h. exp(i q . r) is a product of three one-dimensional powers,
 * which are tabulated for a tile of particles that fits the first-level cache. */
#ifndef HS_CORR_MODES_KERNEL_H
#define HS_CORR_MODES_KERNEL_H

#include "simd/isa.h"

#include <stddef.h>

enum { HS_TILE = 256, HS_MOST_LANES = 16 };
enum { HS_MODE_PARTS = 8 }; /* real and imaginary part of the density and of three currents */

/* Particles past the end of the frame have a weight and velocity of zero. */
typedef struct {
    _Alignas(64) float position[3][HS_TILE];
    float velocity[3][HS_TILE];
    float weight[HS_TILE];
    float dual[3][3];
    size_t count;
} hs_tile;

typedef struct {
    int (*waves)[3]; /* sorted, so that neighbours share their first two numbers */
    size_t count;
    int most;      /* the largest |n| */
    float *powers; /* room for 3 axes x (most + 1) x 3 rows of HS_TILE, aligned */
    float *lanes;  /* room for count x HS_MODE_PARTS x HS_MOST_LANES, aligned */
} hs_mode_work;

typedef struct {
    void (*add)(const hs_mode_work *work, const hs_tile *tile, bool first);
    void (*total)(const hs_mode_work *work, float *sums); /* [wave][HS_MODE_PARTS] */
} hs_mode_kernel;

HS_DECLARE_KERNEL(const hs_mode_kernel, hs_modes_kernel);

#endif
