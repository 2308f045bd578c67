/* Fluxes from fix ave/time in its mode vector. Each step has a line "STEP LENGTH", and then a line
 * for each element: its index, and its value in each of the vectors. They make one row. */
#include "base/memory.h"
#include "import/rows.h"
#include "io/number.h"

#include <string.h>

enum { MOST_LINES_BETWEEN_ROWS = 100000 };

typedef struct {
    hs_cells words, heading; /* the latest line; "Row" and the names of the vectors */
    size_t length;           /* of each vector; 0 before the first step */
    char *names[HS_MAX_COLUMNS];
    double values[HS_MAX_COLUMNS]; /* the step, and then the vectors one after another */
    bool cut;
} reading;

static void reading_free(reading *r)
{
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

static bool find_columns(reading *r, hs_rows *rows, hs_task *task, int64_t length)
{
    if (r->heading.count == 0)
        return hs_source_fail(task->source, "no line '# Row NAME...' names the vectors; add one");
    size_t vectors = r->heading.count - 1;
    if ((size_t)length > (HS_MAX_COLUMNS - 1) / vectors)
        return hs_source_fail(task->source, "more than the limit of %d columns", HS_MAX_COLUMNS);
    r->length = (size_t)length;
    size_t count = 1 + vectors * r->length;
    for (size_t i = 0; i < count; i++)
        if (!(r->names[i] = i == 0 ? hs_format("TimeStep")
                                   : hs_format("%s[%zu]", r->heading.cell[1 + (i - 1) / r->length],
                                               1 + (i - 1) % r->length)))
            return false;
    if (!hs_columns_find(&rows->columns, (const char *const *)r->names, count))
        return hs_fail("%s: %s", task->file, hs_error());
    return hs_task_settle_units(task, (hs_place){task->file, 1}, NULL, HS_LJ);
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

static bool read_step(reading *r, hs_rows *rows, hs_task *task)
{
    hs_source *source = task->source;
    hs_place place = {task->file, hs_source_line_number(source)};
    int64_t length;
    if (r->cut)
        return hs_source_fail(source, "the last step is cut short");
    if (r->words.count != 2 || !hs_parse_number(r->words.cell[0], &r->values[0]) ||
        !hs_parse_integer(r->words.cell[1], &length) || length < 1 ||
        (r->length > 0 && (size_t)length != r->length))
        return hs_source_fail(source, "a step and the vectors' one length were due; mend the line");
    if (r->length == 0 && !find_columns(r, rows, task, length))
        return false;
    for (size_t element = 0; element < r->length; element++)
        if (!read_element(r, source, element))
            return false;
    double cells[HS_MOST_SOURCES];
    for (size_t i = 0; i < rows->columns.count; i++)
        cells[i] = r->values[rows->columns.list[i].column];
    return hs_rows_add(rows, cells, place);
}

bool hs_rows_read_vectors(hs_rows *rows, hs_task *task)
{
    HS_SCOPED(reading_free) reading r = {0};
    for (int status; (status = next_line(&r, task->source)) != 0;)
        if (status < 0 || !read_step(&r, rows, task))
            return r.cut && hs_task_salvage(task, "steps");
    return true;
}
