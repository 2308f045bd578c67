/* The vector loop behind corr/modes.h, as a product of real matrices.
 *
 * Along each axis the harmonics of a position s are 1, cos 2 pi s, sin 2 pi s, cos 4 pi s and so
 * on. The kernel sums products of three, one from each axis. Eight such sums make the four waves
 * (h, +-k, +-l), so a wave costs two multiply-adds a particle for each quantity. */
#ifndef HS_CORR_MODES_KERNEL_H
#define HS_CORR_MODES_KERNEL_H

#include "simd/isa.h"

#include <stddef.h>

enum { HS_TILE = 256, HS_MOST_LANES = 16 };
enum { HS_AMOUNTS = 4 }; /* what a particle carries in a pass, such as 1 and its momentum */
enum { HS_BUNDLE = 3 };  /* rods that are summed at once, in 12 registers */

/* As many particles as fit the first-level cache. Those past the count carry nothing. */
typedef struct {
    _Alignas(64) float position[3][HS_TILE];
    float amount[HS_AMOUNTS][HS_TILE];
    float dual[3][3];
    size_t count;
} hs_tile;

/* The products of one harmonic of x, one of y, and each of the first `length` of z. */
typedef struct {
    int x, y, length;
} hs_rod;

typedef struct {
    hs_rod *rods; /* longest first, in whole bundles; each is summed as far as its bundle's first */
    size_t rod_count, product_count;
    int harmonics[3];
    float *tables[3]; /* room for harmonics x HS_TILE, and HS_AMOUNTS times that for z; aligned */
    float *sums;      /* room for (product_count + 1) x HS_MOST_LANES, aligned */
} hs_mode_work;

typedef struct {
    void (*add)(const hs_mode_work *work, const hs_tile *tile, bool first);
    /* Leaves the sums as [bundle][harmonic of z][rod][amount]. */
    void (*total)(const hs_mode_work *work);
} hs_mode_kernel;

HS_DECLARE_KERNEL(const hs_mode_kernel, hs_modes_kernel);

#endif
