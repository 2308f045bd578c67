/* The slopes of the covariances of several sums of a group's members. They are measured along
 * uncorrelated directions (helfand/basis.h) and turned back, so sums that depend on each other keep
 * that exactly, and the matrix can be inverted as well as the data allow. */
#ifndef HS_HELFAND_MATRIX_H
#define HS_HELFAND_MATRIX_H

#include "helfand/analysis.h"

typedef struct {
    size_t size;
    size_t moving; /* the number of independent directions that are not at rest */
    hs_value entries[HS_MOST_MEMBERS][HS_MOST_MEMBERS];
} hs_slope_matrix;

/* For `size` sums, which replace the mix of the flux. The first entries do not depend on later
 * sums. Release it with free(); NULL on failure. */
hs_slope_matrix *hs_slope_matrix_new(hs_analysis *a, const char *name, hs_flux flux,
                                     const hs_mix *mixes, size_t size);

#endif
