#include "merge/pool.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <string.h>

/* A block holds for each row its origins, and then a sum and a count for each mean. The lag varies
 * slowest, so that more lags only add to the end. */
static size_t row_width(const hs_pool *pool)
{
    return 1 + 2 * pool->grid.means;
}

static size_t row_start(const hs_pool *pool, size_t row, size_t lags)
{
    return (row % lags * pool->grid.labels.rows + row / lags) * row_width(pool);
}

size_t hs_pool_rows(const hs_pool *pool)
{
    return pool->grid.labels.rows * pool->grid.lags;
}

void hs_pool_free(hs_pool *pool)
{
    hs_rows_free(&pool->grid);
    hs_blocks_free(&pool->blocks);
}

static bool widen(hs_pool *pool, size_t width)
{
    HS_SCOPED(hs_blocks_free) hs_blocks *narrow = pool->blocks;
    if (!(pool->blocks = hs_blocks_new(width)) || (narrow && !hs_blocks_finish(narrow, 0)))
        return false;
    for (size_t b = 0; narrow && b < hs_blocks_count(narrow); b++) {
        double *sums = hs_blocks_add(pool->blocks, 0, hs_blocks_weights(narrow)[b]);
        if (!sums)
            return false;
        for (size_t i = 0; i < pool->width; i++)
            sums[i] += hs_blocks_sums(narrow, b)[i];
    }
    pool->width = width;
    return true;
}

/* The sum and the count of one cell in each block, `stride` apart. Origins are taken to fall on the
 * blocks by weight; what that misses of the cell's sum is spread likewise, so the mean is exact. */
static void split_cell(const hs_table *table, const hs_column *column, size_t row, double origins,
                       const double *shares, double *parts, size_t stride)
{
    double value = column->values[row], excess = 0;
    const double *replicates = column->replicates ? column->replicates + row * table->blocks : NULL;
    for (size_t b = 0; b < table->blocks; b++) {
        if (replicates && isfinite(replicates[b])) {
            excess += (value - replicates[b]) * (1 - shares[b]);
            continue;
        }
        /* Nothing is left without this block: it has all the origins. */
        parts[b * stride] = origins * value;
        parts[b * stride + 1] = origins;
        return;
    }
    for (size_t b = 0; b < table->blocks; b++) {
        double own = (value - replicates[b]) * (1 - shares[b]);
        parts[b * stride] = origins * (shares[b] * (value - excess) + own);
        parts[b * stride + 1] = origins * shares[b];
    }
}

/* Fills parts[block * pool->width + index]. */
static bool split_table(const hs_pool *pool, const hs_table *table, const double *shares,
                        double *parts)
{
    const double *origins = hs_table_find(table, "origins")->values;
    size_t lags = table->rows / pool->grid.labels.rows;
    for (size_t row = 0; row < table->rows; row++) {
        if (!(origins[row] >= 0 && isfinite(origins[row])))
            return hs_fail("row %zu has %g origins, which is no count", row + 1, origins[row]);
        double *cell = parts + row_start(pool, row, lags);
        *cell++ = origins[row];
        for (size_t c = 0; c < table->width; c++) {
            const hs_column *column = table->columns[c];
            if (pool->grid.roles[c] != HS_MEAN)
                continue;
            if (isfinite(column->values[row]))
                split_cell(table, column, row, origins[row], shares, cell, pool->width);
            cell += 2;
        }
    }
    return true;
}

bool hs_pool_add(hs_pool *pool, const hs_table *table)
{
    if (table->blocks == 0)
        return hs_fail("it has lost its blocks, the lines that start with '#'; give the file as it "
                       "was written");
    if (!hs_rows_admit(&pool->grid, table))
        return false;
    size_t width = pool->grid.labels.rows * HS_MAX(pool->grid.lags, pool->room) * row_width(pool);
    if (width > pool->width && !widen(pool, width))
        return false;

    HS_AUTO double *parts = hs_alloc(table->blocks, width * sizeof *parts);
    HS_AUTO double *shares = hs_alloc(table->blocks, sizeof *shares);
    if (!parts || !shares)
        return false;
    double weight = 0;
    for (size_t b = 0; b < table->blocks; b++)
        weight += table->weights[b];
    for (size_t b = 0; b < table->blocks; b++)
        shares[b] = table->weights[b] / weight;
    if (!split_table(pool, table, shares, parts))
        return false;
    for (size_t b = 0; b < table->blocks; b++) {
        double *sums = hs_blocks_add(pool->blocks, pool->tables, table->weights[b]);
        if (!sums)
            return false;
        for (size_t i = 0; i < width; i++)
            sums[i] += parts[b * width + i];
    }
    pool->tables++;
    pool->weight += weight;
    return true;
}

bool hs_pool_finish(hs_pool *pool, double least_weight)
{
    return hs_blocks_finish(pool->blocks, fmin(least_weight, pool->weight / (2 * HS_FEW_BLOCKS)));
}

static void fill_cell(const hs_pool *pool, size_t index, hs_table *table, hs_column *column,
                      size_t row)
{
    double all = hs_blocks_total(pool->blocks, index + 1, table->blocks);
    for (size_t sample = 0; sample <= table->blocks; sample++) {
        double count = hs_blocks_total(pool->blocks, index + 1, sample);
        double sum = hs_blocks_total(pool->blocks, index, sample);
        hs_table_put(table, column, row, sample, count > 1e-12 * all ? sum / count : NAN);
    }
}

bool hs_pool_fill(const hs_pool *pool, hs_table *table)
{
    if (!hs_rows_lay_out(&pool->grid, table))
        return false;
    double *origins = hs_table_find(table, "origins")->values;
    for (size_t row = 0; row < table->rows; row++) {
        size_t index = row_start(pool, row, pool->grid.lags);
        origins[row] = hs_blocks_total(pool->blocks, index++, table->blocks);
        for (size_t c = 0; c < table->width; c++)
            if (pool->grid.roles[c] == HS_MEAN) {
                fill_cell(pool, index, table, table->columns[c], row);
                index += 2;
            }
    }
    hs_table_set_errors(table);
    return true;
}
