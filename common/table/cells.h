/* One line of a plain table: what kind it is, its cells, and the numbers in them. */
#ifndef HS_TABLE_CELLS_H
#define HS_TABLE_CELLS_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_MAX_COLUMNS = 4096 };

/* The cells of a line, trimmed and unquoted. A zeroed one is empty; it owns a copy of the text. */
typedef struct {
    char *text;
    char **cell;
    size_t text_capacity, cell_capacity;
    size_t count;  /* at most HS_MAX_COLUMNS + 1 */
    size_t filled; /* without the empty cells at the end */
    bool open_quote;
} hs_cells;

void hs_cells_free(hs_cells *cells);

/* A separator of ' ' stands for any run of blanks. Fails only for want of memory. */
bool hs_cells_split(hs_cells *cells, const char *line, char separator);

/* Whether the line holds nothing but blanks and separators, or is a Markdown code fence. */
bool hs_line_is_blank(const char *line);

/* What follows the mark (#, @ or %) of a comment line, or NULL for any other line. */
const char *hs_line_comment(const char *line);

typedef struct {
    double value;
    char mark;    /* the decimal mark: '.', ',' or 0 */
    bool grouped; /* such as 1,234: the mark may as well set off thousands */
} hs_numeral;

/* Reads a number with either decimal mark, a Fortran exponent or a typographic minus. */
bool hs_cell_numeral(const char *cell, hs_numeral *numeral);

/* How many of the cells are such numbers. */
size_t hs_cells_numbers(const hs_cells *cells);

/* Whether the cell is empty, or a usual word for a missing value. */
bool hs_cell_is_missing(const char *cell);

#endif
