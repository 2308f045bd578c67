/* A result as the records that hs-stream(5) describes. */
#include "base/memory.h"
#include "io/number.h"
#include "result/result.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* A replicate is kept as its distance from the value, which needs few digits. */
enum { VALUE_DIGITS = 12, SHIFT_DIGITS = 6 };

static double kept(const hs_table *table, double value, int digits)
{
    return table->precise ? value : hs_round_digits(value, digits);
}

static bool write_cells(hs_writer *writer, const hs_table *table, const char *name, bool visible)
{
    HS_AUTO hs_field *fields = hs_alloc(table->width, sizeof *fields);
    HS_AUTO double *rounded = hs_alloc(table->width * table->rows, sizeof *rounded);
    if (!fields || !rounded)
        return false;
    for (size_t c = 0; c < table->width; c++) {
        const hs_column *column = table->columns[c];
        double *values = rounded + c * table->rows;
        for (size_t row = 0; column->values && row < table->rows; row++)
            values[row] = kept(table, column->values[row], VALUE_DIGITS);
        fields[c] = (hs_field){column->name.text, HS_F64, visible, table->rows, values};
        if (column->words)
            fields[c] = (hs_field){column->name.text, HS_WORD, visible, table->rows, column->words};
    }
    return hs_writer_record(writer, &(hs_record){name, fields, table->width});
}

static bool write_blocks(hs_writer *writer, const hs_table *table)
{
    HS_AUTO hs_word *keys = hs_alloc(table->width, sizeof *keys);
    if (!keys)
        return false;
    size_t count = 0;
    for (size_t c = 0; c < table->width; c++)
        if (table->columns[c]->key)
            keys[count++] = table->columns[c]->name;
    hs_field fields[] = {{"keys", HS_WORD, false, count, keys},
                         {"weights", HS_F64, false, table->blocks, table->weights}};
    return hs_writer_record(writer, &(hs_record){"blocks", fields, HS_COUNT(fields)});
}

static bool write_replicates(hs_writer *writer, const hs_table *table, const hs_column *column)
{
    size_t count = table->rows * table->blocks;
    HS_AUTO double *shifts = hs_alloc(count, sizeof *shifts);
    if (!shifts)
        return false;
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        double shift = column->replicates[i] - column->values[i / table->blocks];
        shifts[i] = kept(table, shift, SHIFT_DIGITS);
        any |= !isnan(shift);
    }
    hs_field field = {column->name.text, HS_F64, false, count, shifts};
    return !any || hs_writer_record(writer, &(hs_record){"replicates", &field, 1});
}

/* A table that the text form keeps on '#' lines. */
static bool write_hidden(hs_writer *writer, const hs_table *table, const char *name)
{
    if (!write_cells(writer, table, name, false) || !write_blocks(writer, table))
        return false;
    for (size_t c = 0; c < table->width; c++)
        if (table->columns[c]->replicates && !write_replicates(writer, table, table->columns[c]))
            return false;
    return true;
}

static bool write_origin(hs_writer *writer, const hs_origin *origin)
{
    size_t count = origin->count;
    HS_AUTO int64_t *ids = hs_alloc(count, sizeof *ids);
    HS_AUTO double *times = hs_alloc(count, 2 * sizeof *times);
    if (!ids || !times)
        return false;
    for (size_t i = 0; i < count; i++) {
        ids[i] = origin->spans[i].run_id;
        times[i] = origin->spans[i].first;
        times[count + i] = origin->spans[i].last;
    }
    hs_field fields[] = {{"run_id", HS_I64, false, count, ids},
                         {"first", HS_F64, false, count, times},
                         {"last", HS_F64, false, count, times + count}};
    return count == 0 || hs_writer_record(writer, &(hs_record){"origin", fields, HS_COUNT(fields)});
}

/* Only a number of particles means something by infinity. Elsewhere the arithmetic overflowed. */
static bool check_range(const hs_table *table)
{
    for (size_t c = 0; c < table->width; c++) {
        const hs_column *column = table->columns[c];
        if (!column->values || strcmp(column->name.text, "particles") == 0)
            continue;
        for (size_t row = 0; row < table->rows; row++)
            if (isinf(column->values[row]))
                return hs_fail("%s overflows in row %zu of the result; the input holds a number "
                               "far too large or too small: check its values and units",
                               column->name.text, row + 1);
    }
    return true;
}

bool hs_result_write(const hs_result *result, const char *command, const hs_output *output)
{
    if (!check_range(&result->table))
        return false;
    if (!output->text && !output->binary && !output->gzip && isatty(output->fd))
        return hs_result_display(result, output);
    HS_SCOPED(hs_header_free) hs_header header = {0};
    if (!hs_header_copy(&header, &result->header) ||
        (command && !hs_header_set(&header, "command", command)))
        return false;
    HS_SCOPED(hs_writer_close) hs_writer *writer = hs_writer_open(output, &header);
    if (!writer || !write_cells(writer, &result->table, "table", true) ||
        !write_hidden(writer, &result->table, "copy"))
        return false;
    for (size_t i = 0; i < result->annex_count; i++) {
        HS_AUTO char *name = hs_format(HS_ANNEX_PREFIX "%s", result->annexes[i]->name.text);
        if (!name || !write_hidden(writer, result->annexes[i], name))
            return false;
    }
    return write_origin(writer, &result->origin) && hs_writer_end(writer, HS_COMPLETE);
}

bool hs_result_write_annex(const hs_result *result, const hs_table *annex, const char *kind,
                           const char *command, const hs_output *output)
{
    hs_result view = {.origin = result->origin, .table = *annex};
    bool ok = hs_result_inherit(&view, &result->header, NULL, kind) &&
              hs_result_write(&view, command, output);
    hs_header_free(&view.header);
    return ok;
}
