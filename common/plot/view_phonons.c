/* A crystal's waves: a row of panels for each direction, and in each the three polarizations. */
#include "base/memory.h"
#include "plot/view.h"

#include <stdio.h>
#include <string.h>

/* A number for the direction of a row, by which 1,0,0 comes before 1,1,0 and 1,1,1. */
static double direction_of(const hs_table *table, size_t row)
{
    return 1e4 * hs_cell_or_nan(table, "h", row) + 1e2 * hs_cell_or_nan(table, "k", row) +
           hs_cell_or_nan(table, "l", row);
}

/* The columns NAME_L, NAME_T1 and NAME_T2, or else the column NAME. */
static bool draw_branches(hs_view *view, hs_trace trace, const char *name)
{
    static const char *const branches[] = {"L", "T1", "T2", ""};
    const hs_table *table = trace.table;
    size_t row = trace.rows[0];
    for (size_t b = 0; b < HS_COUNT(branches); b++) {
        char column[2 * HS_WORD_SIZE];
        snprintf(column, sizeof column, "%s%s%s", name, *branches[b] ? "_" : "", branches[b]);
        const hs_column *y = hs_table_find(table, column);
        if (!y)
            continue;
        hs_panel *panel =
            hs_figure_panel(view->figure, name, trace.x->name.text, name, direction_of(table, row));
        if (!panel)
            return false;
        snprintf(panel->title, sizeof panel->title, "along %g,%g,%g",
                 hs_cell_or_nan(table, "h", row), hs_cell_or_nan(table, "k", row),
                 hs_cell_or_nan(table, "l", row));
        panel->log_y = strcmp(name, "lifetime") == 0;
        panel->from_zero = true;
        trace.subject.part = branches[b];
        if (!hs_view_series_of(view, panel, &trace, y, ""))
            return false;
    }
    return true;
}

bool hs_view_phonons(hs_view *view)
{
    const hs_table *table = &view->input->result.table;
    HS_AUTO size_t *rows = hs_alloc(table->rows, sizeof *rows);
    HS_AUTO bool *drawn = hs_alloc(table->rows, sizeof *drawn);
    hs_trace trace = {table, rows, .x = hs_view_x(view, table, "q"),
                      .subject = hs_view_subject(view), .role = HS_POINTS};
    if (!rows || !drawn || !trace.x)
        return false;
    hs_names names = hs_view_names(view, "omega,lifetime");
    for (size_t first = 0; first < table->rows; first++) {
        if (drawn[first])
            continue;
        trace.count = 0;
        for (size_t row = first; row < table->rows; row++) {
            if (!hs_same_value(direction_of(table, row), direction_of(table, first)))
                continue;
            rows[trace.count++] = row;
            drawn[row] = true;
        }
        for (size_t k = 0; k < names.count; k++)
            if (!draw_branches(view, trace, names.items[k].text))
                return false;
    }
    return true;
}
