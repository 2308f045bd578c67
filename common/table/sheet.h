/* The reader of plain tables, as people and programs save them: a line of column names, then
 * rows. It streams, in the memory of a few lines. Messages name the file, the line and the cell. */
#ifndef HS_TABLE_SHEET_H
#define HS_TABLE_SHEET_H

#include "io/source.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct hs_sheet hs_sheet;

/* Reads up to the first row. Fails if there is no table. The source is borrowed. */
hs_sheet *hs_sheet_open(hs_source *source);
void hs_sheet_close(hs_sheet **sheet);

size_t hs_sheet_width(const hs_sheet *sheet);
const char *hs_sheet_name(const hs_sheet *sheet, size_t column);

/* Moves to the next row: 1, 0 at the end, or -1. A repeat of the line of names is passed over.
 * A line that starts with "#hs-stream" is an error: a stream cannot follow a plain table. */
int hs_sheet_next(hs_sheet *sheet);

/* A cell of the current row, trimmed and unquoted. */
const char *hs_sheet_cell(const hs_sheet *sheet, size_t column);

/* The cell as a number. An empty cell, NA and nan give NaN. Fails on anything else. */
bool hs_sheet_number(hs_sheet *sheet, size_t column, double *value);

#endif
