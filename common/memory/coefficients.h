/* The transport coefficients at each q and zero frequency, from the memory of the modes. */
#ifndef HS_MEMORY_COEFFICIENTS_H
#define HS_MEMORY_COEFFICIENTS_H

#include "result/result.h"

typedef struct {
    double lag; /* where the kernels end, or NaN to find their plateaus */
    bool curve;
} hs_memory_options;

/* Makes a result of kind "memory", or with `curve` of kind "memory-curve". hs-memory(1) lists
 * their columns. */
bool hs_memory_coefficients(const hs_result *spectrum, hs_memory_options options,
                            hs_result *result);

#endif
