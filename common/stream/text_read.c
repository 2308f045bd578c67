/* The text form, read. A filter may have dropped rows, changed cells, or added, removed and moved
 * columns: the line of names, not the declaration above it, says what the rows hold. */
#include "base/memory.h"
#include "io/number.h"
#include "stream/forms.h"

#include <string.h>

enum { UNKNOWN_TYPE = 0, MOST_IDLE_LINES = 1 << 24 };
#define NO_FIELD SIZE_MAX

/* The record being read. */
typedef struct {
    hs_decoder *decoder;
    size_t attribute; /* the field that '#+' continues */
    char *declared;   /* its '#|' line, or NULL */
    size_t *fields;   /* the field of each cell of a row, once the first row is seen */
    size_t width;
    bool expect_names;
} reading;

static void finish_reading(reading *r)
{
    free(r->declared);
    free(r->fields);
}

/* The sign after '#' on a line that is part of the format; 0 for a comment, 'r' for a row. */
static char sign_of(const char *line)
{
    if (line[0] != '#')
        return line[strspn(line, " \t")] ? 'r' : 0;
    bool marked = line[1] && strchr(":@=+|.", line[1]) && (line[2] == ' ' || line[2] == '\t');
    return marked ? line[1] : 0;
}

/* The next line that is neither blank nor a comment, or NULL. */
static char *next_line(hs_decoder *decoder)
{
    char *line = decoder->line;
    decoder->line = NULL;
    for (long idle = 0; !line || !sign_of(line); idle++) {
        int got = hs_source_line(decoder->source, &line, NULL);
        if (got < 0)
            return NULL;
        if (got == 0 || hs_source_line_cut(decoder->source) ||
            (!sign_of(line) && strstr(line, HS_TEXT_MAGIC " "))) {
            hs_source_error(decoder->source, HS_CUT_SHORT);
            return NULL;
        }
        if (idle == MOST_IDLE_LINES) {
            hs_source_error(decoder->source,
                            "over the limit of %d blank and comment lines in a row",
                            MOST_IDLE_LINES);
            return NULL;
        }
    }
    return line;
}

/* Splits at tabs; or, if there is none and several cells are expected, at runs of spaces, as awk
 * writes a row that it changed. */
static bool split(hs_decoder *decoder, char *line, bool several, size_t *count)
{
    const char *gaps = several && !strchr(line, '\t') ? " " : "\t";
    *count = 0;
    for (char *cell; (cell = strsep(&line, gaps));) {
        if (!*cell && *gaps == ' ')
            continue;
        if (!hs_reserve(&decoder->cells, &decoder->cell_capacity, *count + 1, sizeof(char *)))
            return false;
        decoder->cells[(*count)++] = cell;
    }
    return true;
}

static int parse_type(const char *text, size_t length)
{
    for (int type = HS_F64; type <= HS_WORD; type++) {
        const char *name = hs_type_name((hs_type)type);
        if (strlen(name) == length && strncmp(text, name, length) == 0)
            return type;
    }
    return UNKNOWN_TYPE;
}

static bool read_attribute(reading *r, char *text, bool continued)
{
    hs_decoder *d = r->decoder;
    size_t count, first = continued ? 0 : 2;
    if (!split(d, text, !continued, &count))
        return false;
    if (count < first)
        return hs_fail("a '#=' line needs a name and a type");
    if (!continued) {
        int type = parse_type(d->cells[1], strlen(d->cells[1]));
        r->attribute = type == UNKNOWN_TYPE ? NO_FIELD : d->builder.count;
        if (type != UNKNOWN_TYPE &&
            !hs_builder_field(&d->builder, d->cells[0], (hs_type)type, false))
            return false;
    }
    for (size_t i = first; i < count && r->attribute != NO_FIELD; i++)
        if (!hs_builder_parse(&d->builder, r->attribute, d->cells[i]))
            return hs_fail("%s; a filter must leave the '#' lines as they are, or drop them all",
                           hs_error());
    return true;
}

static bool replace(char **text, const char *with)
{
    free(*text);
    *text = hs_format("%s", with);
    return *text != NULL;
}

/* Takes the declaration. If it is new, it names the columns until a line of names says otherwise.
 */
static bool read_declaration(reading *r, const char *text)
{
    hs_decoder *d = r->decoder;
    if (r->declared || r->fields)
        return hs_fail("a record declares its columns twice");
    if (!replace(&r->declared, text))
        return false;
    r->expect_names = !d->columns || strcmp(d->columns, text) != 0;
    if (!r->expect_names)
        return true;
    if (!replace(&d->columns, text) || !replace(&d->names, text))
        return false;
    char *to = d->names;
    for (const char *item = text; *item; item += *item == '\t') {
        size_t length = strcspn(item, "\t");
        const char *colon = memrchr(item, ':', length);
        if (!colon)
            return hs_fail("a column is declared with no ':' and type");
        if (to > d->names)
            *to++ = '\t';
        to = mempcpy(to, item, (size_t)(colon - item));
        item += length;
    }
    *to = 0;
    return true;
}

/* The declared type of a column; or, for one that a filter added, the type of its first cell. */
static int column_type(const char *declared, const char *name, const char *cell)
{
    size_t size = strlen(name);
    for (const char *item = declared; *item; item += *item == '\t') {
        size_t length = strcspn(item, "\t");
        if (memrchr(item, ':', length) == item + size && strncmp(item, name, size) == 0)
            return parse_type(item + size + 1, length - size - 1);
        item += length;
    }
    double number;
    return !cell || hs_parse_number(cell, &number) ? HS_F64 : HS_WORD;
}

/* Adds the fields for the columns. The first `count` cells hold the first row, if there is one. */
static bool make_columns(reading *r, size_t count)
{
    hs_decoder *d = r->decoder;
    HS_AUTO char *names = hs_format("%s", d->names);
    size_t most = HS_MIN(strlen(d->names) + 1, HS_MAX_FIELDS);
    if (!names || !(r->fields = hs_alloc(most, sizeof *r->fields)))
        return false;
    char *rest = names;
    for (char *name; (name = strsep(&rest, "\t")); r->width++) {
        if (r->width == HS_MAX_FIELDS)
            return hs_fail("more than the limit of %d columns", HS_MAX_FIELDS);
        int type = column_type(r->declared, name, r->width < count ? d->cells[r->width] : NULL);
        r->fields[r->width] = type == UNKNOWN_TYPE ? NO_FIELD : d->builder.count;
        if (type != UNKNOWN_TYPE && !hs_builder_field(&d->builder, name, (hs_type)type, true))
            return false;
    }
    return true;
}

static bool holds_a_number(char *const *cells, size_t count)
{
    double number;
    for (size_t i = 0; i < count; i++)
        if (hs_parse_number(cells[i], &number))
            return true;
    return false;
}

static bool read_row(reading *r, char *line)
{
    hs_decoder *d = r->decoder;
    if (!r->declared)
        return hs_fail("a row stands outside any table; a filter must keep the lines in their "
                       "order, or drop all '#' lines");
    size_t count;
    HS_AUTO char *whole = r->expect_names ? hs_format("%s", line) : NULL;
    bool as_declared = whole && strcmp(whole, d->names) == 0;
    if ((r->expect_names && !whole) || !split(d, line, strchr(d->names, '\t') != NULL, &count))
        return false;
    r->expect_names = false;
    if (as_declared)
        return true;
    if (whole && !holds_a_number(d->cells, count)) {
        char *end = whole;
        for (size_t i = 0; i < count; i++)
            end = stpcpy(stpcpy(end, i > 0 ? "\t" : ""), d->cells[i]);
        return replace(&d->names, whole);
    }
    if (!r->fields && !make_columns(r, count))
        return false;
    if (count != r->width)
        return hs_fail("the row has %zu cells, but %zu columns are named", count, r->width);
    for (size_t i = 0; i < count; i++)
        if (r->fields[i] != NO_FIELD && !hs_builder_parse(&d->builder, r->fields[i], d->cells[i]))
            return false;
    return true;
}

static bool read_part(reading *r, char *line, char sign)
{
    switch (sign) {
    case 'r':
        return read_row(r, line);
    case '|':
        return read_declaration(r, line + 3);
    case '=':
    case '+':
        return read_attribute(r, line + 3, sign == '+');
    default:
        return hs_fail(
            "a header line stands among the records: was a cut stream joined to another?");
    }
}

static bool read_body(hs_decoder *decoder, hs_record *record)
{
    HS_SCOPED(finish_reading) reading r = {.decoder = decoder, .attribute = NO_FIELD};
    char *line;
    for (size_t lines = 0; (line = next_line(decoder)); lines++) {
        if (lines > decoder->builder.bytes + MOST_IDLE_LINES)
            return hs_source_fail(decoder->source,
                                  "a record is over the limit of %d lines of no known type",
                                  MOST_IDLE_LINES);
        char sign = sign_of(line);
        bool last = sign == '@' || sign == '.';
        if (!(last ? (!r.declared || r.fields || make_columns(&r, 0)) &&
                         hs_builder_finish(&decoder->builder, record)
                   : read_part(&r, line, sign)))
            return hs_source_fail(decoder->source, "%s", hs_error());
        if (last)
            break;
    }
    decoder->line = line;
    return line != NULL;
}

static int read_record(hs_decoder *decoder, hs_record *record)
{
    char *line = next_line(decoder);
    if (!line)
        return -1;
    if (sign_of(line) == '.') {
        decoder->ending = hs_parse_ending(line + 3);
        return 0;
    }
    if (sign_of(line) != '@')
        hs_source_error(decoder->source, "this line stands outside any record; a filter must keep "
                                         "all '#' lines in place, or drop them all");
    else if (!hs_builder_start(&decoder->builder, line + 3))
        hs_source_error(decoder->source, "%s", hs_error());
    else if (read_body(decoder, record))
        return 1;
    return -1;
}

static bool read_header(hs_decoder *decoder, hs_header *header)
{
    char *line;
    int64_t version = 0;
    if (hs_source_line(decoder->source, &line, NULL) < 0)
        return false;
    if (hs_source_line_cut(decoder->source))
        return hs_source_fail(decoder->source, HS_CUT_SHORT);
    line += strlen(HS_TEXT_MAGIC);
    if (!hs_check_version(hs_parse_integer(line + strspn(line, " \t"), &version) ? version : 0))
        return hs_source_fail(decoder->source, "%s", hs_error());
    while ((line = next_line(decoder)) && sign_of(line) == ':')
        if (!hs_parse_entry(line + 3, header))
            return hs_source_fail(decoder->source, "%s", hs_error());
    decoder->line = line;
    return line != NULL;
}

const hs_decoding hs_text_decoding = {read_header, read_record};
