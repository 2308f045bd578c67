/* A tensor of a cubic crystal, elastic or viscous, has three constants: 11, 12 and 44. A wave along
 * 1,0,0, 1,1,0 or 1,1,1 measures a sum of them, and seven such branches differ. */
#ifndef HS_CRYSTAL_CUBIC_H
#define HS_CRYSTAL_CUBIC_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_CUBIC_CONSTANTS = 3, HS_MOST_BRANCHES = 64 };

typedef struct {
    double shares[HS_CUBIC_CONSTANTS];
    double value, error, noise; /* `noise` is the statistical part of the error, or NaN */
    bool longitudinal;
} hs_cubic_branch;

/* The share of each constant in a branch; polarization 0 is longitudinal. False along any other
 * direction, where waves are not purely longitudinal or transverse. */
bool hs_cubic_shares(const int along[3], int polarization, double shares[HS_CUBIC_CONSTANTS]);

typedef struct {
    double value, error, noise;
    double chi2, chance; /* for each degree of freedom, and that of a larger one; NaN with none */
} hs_cubic_sum;

/* Fits the constants to the branches by least squares, and gives their sum with the `wanted`
 * shares. False if the branches do not fix it. */
bool hs_cubic_fit(const hs_cubic_branch *branches, size_t count,
                  const double wanted[HS_CUBIC_CONSTANTS], hs_cubic_sum *sum);

#endif
