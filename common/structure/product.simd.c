#include "structure/product.h"

#if defined(__AVX512F__)
enum { LANES = 8 };
#elif defined(__AVX2__)
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));

/* HS_PRODUCT_PAD values of b and LANES values of c, summed in registers. */
static inline void add_tile(const double *x, const double *y, const double *z, size_t count,
                            size_t width, double *sums)
{
    vector tile[HS_PRODUCT_PAD] = {{0}};
    for (size_t i = 0; i < count * width; i += width) {
        vector xz = x[i] * *(const vector *)(z + i);
#pragma GCC unroll 8
        for (size_t b = 0; b < HS_PRODUCT_PAD; b++)
            tile[b] += y[i + b] * xz;
    }
#pragma GCC unroll 8
    for (size_t b = 0; b < HS_PRODUCT_PAD; b++)
        *(vector *)(sums + b * width) += tile[b];
}

void HS_KERNEL(hs_product)(const double *x, const double *y, const double *z, size_t count,
                           size_t used, size_t width, double *sums)
{
    for (size_t a = 0; a < used; a++)
        for (size_t b = 0; b < used; b += HS_PRODUCT_PAD)
            for (size_t c = 0; c < used; c += LANES)
                add_tile(x + a, y + b, z + c, count, width, sums + (a * width + b) * width + c);
}
