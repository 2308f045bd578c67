/* Works out, from its first lines, where a plain table starts and how it is written.
 *
 * A row is a line with a number in it. The names are the line without one that comes before the
 * first row and has as many cells: a plain line, or else a comment, or legends
 * (table/legends.h). A row of units may stand between them. All that comes earlier is a title. */
#ifndef HS_TABLE_LAYOUT_H
#define HS_TABLE_LAYOUT_H

#include "table/cells.h"
#include "table/lines.h"

typedef enum {
    HS_NAMES_NONE,
    HS_NAMES_LINE,
    HS_NAMES_COMMENT,
    HS_NAMES_LEGENDS,
    HS_NAMES_ARROWS
} hs_naming;

typedef struct {
    char *name, *unit; /* "t (ps)" has both; the unit may be empty */
} hs_heading;

typedef struct {
    char separator;
    hs_naming naming;
    size_t first_row; /* in the window */
    size_t names;     /* in the window, for a line or a comment */
    hs_heading *headings;
    size_t width;
} hs_layout;

/* Fills a zeroed layout. A column without a name is called by its number, from 1. */
bool hs_layout_find(hs_layout *layout, const hs_lines *lines, bool need_names);
void hs_layout_free(hs_layout *layout);

/* Whether the comment names columns otherwise than the table's own names do, as happens when
 * different files are joined. `cells` is for scratch. */
bool hs_layout_contradicts(const hs_layout *layout, const char *comment, hs_cells *cells);

#endif
