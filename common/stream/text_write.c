/* The text form, written: columns are tab-separated rows, and all else is on '#' lines. */
#include "base/memory.h"
#include "io/number.h"
#include "stream/forms.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { ITEMS_A_LINE = 64 };

static void write_item(hs_sink *sink, const hs_field *field, size_t i)
{
    char text[HS_NUMBER_SIZE];
    if (field->type == HS_F64)
        hs_print_double(text, ((const double *)field->data)[i]);
    else if (field->type == HS_F32)
        hs_print_float(text, ((const float *)field->data)[i]);
    else if (field->type == HS_I64)
        snprintf(text, sizeof text, "%" PRId64, ((const int64_t *)field->data)[i]);
    hs_sink_text(sink, field->type == HS_WORD ? ((const hs_word *)field->data)[i].text : text);
}

static bool write_header(hs_encoder *encoder, const hs_header *header)
{
    hs_sink_printf(encoder->sink, HS_TEXT_MAGIC " %d\n", HS_FORMAT_VERSION);
    for (size_t i = 0; i < header->count; i++)
        hs_sink_printf(encoder->sink, "#: %s\t%s\n", header->entries[i].key,
                       header->entries[i].value);
    return true;
}

static void write_attribute(hs_sink *sink, const hs_field *field)
{
    hs_sink_printf(sink, "#= %s\t%s", field->name, hs_type_name(field->type));
    for (size_t i = 0; i < field->count; i++) {
        hs_sink_text(sink, i > 0 && i % ITEMS_A_LINE == 0 ? "\n#+ " : "\t");
        write_item(sink, field, i);
    }
    hs_sink_text(sink, "\n");
}

/* The columns' names between tabs, each with its type if `typed`; or NULL. */
static char *list_columns(const hs_record *record, bool typed)
{
    char *text = hs_alloc(record->count + 1, HS_WORD_SIZE + sizeof ":word");
    char *end = text;
    for (size_t i = 0; text && i < record->count; i++) {
        const hs_field *field = &record->fields[i];
        if (!field->column)
            continue;
        end = stpcpy(stpcpy(end, end > text ? "\t" : ""), field->name);
        if (typed)
            end = stpcpy(stpcpy(end, ":"), hs_type_name(field->type));
    }
    return text;
}

/* The line of names is written only when the columns change, so that the rows form one table. */
static bool write_column_heads(hs_encoder *encoder, const hs_record *record)
{
    HS_AUTO char *columns = list_columns(record, true);
    if (!columns || !*columns)
        return columns != NULL;
    hs_sink_printf(encoder->sink, "#| %s\n", columns);
    if (encoder->columns && strcmp(encoder->columns, columns) == 0)
        return true;
    HS_AUTO char *names = list_columns(record, false);
    if (!names)
        return false;
    hs_sink_printf(encoder->sink, "%s\n", names);
    free(encoder->columns);
    encoder->columns = columns;
    columns = NULL;
    return true;
}

static bool write_record(hs_encoder *encoder, const hs_record *record)
{
    hs_sink *sink = encoder->sink;
    hs_sink_printf(sink, "#@ %s\n", record->name);
    for (size_t i = 0; i < record->count; i++)
        if (!record->fields[i].column)
            write_attribute(sink, &record->fields[i]);
    if (!write_column_heads(encoder, record))
        return false;
    for (size_t row = 0, rows = hs_record_rows(record); row < rows; row++) {
        const char *gap = "";
        for (size_t i = 0; i < record->count; i++) {
            if (!record->fields[i].column)
                continue;
            hs_sink_text(sink, gap);
            write_item(sink, &record->fields[i], row);
            gap = "\t";
        }
        hs_sink_text(sink, "\n");
    }
    return true;
}

static void write_end(hs_encoder *encoder, hs_ending ending)
{
    hs_sink_printf(encoder->sink, "#. %s\n", hs_ending_name(ending));
}

const hs_encoding hs_text_encoding = {write_header, write_record, write_end};
