#include "table/legends.h"

#include <stdlib.h>
#include <string.h>

static bool is(const hs_cells *cells, size_t index, const char *word)
{
    return strcmp(cells->cell[index], word) == 0;
}

/* `xaxis label "Time (ps)"` or `s0 legend "Pres-XY"`. */
static hs_legend read_xvg(const hs_cells *cells)
{
    const char *subject = cells->cell[0];
    if (is(cells, 0, "xaxis") && is(cells, 1, "label"))
        return (hs_legend){0, 1, cells->cell[2], true};
    char *end;
    long set = *subject == 's' ? strtol(subject + 1, &end, 10) : -1;
    if (set >= 0 && set < HS_MAX_COLUMNS && !*end && is(cells, 1, "legend"))
        return (hs_legend){(size_t)set + 1, 1, cells->cell[2], true};
    return (hs_legend){0};
}

hs_legend hs_legend_read(const hs_cells *cells)
{
    if (cells->count == 3)
        return read_xvg(cells);
    if (cells->count < 4 || !(is(cells, 0, "column") || is(cells, 0, "cols.")) ||
        !is(cells, 2, "-->"))
        return (hs_legend){0};
    char *end;
    long first = strtol(cells->cell[1], &end, 10);
    long last = *end == '-' ? strtol(end + 1, &end, 10) : first;
    if (*end || first < 1 || last < first || last > HS_MAX_COLUMNS)
        return (hs_legend){0};
    return (hs_legend){(size_t)first - 1, (size_t)(last - first) + 1, cells->cell[3], false};
}
