/* A plain table as a stream: one record, and a header that holds only the units which the table
 * states, as `unit.COLUMN`, and the `y_label` of an .xvg file. Its numbers stay as they are. */
#include "base/memory.h"
#include "stream/forms.h"
#include "table/sheet.h"
#include "units/units.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_HEADING = 1 << 17, MOST_UNITS = 256 };

/* "P err" is P_err. */
static char *column_name(const hs_sheet *sheet, size_t column)
{
    char *name = hs_format("%s", hs_sheet_name(sheet, column));
    for (char *blank = name; blank && (blank = strchr(blank, ' '));)
        *blank = '_';
    return name;
}

static void take_y_label(const hs_sheet *sheet, hs_header *header)
{
    const char *line;
    char label[HS_WORD_SIZE];
    for (size_t i = 0; (line = hs_sheet_title(sheet, i)); i++)
        if (sscanf(line, "%*[@ ]yaxis label \"%63[^\"]", label) == 1)
            (void)hs_header_set(header, "y_label", label);
}

/* It only looks ahead. What is wrong with the table is said when its rows are read, and a name that
 * cannot be a key goes without its unit. */
static bool read_header(hs_decoder *decoder, hs_header *header)
{
    const char *bytes;
    ptrdiff_t have = hs_source_peek(decoder->source, MOST_HEADING, &bytes);
    if (have < 0)
        return false;
    HS_SCOPED(hs_source_close)
    hs_source *start = hs_source_memory(bytes, HS_MIN((size_t)have, (size_t)MOST_HEADING));
    HS_SCOPED(hs_sheet_close) hs_sheet *sheet = start ? hs_sheet_open(start) : NULL;
    if (sheet)
        take_y_label(sheet, header);
    for (size_t c = 0; sheet && c < hs_sheet_width(sheet) && header->count < MOST_UNITS; c++) {
        HS_AUTO char *name = column_name(sheet, c);
        HS_AUTO char *key = name ? hs_format("unit.%s", name) : NULL;
        if (!key)
            return false;
        if (*hs_sheet_unit(sheet, c))
            (void)hs_header_set(header, key, hs_sheet_unit(sheet, c));
    }
    return true;
}

/* Taken for words, such a column would count as absent, and a default would stand in for it. */
static bool names_a_quantity(const char *name)
{
    static const char *const quantities[] = {
        "q",     "t",     "omega",   "F",         "Cl", "Ct",  "S",   "Jl",
        "Jt",    "c_s",   "c_p",     "Gamma",     "nu", "D_T", "eta", "zeta",
        "eta_l", "kappa", "density", "particles", "kT", "p"};
    for (size_t i = 0; i < HS_COUNT(quantities); i++)
        if (strcasecmp(name, quantities[i]) == 0)
            return true;
    const char *suffix = strrchr(name, '_');
    return suffix && strcasecmp(suffix, "_err") == 0;
}

static bool has_unit(const hs_sheet *sheet, size_t column)
{
    const char *unit = hs_sheet_unit(sheet, column);
    return !isnan(hs_unit_parse(unit, strlen(unit)).size);
}

/* For a name that the tools do not know and that has no unit, the first row tells the type. */
static bool add_column(hs_builder *builder, hs_sheet *sheet, size_t column)
{
    HS_AUTO char *name = column_name(sheet, column);
    if (!name)
        return false;
    double number;
    bool numeric = names_a_quantity(name) || has_unit(sheet, column) ||
                   hs_sheet_number(sheet, column, &number);
    return hs_builder_field(builder, name, numeric ? HS_F64 : HS_WORD, true);
}

static bool read_cell(hs_decoder *decoder, hs_sheet *sheet, size_t column)
{
    hs_builder *builder = &decoder->builder;
    double number;
    bool ok = column < builder->count || add_column(builder, sheet, column);
    if (ok && builder->growing[column].type == HS_WORD) {
        const char *cell = hs_sheet_cell(sheet, column);
        ok = hs_builder_parse(builder, column, *cell ? cell : "-");
    } else if (ok) {
        if (!hs_sheet_number(sheet, column, &number))
            return false;
        ok = hs_builder_append(builder, column, &number, 1);
    }
    return ok || hs_sheet_fail(sheet, "%s", hs_error());
}

static bool read_table(hs_decoder *decoder, hs_record *record)
{
    HS_SCOPED(hs_sheet_close) hs_sheet *sheet = hs_sheet_open(decoder->source);
    if (!sheet || !hs_builder_start(&decoder->builder, "table"))
        return false;
    int got;
    while ((got = hs_sheet_next(sheet)) > 0)
        for (size_t column = 0; column < hs_sheet_width(sheet); column++)
            if (!read_cell(decoder, sheet, column))
                return false;
    if (got < 0)
        return false;
    if (decoder->builder.count == 0)
        return hs_fail("%s: the table has no rows", hs_source_name(decoder->source));
    return hs_builder_finish(&decoder->builder, record) ||
           hs_fail("%s: %s", hs_source_name(decoder->source), hs_error());
}

static int read_record(hs_decoder *decoder, hs_record *record)
{
    if (decoder->chunks++ > 0)
        return 0;
    return read_table(decoder, record) ? 1 : -1;
}

const hs_decoding hs_plain_decoding = {read_header, read_record};
