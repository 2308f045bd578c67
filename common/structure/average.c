#include "structure/average.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <string.h>

/* A block of this many correlation times leaves an error low by about 5%. */
enum { BLOCK_LENGTH = 10 };

/* A block holds the sum of each row, then the count of each. */
bool hs_average_init(hs_average *average, size_t rows, size_t stride, size_t watched)
{
    *average = (hs_average){.rows = rows, .stride = stride, .watched = watched};
    average->blocks = hs_blocks_new(2 * rows);
    average->squares = hs_alloc(watched, sizeof(double));
    return average->blocks && average->squares;
}

void hs_average_free(hs_average *average)
{
    hs_blocks_free(&average->blocks);
    hs_release(&average->squares);
}

bool hs_average_add(hs_average *average, const hs_run *run, const double *values, size_t count)
{
    double *sums = hs_blocks_add(average->blocks, run->number, (double)average->stride);
    if (!sums)
        return false;
    for (size_t row = 0; row < count; row++) {
        sums[row] += values[row];
        sums[average->rows + row]++;
    }
    for (size_t row = 0; row < average->watched; row++)
        average->squares[row] += values[row] * values[row];
    average->runs = HS_MAX(average->runs, run->number + 1);
    return true;
}

static double samples(const hs_average *average, size_t row, size_t omit)
{
    return hs_blocks_total(average->blocks, average->rows + row, omit);
}

static double mean(const hs_average *average, size_t row, size_t omit)
{
    double count = samples(average, row, omit);
    return count > 0 ? hs_blocks_total(average->blocks, row, omit) / count : NAN;
}

/* The frames that count as one independent sample: the variance of the mean by the present blocks,
 * over what independent samples would give. */
static double correlation_frames(const hs_average *average)
{
    size_t blocks = hs_blocks_count(average->blocks);
    double sum = 0, terms = 0, replicates[HS_BLOCKS];
    for (size_t row = 0; row < average->watched; row++) {
        for (size_t b = 0; b < blocks; b++)
            replicates[b] = mean(average, row, b);
        double error = hs_jackknife_error(replicates, hs_blocks_weights(average->blocks), blocks);
        double count = samples(average, row, blocks), value = mean(average, row, blocks);
        double variance = average->squares[row] / count - value * value;
        if (variance > 1e-10 * value * value && !isnan(error)) {
            sum += error * error * count / variance;
            terms++;
        }
    }
    return terms > 0 ? (double)average->stride * sum / terms : 0;
}

/* Longer blocks show more of the correlation, so this repeats until they are long enough. */
static bool choose_blocks(hs_average *average, hs_header *header)
{
    if (!hs_blocks_finish(average->blocks, 0))
        return false;
    double frames = samples(average, 0, hs_blocks_count(average->blocks)) * (double)average->stride;
    double longest = frames / (2 * HS_FEW_BLOCKS), least = 0, wanted;
    while ((wanted = BLOCK_LENGTH * correlation_frames(average)) > least && least < longest) {
        least = fmin(wanted, longest);
        if (!hs_blocks_finish(average->blocks, least))
            return false;
    }
    size_t blocks = hs_blocks_count(average->blocks);
    if (blocks < 2)
        hs_note("one frame gives no errors; give a longer trajectory");
    else if (blocks > average->runs && wanted > frames / (double)blocks * 2)
        hs_note("the trajectory holds only about %.0f independent samples, so the errors may be "
                "too small; run %.0f times as long, or give --runs %d to hs-sim",
                frames * BLOCK_LENGTH / wanted, ceil(wanted / longest), 2 * HS_FEW_BLOCKS);
    else if (blocks < HS_FEW_BLOCKS)
        hs_note("the errors come from %zu blocks only; run longer", blocks);
    double time = ceil(wanted) * hs_header_number(header, "dt");
    return !(time > 0) || hs_header_set_number(header, "block_time", time);
}

bool hs_average_table(hs_average *average, const char *key, const double *keys, const char *name,
                      hs_result *result)
{
    hs_table *table = &result->table;
    if (!choose_blocks(average, &result->header))
        return false;
    size_t blocks = hs_blocks_count(average->blocks);
    hs_column *place, *value, *origins;
    if (!hs_table_init(table, average->rows, blocks, hs_blocks_weights(average->blocks)) ||
        !(place = hs_table_add_key(table, key)) || !(value = hs_table_add_measured(table, name)) ||
        !(origins = hs_table_add_number(table, "origins")))
        return false;
    memcpy(place->values, keys, average->rows * sizeof *keys);
    for (size_t row = 0; row < average->rows; row++) {
        origins->values[row] = samples(average, row, blocks);
        for (size_t sample = 0; sample <= blocks; sample++)
            hs_table_put(table, value, row, sample, mean(average, row, sample));
    }
    hs_table_set_errors(table);
    return true;
}
