/* The files of fix ave/time in its mode vector. Each step has a line "STEP LENGTH", and then a line
 * for each element: its index, and its value in each of the vectors. They make one row. */
#include "base/memory.h"
#include "formats/listing.h"
#include "io/number.h"

#include <string.h>

enum { MOST_LINES_BETWEEN_ROWS = 100000 };

typedef struct {
    hs_listing listing;
    hs_cells words, heading; /* the latest line; "Row" and the names of the vectors */
    size_t length;           /* of each vector; 0 before the first step */
    char *names[HS_MAX_COLUMNS];
    double values[HS_MAX_COLUMNS]; /* the step, and then the vectors one after another */
    bool cut, head_read;
} reading;

static void release(hs_listing *listing)
{
    reading *r = (reading *)listing;
    hs_cells_free(&r->words);
    hs_cells_free(&r->heading);
    for (size_t i = 0; i < HS_MAX_COLUMNS; i++)
        free(r->names[i]);
}

static bool take_comment(reading *r, hs_source *source, const char *comment)
{
    if (!hs_cells_split(&r->words, comment, ' '))
        return false;
    if (r->words.count < 2 || strcmp(r->words.cell[0], "Row") != 0)
        return true;
    bool same = r->words.count == r->heading.count;
    for (size_t i = 0; same && i < r->words.count; i++)
        same = strcmp(r->words.cell[i], r->heading.cell[i]) == 0;
    if (r->length > 0 && !same)
        return hs_source_fail(source, "the vectors change here; give them as separate files");
    return hs_cells_split(&r->heading, comment, ' ');
}

/* Splits the next line of numbers: 1, 0 at the end, or -1. */
static int next_line(reading *r, hs_source *source)
{
    for (long passed = 0; passed < MOST_LINES_BETWEEN_ROWS; passed++) {
        char *line;
        int status = hs_source_line(source, &line, NULL);
        r->cut = status <= 0 || hs_source_line_cut(source);
        if (status <= 0)
            return status;
        const char *comment = hs_line_comment(line);
        if (comment && !take_comment(r, source, comment))
            return -1;
        if (!comment && !hs_line_is_blank(line))
            return hs_cells_split(&r->words, line, ' ') ? 1 : -1;
    }
    hs_source_error(source, "%d lines without a row; remove them", MOST_LINES_BETWEEN_ROWS);
    return -1;
}

static bool name_columns(reading *r, hs_source *source, int64_t length)
{
    if (r->heading.count == 0)
        return hs_source_fail(source, "no line '# Row NAME...' names the vectors; add one");
    size_t vectors = r->heading.count - 1;
    if ((size_t)length > (HS_MAX_COLUMNS - 1) / vectors)
        return hs_source_fail(source, "more than the limit of %d columns", HS_MAX_COLUMNS);
    r->length = (size_t)length;
    size_t count = 1 + vectors * r->length;
    for (size_t i = 0; i < count; i++)
        if (!(r->names[i] = i == 0 ? hs_format("TimeStep")
                                   : hs_format("%s[%zu]", r->heading.cell[1 + (i - 1) / r->length],
                                               1 + (i - 1) % r->length)) ||
            !hs_listing_label(&r->listing, r->names[i], ""))
            return false;
    return true;
}

static bool read_element(reading *r, hs_source *source, size_t element)
{
    if (next_line(r, source) < 0)
        return false;
    if (r->cut)
        return hs_source_fail(source, "the last step is cut short");
    int64_t index;
    bool ok = r->words.count == r->heading.count && hs_parse_integer(r->words.cell[0], &index) &&
              (size_t)index == element + 1;
    for (size_t v = 1; ok && v < r->words.count; v++)
        ok = hs_parse_number(r->words.cell[v], &r->values[1 + (v - 1) * r->length + element]);
    return ok ||
           hs_source_fail(source, "element %zu of the vectors was due; mend or remove the step",
                          element + 1);
}

static bool read_head(reading *r, hs_source *source)
{
    int64_t length;
    r->listing.place.line = hs_source_line_number(source);
    if (r->cut)
        return hs_source_fail(source, "the last step is cut short");
    if (r->words.count != 2 || !hs_parse_number(r->words.cell[0], &r->values[0]) ||
        !hs_parse_integer(r->words.cell[1], &length) || length < 1 ||
        (r->length > 0 && (size_t)length != r->length))
        return hs_source_fail(source, "a step and the vectors' one length were due; mend the line");
    return r->length > 0 || name_columns(r, source, length);
}

static hs_read next(hs_listing *listing)
{
    reading *r = (reading *)listing;
    bool first = r->length == 0;
    int status = r->head_read ? 1 : next_line(r, listing->source);
    if (status == 0)
        return HS_READ_END;
    bool ok = status > 0 && (r->head_read || read_head(r, listing->source));
    r->head_read = first;
    for (size_t element = 0; ok && !first && element < r->length; element++)
        ok = read_element(r, listing->source, element);
    if (!ok)
        return r->cut ? HS_READ_CUT : HS_READ_BAD;
    return first ? HS_READ_HEADING : HS_READ_WHOLE;
}

hs_listing *hs_vector_listing(void)
{
    reading *r = hs_alloc(1, sizeof *r);
    if (r)
        r->listing = (hs_listing){.next = next, .release = release, .values = r->values};
    return (hs_listing *)r;
}
