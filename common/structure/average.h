/* Means over the frames of a trajectory, for each row of a result a total and its partials, with
 * jackknife blocks that are long against the correlation time that the data show. */
#ifndef HS_STRUCTURE_AVERAGE_H
#define HS_STRUCTURE_AVERAGE_H

#include "result/result.h"
#include "stats/blocks.h"
#include "stream/trajectory.h"
#include "structure/partials.h"

typedef struct {
    const hs_partials *partials;
    size_t rows, width; /* the numbers in a row: the total, and one for each pair */
    size_t stride;      /* frames from one sample to the next */
    size_t watched;     /* the first so many rows give the correlation time */
    hs_blocks *blocks;
    double *squares;
    size_t runs;
} hs_average;

/* The partials are borrowed. */
bool hs_average_init(hs_average *average, const hs_partials *partials, size_t rows, size_t stride,
                     size_t watched);
void hs_average_free(hs_average *average);

/* Adds a sample of the first `count` rows: values[row * width + column]. */
bool hs_average_add(hs_average *average, const hs_run *run, const double *values, size_t count);

/* Makes the result's table: the key column from `keys`, the means with their errors, and `origins`.
 * The header gets `block_time`, the length that blocks should have, for hs-merge. */
bool hs_average_table(hs_average *average, const char *key, const double *keys, const char *name,
                      hs_result *result);

/* Adds the columns of the pairs to that table. */
bool hs_average_partials(const hs_average *average, char letter, hs_table *table);

#endif
