/* A result from the records that hs-stream(5) describes. */
#include "base/memory.h"
#include "result/match.h"
#include "result/result.h"

#include <math.h>
#include <string.h>

enum { MOST_ANNEXES = 1 << 14, MOST_CELLS = 4 * HS_MAX_CELLS };

typedef struct {
    hs_result *result;
    hs_table copy;
    hs_table *hidden; /* the copy or annex that the records `blocks` and `replicates` belong to */
    size_t cells;     /* of the hidden tables before it */
} reading;

static void finish_reading(reading *r)
{
    hs_table_free(&r->copy);
}

static bool read_column(hs_table *table, const hs_field *field)
{
    if (field->count != table->rows)
        return hs_fail("the columns of a table differ in length");
    bool words = field->type == HS_WORD;
    hs_column *column = (words ? hs_table_add_words : hs_table_add_number)(table, field->name);
    for (size_t row = 0; column && row < table->rows; row++) {
        if (!words)
            column->values[row] = hs_field_number(field, row);
        else if (!hs_word_set(&column->words[row], ((const hs_word *)field->data)[row].text))
            return false;
    }
    return column;
}

static bool read_cells(hs_table *table, const hs_record *record, bool visible)
{
    for (size_t i = 0; i < record->count; i++)
        if (record->fields[i].column == visible && !read_column(table, &record->fields[i]))
            return false;
    for (size_t c = 0; c < table->width; c++) {
        hs_column *column = table->columns[c];
        HS_AUTO char *name = hs_format("%s_err", column->name.text);
        if (!name)
            return false;
        column->error = column->values ? hs_table_find(table, name) : NULL;
    }
    return true;
}

static bool read_hidden(reading *r, const hs_record *record, const char *annex)
{
    size_t rows = record->count > 0 ? record->fields[0].count : 0;
    r->cells += r->hidden ? r->hidden->cells + r->hidden->blocks + 16 * r->hidden->width : 0;
    if (r->result->annex_count >= MOST_ANNEXES || r->cells > MOST_CELLS)
        return hs_fail("the annexes are over the limit of %d tables or %d values", MOST_ANNEXES,
                       MOST_CELLS);
    if (!annex && r->copy.weights)
        return hs_fail("the record 'copy' comes twice");
    if (annex)
        r->hidden = hs_result_add_annex(r->result, annex, rows, 0, NULL);
    else
        r->hidden = hs_table_init(&r->copy, rows, 0, NULL) ? &r->copy : NULL;
    return r->hidden && read_cells(r->hidden, record, false);
}

static size_t count_of(const hs_record *record, const char *name)
{
    const hs_field *field = hs_record_find(record, name);
    return field ? field->count : 0;
}

static bool read_blocks(hs_table *table, const hs_record *record)
{
    size_t blocks = count_of(record, "weights"), key_count = count_of(record, "keys");
    const hs_word *keys = hs_record_need(record, "keys", HS_WORD, key_count);
    const double *weights = keys ? hs_record_need(record, "weights", HS_F64, blocks) : NULL;
    if (!weights || !hs_table_set_blocks(table, blocks, weights))
        return false;
    for (size_t k = 0; k < HS_MIN(key_count, table->width); k++) {
        hs_column *column = hs_table_find(table, keys[k].text);
        if (column || (column = hs_table_find_words(table, keys[k].text)))
            column->key = true;
    }
    return true;
}

static bool read_replicates(hs_table *table, const hs_record *record)
{
    size_t count = table->rows * table->blocks;
    for (size_t f = 0; f < record->count; f++) {
        const char *name = record->fields[f].name;
        hs_column *column = hs_table_find(table, name);
        if (!column || count == 0)
            continue;
        const double *shifts = hs_record_need(record, name, HS_F64, count);
        if (!shifts || !hs_table_add_replicates(table, column))
            return false;
        for (size_t i = 0; i < count; i++)
            column->replicates[i] = column->values[i / table->blocks] + shifts[i];
    }
    return true;
}

static bool read_origin(hs_origin *origin, const hs_record *record)
{
    size_t count = count_of(record, "run_id");
    const int64_t *ids = hs_record_need(record, "run_id", HS_I64, count);
    const double *first = ids ? hs_record_need(record, "first", HS_F64, count) : NULL;
    const double *last = first ? hs_record_need(record, "last", HS_F64, count) : NULL;
    for (size_t i = 0; last && i < count; i++) {
        if (!(isfinite(first[i]) && isfinite(last[i]) && first[i] <= last[i]))
            return hs_fail("a run of the record 'origin' goes from t = %g to %g", first[i],
                           last[i]);
        if (!hs_origin_add(origin, &(hs_span){ids[i], first[i], last[i]}, 1))
            return false;
    }
    return last;
}

static bool read_table(hs_table *table, const hs_record *record, bool plain)
{
    if (table->weights)
        return hs_fail("a result holds two tables");
    if (!hs_table_init(table, hs_record_rows(record), 0, NULL))
        return false;
    table->any_case = plain;
    return read_cells(table, record, true);
}

static bool read_record(reading *r, const hs_record *record, bool plain)
{
    const char *name = record->name;
    if (strcmp(name, "table") == 0)
        return read_table(&r->result->table, record, plain);
    if (strcmp(name, "copy") == 0)
        return read_hidden(r, record, NULL);
    if (strncmp(name, HS_ANNEX_PREFIX, strlen(HS_ANNEX_PREFIX)) == 0)
        return read_hidden(r, record, name + strlen(HS_ANNEX_PREFIX));
    if (r->hidden && strcmp(name, "blocks") == 0)
        return read_blocks(r->hidden, record);
    if (r->hidden && strcmp(name, "replicates") == 0)
        return read_replicates(r->hidden, record);
    return strcmp(name, "origin") != 0 || read_origin(&r->result->origin, record);
}

static bool read_stream(hs_reader *reader, hs_result *result)
{
    HS_SCOPED(finish_reading) reading r = {.result = result};
    hs_record record;
    int got;
    for (int records = 0; (got = hs_reader_record(reader, &record)) > 0; records++) {
        if (records == HS_MAX_ASIDE)
            return hs_fail("%s: the result is over the limit of %d records", hs_reader_name(reader),
                           HS_MAX_ASIDE);
        if (!read_record(&r, &record, hs_reader_plain(reader)))
            return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    }
    if (got < 0)
        return false;
    if (result->table.width == 0 || result->table.rows == 0)
        return hs_fail("%s: the table has no rows", hs_reader_name(reader));
    return hs_header_copy(&result->header, hs_reader_header(reader)) &&
           (!r.copy.weights || hs_table_match(&result->table, &r.copy));
}

static bool is_result(const hs_reader *reader)
{
    const hs_header *header = hs_reader_header(reader);
    if (!hs_header_is(header, "kind", "trajectory") && !hs_header_is(header, "kind", "checkpoint"))
        return true;
    return hs_fail("%s: this is a %s, not a result: a stage is missing, such as hs-corr or "
                   "hs-helfand",
                   hs_reader_name(reader), hs_header_get(header, "kind"));
}

int hs_result_read(hs_reader *reader, const char *kinds, hs_result *result)
{
    int got = hs_reader_next(reader);
    if (got <= 0)
        return got;
    bool wanted = kinds ? hs_reader_expect(reader, kinds) : is_result(reader);
    return wanted && read_stream(reader, result) ? 1 : -1;
}

bool hs_result_read_only(hs_reader *reader, const char *kinds, hs_result *result)
{
    int got = hs_result_read(reader, kinds, result);
    return got == 0 ? hs_fail("the input holds no result") : got > 0 && hs_reader_last(reader);
}
