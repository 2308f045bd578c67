/* The inner loop of the structure factor: sums over particles of products of three tables. */
#ifndef HS_STRUCTURE_PRODUCT_H
#define HS_STRUCTURE_PRODUCT_H

#include "simd/isa.h"

#include <stddef.h>

enum { HS_PRODUCT_PAD = 8 };

/* sums[a][b][c] += the sum over i < count of x[i][a] y[i][b] z[i][c], for a < used. Every row is
 * `width` long, a multiple of HS_PRODUCT_PAD, and starts on a 64-byte boundary. */
typedef void hs_product_kernel(const double *x, const double *y, const double *z, size_t count,
                               size_t used, size_t width, double *sums);
HS_DECLARE_KERNEL(hs_product_kernel, hs_product);

#endif
