/* Pools tables of means, in memory that does not grow with their number. Each row weighs by its
 * `origins`. The replicates of a table are turned back into sums by block, and these are joined as
 * the blocks of one long trajectory would be. A zeroed pool is empty. */
#ifndef HS_MERGE_POOL_H
#define HS_MERGE_POOL_H

#include "merge/rows.h"
#include "stats/blocks.h"

typedef struct {
    hs_rows grid;
    hs_blocks *blocks;
    size_t width, tables;
    double weight; /* of all blocks */
    /* Lags to make room for at the start, or 0. Pools that never need more get the same blocks from
     * the same weights. */
    size_t room;
} hs_pool;

void hs_pool_free(hs_pool *pool);
bool hs_pool_add(hs_pool *pool, const hs_table *table);

/* Joins blocks up to `least_weight`, as far as enough are left for errors. It may be called again
 * with a larger weight. */
bool hs_pool_finish(hs_pool *pool, double least_weight);

/* After that: the rows of the pooled table, and its columns, added to a table that was started
 * with those rows and the pool's blocks. */
size_t hs_pool_rows(const hs_pool *pool);
bool hs_pool_fill(const hs_pool *pool, hs_table *table);

#endif
