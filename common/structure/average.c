#include "structure/average.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <string.h>

/* A block of this many correlation times leaves an error low by about 5%. */
enum { BLOCK_LENGTH = 10 };

/* A block holds the sum of each cell, then the count of each row. */
bool hs_average_init(hs_average *average, const hs_partials *partials, size_t rows, size_t stride,
                     size_t watched)
{
    size_t width = 1 + partials->pairs;
    *average = (hs_average){partials, rows, width, .stride = stride, .watched = watched};
    if ((double)rows * (double)(width * (HS_BLOCKS + 2)) > HS_MAX_CELLS)
        return hs_fail("%zu rows for %zu pairs of species are over the limit of a table; ask for "
                       "fewer rows",
                       rows, partials->pairs);
    average->blocks = hs_blocks_new((width + 1) * rows);
    average->squares = hs_alloc(watched * width, sizeof(double));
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
    size_t width = average->width;
    for (size_t cell = 0; cell < count * width; cell++)
        sums[cell] += values[cell];
    for (size_t row = 0; row < count; row++)
        sums[average->rows * width + row]++;
    for (size_t cell = 0; cell < HS_MIN(average->watched, count) * width; cell++)
        average->squares[cell] += values[cell] * values[cell];
    average->runs = HS_MAX(average->runs, run->number + 1);
    return true;
}

static double samples(const hs_average *average, size_t row, size_t omit)
{
    return hs_blocks_total(average->blocks, average->rows * average->width + row, omit);
}

static double mean(const hs_average *average, size_t cell, size_t omit)
{
    double count = samples(average, cell / average->width, omit);
    return count > 0 ? hs_blocks_total(average->blocks, cell, omit) / count : NAN;
}

/* The frames that count as one independent sample: the variance of the mean by the present blocks,
 * over what independent samples would give. */
static double correlation_frames(const hs_average *average)
{
    size_t blocks = hs_blocks_count(average->blocks);
    double sum = 0, terms = 0, replicates[HS_BLOCKS];
    for (size_t cell = 0; cell < average->watched * average->width; cell++) {
        for (size_t b = 0; b < blocks; b++)
            replicates[b] = mean(average, cell, b);
        double error = hs_jackknife_error(replicates, hs_blocks_weights(average->blocks), blocks);
        double count = samples(average, cell / average->width, blocks),
               value = mean(average, cell, blocks);
        double variance = average->squares[cell] / count - value * value;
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

static bool add_means(const hs_average *average, size_t index, const char *name, hs_table *table)
{
    hs_column *column = hs_table_add_measured(table, name);
    for (size_t row = 0; column && row < average->rows; row++)
        for (size_t sample = 0; sample <= table->blocks; sample++)
            hs_table_put(table, column, row, sample,
                         mean(average, row * average->width + index, sample));
    return column;
}

bool hs_average_table(hs_average *average, const char *key, const double *keys, const char *name,
                      hs_result *result)
{
    hs_table *table = &result->table;
    if (!choose_blocks(average, &result->header))
        return false;
    size_t blocks = hs_blocks_count(average->blocks);
    hs_column *place, *origins;
    if (!hs_table_init(table, average->rows, blocks, hs_blocks_weights(average->blocks)) ||
        !(place = hs_table_add_key(table, key)) || !add_means(average, 0, name, table) ||
        !(origins = hs_table_add_number(table, "origins")))
        return false;
    memcpy(place->values, keys, average->rows * sizeof *keys);
    for (size_t row = 0; row < average->rows; row++)
        origins->values[row] = samples(average, row, blocks);
    hs_table_set_errors(table);
    return true;
}

bool hs_average_partials(const hs_average *average, char letter, hs_table *table)
{
    hs_word name;
    for (size_t pair = 0; pair < average->partials->pairs; pair++)
        if (!hs_pair_name(&name, letter, &average->partials->composition, pair) ||
            !add_means(average, 1 + pair, name.text, table))
            return false;
    hs_table_set_errors(table);
    return true;
}
