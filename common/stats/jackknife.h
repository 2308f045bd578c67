/* The jackknife over blocks of unequal weight (Busing, Meijer and van der Leeden, Stat. Comput. 9,
 * 3, 1999). Replicate b is the estimate made without block b. */
#ifndef HS_STATS_JACKKNIFE_H
#define HS_STATS_JACKKNIFE_H

#include <stddef.h>

/* With fewer blocks than this, an error is itself too uncertain to quote without a warning. */
enum { HS_FEW_BLOCKS = 8 };

/* One standard error. NaN if there are fewer than two blocks, or a replicate is NaN. */
double hs_jackknife_error(const double *replicates, const double *weights, size_t blocks);
double hs_jackknife_covariance(const double *a, const double *b, const double *weights,
                               size_t blocks);

/* For an estimate that is a weighted mean: the value of one block alone, from the whole `value`,
 * the replicate without that block, and the block's share of the total weight. */
double hs_jackknife_block_value(double value, double replicate, double share);

#endif
