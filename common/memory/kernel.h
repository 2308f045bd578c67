/* The memory of some slow modes. Their correlation matrix C, which starts as the unit matrix, obeys
 *
 *     C(n) + B(1) C(n - 1) + ... + B(n) C(0) = 0
 *
 * at every lag n, and that defines the kernel B. It dies out as the stress or the heat flux does,
 * long before C. So it can be cut off early, where there is little noise, and still give the
 * integral of C over all time. Times are in frames. */
#ifndef HS_MEMORY_KERNEL_H
#define HS_MEMORY_KERNEL_H

#include "memory/matrix.h"

#include <fftw3.h>
#include <gsl/gsl_integration.h>
#include <stdbool.h>

typedef struct {
    int size;
    size_t lags, length; /* of the series, and of their transforms */
    double *series, *radii;
    double complex *values;
    fftw_plan forward, backward;
    gsl_integration_glfixed_table *nodes;
    hs_matrix step, rate; /* minus the logarithm of C(1); and the decay that sets in at once */
} hs_kernel;

/* For 1 or 3 modes, and the lags 0 to `lags` - 1, which are at least four. */
bool hs_kernel_init(hs_kernel *kernel, int size, size_t lags);
void hs_kernel_free(hs_kernel *kernel);

/* Where to put the correlation of mode a with the earlier mode b. */
double *hs_kernel_series(const hs_kernel *kernel, int a, int b);

/* Replaces the correlations by the kernel. */
void hs_kernel_solve(hs_kernel *kernel);

/* The integral of C(t) exp(-z t) from 0 on, for a kernel that counts in full up to half the lag
 * `last`, and fades from there to that lag. It is exact for modes without memory. */
hs_matrix hs_kernel_integral(const hs_kernel *kernel, size_t last, double complex z);

#endif
