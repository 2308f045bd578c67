/* Comments that name one column each, or a few: the legends of an .xvg file, and the lines
 * "column 2 --> time{picosecond} : ..." of i-PI. */
#ifndef HS_TABLE_LEGENDS_H
#define HS_TABLE_LEGENDS_H

#include "table/cells.h"

typedef struct {
    size_t first, count; /* the columns, from 0; none if the comment is no legend */
    const char *text;    /* a name, perhaps with a unit; it lies in the cells */
    bool xvg;
} hs_legend;

/* `cells` is the comment, split at blanks. */
hs_legend hs_legend_read(const hs_cells *cells);

#endif
