/* The self part of F: Fs(q, t), the mean over particles and over the vectors of a shell of
 * cos(q . (r(t) - r(0))). Its sums ride in the blocks of the collective correlations. */
#ifndef HS_CORR_SELF_H
#define HS_CORR_SELF_H

#include "corr/shells.h"
#include "stats/blocks.h"

typedef struct hs_self hs_self;

/* `every` is the number of frames between time origins, or 0 to choose it. The pointers are
 * borrowed. */
hs_self *hs_self_new(const hs_shells *shells, const hs_cell *cell, const hs_system *system,
                     size_t max_lag, size_t every);
void hs_self_free(hs_self **self);

/* How many sums it needs, and the adding of a frame to them. */
size_t hs_self_width(const hs_self *self);
bool hs_self_add(hs_self *self, const hs_run *run, const hs_frame *frame, double *sums);

/* Fs without block `omit`, from blocks that start with those sums. NaN if no origin reaches. */
double hs_self_mean(const hs_self *self, const hs_blocks *blocks, size_t shell, size_t lag,
                    size_t omit);

#endif
