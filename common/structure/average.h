/* Means over the frames of a trajectory, one for each row of a result, with jackknife blocks that
 * are long against the correlation time that the data show. */
#ifndef HS_STRUCTURE_AVERAGE_H
#define HS_STRUCTURE_AVERAGE_H

#include "result/result.h"
#include "stats/blocks.h"
#include "stream/trajectory.h"

typedef struct {
    size_t rows;
    size_t stride;  /* frames from one sample to the next */
    size_t watched; /* the first so many rows, in every sample, give the correlation time */
    hs_blocks *blocks;
    double *squares;
    size_t runs;
} hs_average;

bool hs_average_init(hs_average *average, size_t rows, size_t stride, size_t watched);
void hs_average_free(hs_average *average);

/* Adds a sample of the first `count` rows. */
bool hs_average_add(hs_average *average, const hs_run *run, const double *values, size_t count);

/* Makes the result's table: the key column from `keys`, the means with their errors, and `origins`.
 * The header gets `block_time`, the length that blocks should have, for hs-merge. */
bool hs_average_table(hs_average *average, const char *key, const double *keys, const char *name,
                      hs_result *result);

#endif
