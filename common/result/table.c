#include "result/table.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

bool hs_table_init(hs_table *table, size_t rows, size_t blocks, const double *weights)
{
    if (rows > HS_MAX_CELLS)
        return hs_fail("a table of %zu rows is over the limit of %d", rows, HS_MAX_CELLS);
    *table = (hs_table){.name = table->name, .rows = rows};
    return hs_table_set_blocks(table, blocks, weights);
}

bool hs_table_set_blocks(hs_table *table, size_t blocks, const double *weights)
{
    if (table->blocks > 0)
        return hs_fail("a table has two lists of blocks");
    if (blocks > HS_MAX_BLOCKS)
        return hs_fail("%zu blocks are over the limit of %d", blocks, HS_MAX_BLOCKS);
    free(table->weights);
    if (!(table->weights = hs_alloc(blocks, sizeof(double))))
        return false;
    for (size_t b = 0; b < blocks; b++) {
        if (!(weights[b] > 0 && isfinite(weights[b])))
            return hs_fail("the weight of block %zu is %g", b + 1, weights[b]);
        table->weights[b] = weights[b];
    }
    table->blocks = blocks;
    return true;
}

void hs_table_free(hs_table *table)
{
    for (size_t c = 0; c < table->width; c++) {
        free(table->columns[c]->values);
        free(table->columns[c]->words);
        free(table->columns[c]->replicates);
        free(table->columns[c]);
    }
    free(table->columns);
    free(table->weights);
    *table = (hs_table){0};
}

static bool count_cells(hs_table *table, size_t cells)
{
    table->cells += cells;
    return table->cells <= HS_MAX_CELLS ||
           hs_fail("the table is over the limit of %d values, those of its blocks included",
                   HS_MAX_CELLS);
}

static double *unknowns(hs_table *table, size_t count)
{
    double *values = count_cells(table, count) ? hs_alloc(count, sizeof *values) : NULL;
    for (size_t i = 0; values && i < count; i++)
        values[i] = NAN;
    return values;
}

static hs_column *add_column(hs_table *table, const char *name)
{
    hs_column *column = hs_alloc(1, sizeof *column);
    if (!column || !hs_word_set(&column->name, name) ||
        !hs_reserve(&table->columns, &table->capacity, table->width + 1, sizeof(hs_column *))) {
        free(column);
        return NULL;
    }
    return table->columns[table->width++] = column;
}

hs_column *hs_table_add_number(hs_table *table, const char *name)
{
    hs_column *column = add_column(table, name);
    return column && (column->values = unknowns(table, table->rows)) ? column : NULL;
}

hs_column *hs_table_add_key(hs_table *table, const char *name)
{
    hs_column *column = hs_table_add_number(table, name);
    if (column)
        column->key = true;
    return column;
}

bool hs_table_add_replicates(hs_table *table, hs_column *column)
{
    return column->replicates ||
           (column->replicates = unknowns(table, table->rows * table->blocks));
}

hs_column *hs_table_add_measured(hs_table *table, const char *name)
{
    HS_AUTO char *error = hs_format("%s_err", name);
    hs_column *column = error ? hs_table_add_number(table, name) : NULL;
    if (!column || !(column->error = hs_table_add_number(table, error)))
        return NULL;
    return table->blocks == 0 || hs_table_add_replicates(table, column) ? column : NULL;
}

hs_column *hs_table_add_words(hs_table *table, const char *name)
{
    hs_column *column = add_column(table, name);
    if (!column || !count_cells(table, table->rows * (sizeof(hs_word) / sizeof(double))) ||
        !(column->words = hs_alloc(table->rows, sizeof(hs_word))))
        return NULL;
    for (size_t row = 0; row < table->rows; row++)
        column->words[row].text[0] = '-';
    return column;
}

/* The column of that very name; or else, in a plain table, the only one in another letter case. */
static hs_column *find(const hs_table *table, const char *name)
{
    hs_column *similar = NULL;
    size_t similars = 0;
    for (size_t c = 0; c < table->width; c++) {
        hs_column *column = table->columns[c];
        if (strcmp(column->name.text, name) == 0)
            return column;
        if (table->any_case && strcasecmp(column->name.text, name) == 0) {
            similar = column;
            similars++;
        }
    }
    return similars == 1 ? similar : NULL;
}

hs_column *hs_table_find(const hs_table *table, const char *name)
{
    hs_column *column = find(table, name);
    return column && column->values ? column : NULL;
}

hs_column *hs_table_find_words(const hs_table *table, const char *name)
{
    hs_column *column = find(table, name);
    return column && column->words ? column : NULL;
}

hs_column *hs_table_need(const hs_table *table, const char *name)
{
    hs_column *column = find(table, name);
    if (column && column->values)
        return column;
    char names[200] = "";
    for (size_t c = 0, at = 0; c < table->width && at < sizeof names; c++)
        at += (size_t)snprintf(names + at, sizeof names - at, " %s", table->columns[c]->name.text);
    if (column)
        hs_set_error("the column '%s' starts with '%s', which is not a number", name,
                     table->rows > 0 ? column->words[0].text : "");
    else
        hs_set_error("the table has no column '%s'; its columns are:%s", name, names);
    return NULL;
}

double hs_table_get(const hs_table *table, const hs_column *column, size_t row, size_t sample)
{
    if (sample >= table->blocks)
        return column->values[row];
    return column->replicates ? column->replicates[row * table->blocks + sample] : NAN;
}

void hs_table_put(const hs_table *table, hs_column *column, size_t row, size_t sample, double value)
{
    if (sample >= table->blocks)
        column->values[row] = value;
    else if (column->replicates)
        column->replicates[row * table->blocks + sample] = value;
}

bool hs_table_has_replicates(const hs_table *table, const hs_column *column, size_t row)
{
    if (!column->replicates || table->blocks < 2)
        return false;
    for (size_t b = 0; b < table->blocks; b++)
        if (!isfinite(column->replicates[row * table->blocks + b]))
            return false;
    return true;
}

const char *hs_table_why_no_errors(const hs_table *table)
{
    if (table->blocks == 0)
        return "the input holds no block data, as a plain table does not; keep the '#' lines";
    if (table->blocks > 1 && table->edited)
        return "a filter changed values, and the block data no longer describe them";
    return "the run is too short for independent blocks, or an earlier filter changed values; run "
           "longer, or make more runs";
}

void hs_table_set_errors(hs_table *table)
{
    for (size_t c = 0; c < table->width; c++) {
        hs_column *column = table->columns[c];
        for (size_t row = 0; column->error && row < table->rows; row++)
            if (hs_table_has_replicates(table, column, row))
                column->error->values[row] = hs_jackknife_error(
                    column->replicates + row * table->blocks, table->weights, table->blocks);
    }
}
