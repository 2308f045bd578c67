/* The reader of plain tables, as people and programs save them: a line of column names, then
 * rows. It streams, in the memory of a few lines. Messages name the file, the line and the cell.
 *
 * Tabs, semicolons, commas or blanks separate the cells. Titles, comments, blank rows and a row of
 * units are passed over. The names may stand in a comment, or in the legends of an .xvg file. */
#ifndef HS_TABLE_SHEET_H
#define HS_TABLE_SHEET_H

#include "io/source.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct hs_sheet hs_sheet;

/* Reads up to the first row. Fails if there is no table. The source is borrowed. */
hs_sheet *hs_sheet_open(hs_source *source);
/* The same, but a table without names passes too. Its columns are called 1, 2 and so on. */
hs_sheet *hs_sheet_open_any(hs_source *source);
void hs_sheet_close(hs_sheet **sheet);

size_t hs_sheet_width(const hs_sheet *sheet);
const char *hs_sheet_name(const hs_sheet *sheet, size_t column);

/* The unit in a name such as "t (ps)", or in a row of units; or "". */
const char *hs_sheet_unit(const hs_sheet *sheet, size_t column);

/* Whether the names are the legends of an .xvg file. */
bool hs_sheet_is_xvg(const hs_sheet *sheet);

/* Whether they are those of i-PI, as in "column 1 --> step". */
bool hs_sheet_has_arrows(const hs_sheet *sheet);

/* Line `index` above the rows, or NULL past the last. That of the names comes as "". */
const char *hs_sheet_title(const hs_sheet *sheet, size_t index);

/* Whether the table has no names, though there is text above its rows. */
bool hs_sheet_lost_heading(const hs_sheet *sheet);

/* Moves to the next row: 1, 0 at the end, or -1. A repeat of the line of names is passed over.
 * A line that starts with "#hs-stream" is an error: a stream cannot follow a plain table. */
int hs_sheet_next(hs_sheet *sheet);

/* The first few hundred bytes of the comments between the current row and the one before. */
const char *hs_sheet_comments(const hs_sheet *sheet);

/* The number of the current row's line. Lines are read ahead, so the source does not know it. */
long hs_sheet_line(const hs_sheet *sheet);
const char *hs_sheet_file(const hs_sheet *sheet);

/* Whether the input ended or broke off in the line read last. */
bool hs_sheet_cut(const hs_sheet *sheet);

/* Sets the error message to "NAME, line N: ..." for the current row; the macro is for `return`. */
#define hs_sheet_error(sheet, ...)                                                                 \
    hs_line_error(hs_sheet_file(sheet), hs_sheet_line(sheet), __VA_ARGS__)
#define hs_sheet_fail(...) (hs_sheet_error(__VA_ARGS__), false)

/* A cell of the current row, trimmed and unquoted. */
const char *hs_sheet_cell(const hs_sheet *sheet, size_t column);

/* The cell as a number. An empty cell, NA and nan give NaN. Fails on anything else. */
bool hs_sheet_number(hs_sheet *sheet, size_t column, double *value);

#endif
