#include "table/sheet.h"

#include "base/memory.h"
#include "table/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_LINES_BETWEEN_ROWS = 2000000 };

struct hs_sheet {
    hs_lines lines;
    hs_layout layout;
    hs_line line;
    hs_cells row;
    char comments[512];
    bool points, commas; /* decimal marks that were seen beyond doubt */
};

static void learn_mark(hs_sheet *sheet, const hs_numeral *numeral)
{
    sheet->points |= numeral->mark == '.' && !numeral->grouped;
    sheet->commas |= numeral->mark == ',' && !numeral->grouped;
}

static bool check_not_stream(const hs_sheet *sheet)
{
    return strncmp(sheet->line.text, "#hs-stream", strlen("#hs-stream")) != 0 ||
           hs_sheet_fail(sheet, "a stream cannot follow other text; give them as separate files");
}

/* Looks through the window for the decimal mark, which the first rows may leave in doubt. */
static bool survey(hs_sheet *sheet)
{
    for (size_t i = 0; i < sheet->lines.count; i++) {
        sheet->line = sheet->lines.window[i];
        if (i < sheet->layout.first_row && !check_not_stream(sheet))
            return false;
        if (i < sheet->layout.first_row || hs_line_comment(sheet->line.text))
            continue;
        if (!hs_cells_split(&sheet->row, sheet->line.text, sheet->layout.separator))
            return false;
        hs_numeral numeral;
        for (size_t k = 0; k < sheet->row.filled; k++)
            if (hs_cell_numeral(sheet->row.cell[k], &numeral))
                learn_mark(sheet, &numeral);
    }
    sheet->lines.next = sheet->layout.first_row;
    sheet->line = sheet->lines.window[sheet->lines.next];
    return true;
}

static hs_sheet *open_sheet(hs_source *source, bool need_names)
{
    hs_sheet *sheet = hs_alloc(1, sizeof *sheet);
    if (sheet && !(hs_lines_open(&sheet->lines, source) &&
                   hs_layout_find(&sheet->layout, &sheet->lines, need_names) && survey(sheet)))
        hs_sheet_close(&sheet);
    return sheet;
}

hs_sheet *hs_sheet_open(hs_source *source)
{
    return open_sheet(source, true);
}

hs_sheet *hs_sheet_open_any(hs_source *source)
{
    return open_sheet(source, false);
}

void hs_sheet_close(hs_sheet **sheet)
{
    if (!*sheet)
        return;
    hs_lines_free(&(*sheet)->lines);
    hs_layout_free(&(*sheet)->layout);
    hs_cells_free(&(*sheet)->row);
    hs_release(sheet);
}

size_t hs_sheet_width(const hs_sheet *sheet)
{
    return sheet->layout.width;
}

const char *hs_sheet_name(const hs_sheet *sheet, size_t column)
{
    return sheet->layout.headings[column].name;
}

const char *hs_sheet_unit(const hs_sheet *sheet, size_t column)
{
    return sheet->layout.headings[column].unit;
}

bool hs_sheet_is_xvg(const hs_sheet *sheet)
{
    return sheet->layout.naming == HS_NAMES_LEGENDS;
}

bool hs_sheet_has_arrows(const hs_sheet *sheet)
{
    return sheet->layout.naming == HS_NAMES_ARROWS;
}

const char *hs_sheet_title(const hs_sheet *sheet, size_t index)
{
    if (index >= sheet->layout.first_row)
        return NULL;
    return index == sheet->layout.names ? "" : sheet->lines.window[index].text;
}

bool hs_sheet_lost_heading(const hs_sheet *sheet)
{
    return sheet->layout.naming == HS_NAMES_NONE && sheet->layout.first_row > 0;
}

const char *hs_sheet_file(const hs_sheet *sheet)
{
    return hs_source_name(sheet->lines.source);
}

long hs_sheet_line(const hs_sheet *sheet)
{
    return sheet->line.number;
}

bool hs_sheet_cut(const hs_sheet *sheet)
{
    return sheet->line.cut;
}

/* Whether the line repeats the names, or a line between them and the first row. */
static bool repeats_heading(const hs_sheet *sheet)
{
    if (sheet->layout.naming != HS_NAMES_LINE)
        return false;
    for (size_t i = sheet->layout.names; i < sheet->layout.first_row; i++)
        if (strcmp(sheet->line.text, sheet->lines.window[i].text) == 0)
            return true;
    return false;
}

static bool check_comment(hs_sheet *sheet, const char *comment)
{
    return check_not_stream(sheet) &&
           (!hs_layout_contradicts(&sheet->layout, comment, &sheet->row) ||
            hs_sheet_fail(sheet, "the names of the columns change here; give the tables as "
                                 "separate files"));
}

static bool split_row(hs_sheet *sheet)
{
    const hs_cells *row = &sheet->row;
    size_t width = sheet->layout.width;
    if (!hs_cells_split(&sheet->row, sheet->line.text, sheet->layout.separator))
        return false;
    if (row->open_quote)
        return hs_sheet_fail(sheet, "a quote is not closed; a cell cannot hold a line break");
    if (row->count < width)
        return hs_sheet_fail(sheet, "this row has %zu of the table's %zu cells; %s", row->count,
                             width,
                             sheet->line.cut ? "the file is cut short" : "mend or remove the line");
    if (row->filled > width)
        return hs_sheet_fail(sheet, "this row has %zu cells, but the table has %zu columns; %s",
                             row->filled, width,
                             sheet->layout.separator == ','
                                 ? "with decimal commas, separate the cells by semicolons or tabs"
                                 : "mend or remove the line");
    return true;
}

const char *hs_sheet_comments(const hs_sheet *sheet)
{
    return sheet->comments;
}

int hs_sheet_next(hs_sheet *sheet)
{
    *sheet->comments = 0;
    for (long passed = 0; passed < MOST_LINES_BETWEEN_ROWS; passed++) {
        int status = hs_lines_next(&sheet->lines, &sheet->line);
        if (status <= 0) {
            sheet->line.cut |= status < 0;
            return status;
        }
        const char *comment = hs_line_comment(sheet->line.text);
        if (comment && !check_comment(sheet, comment))
            return -1;
        size_t used = strlen(sheet->comments);
        if (comment)
            snprintf(sheet->comments + used, sizeof sheet->comments - used, "%s\n",
                     sheet->line.text);
        if (!comment && !repeats_heading(sheet))
            return split_row(sheet) ? 1 : -1;
    }
    hs_sheet_error(sheet, "%d lines without a row; remove the comments", MOST_LINES_BETWEEN_ROWS);
    return -1;
}

const char *hs_sheet_cell(const hs_sheet *sheet, size_t column)
{
    return sheet->row.cell[column];
}

/* 1,234 and 1.234 are decimals only where the rest of the file does not speak against it. */
static bool is_ambiguous(const hs_sheet *sheet, const hs_numeral *numeral)
{
    if (!numeral->grouped)
        return false;
    if (numeral->mark == '.')
        return sheet->commas;
    return sheet->points || !(sheet->commas || sheet->layout.separator == ';');
}

bool hs_sheet_number(hs_sheet *sheet, size_t column, double *value)
{
    const char *cell = hs_sheet_cell(sheet, column), *name = hs_sheet_name(sheet, column);
    hs_numeral numeral;
    *value = NAN;
    if (!hs_cell_numeral(cell, &numeral))
        return hs_cell_is_missing(cell) ||
               hs_sheet_fail(sheet,
                             "'%.60s' in column %.60s is not a number; write plain digits, with "
                             "no unit and no thousands separator",
                             cell, name);
    learn_mark(sheet, &numeral);
    if (is_ambiguous(sheet, &numeral))
        return hs_sheet_fail(sheet,
                             "the '%c' in '%s' (column %.60s) may be a decimal mark or a thousands "
                             "separator; save the table with decimal points and no separators",
                             numeral.mark, cell, name);
    *value = numeral.value;
    return true;
}
