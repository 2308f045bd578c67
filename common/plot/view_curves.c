/* Tables, correlations, spectra, S(q) and the running Helfand slopes. */
#include "base/memory.h"
#include "plot/view.h"
#include "result/groups.h"

#include <string.h>

enum { USUAL_SHELLS = 4, USUAL_COLUMNS = 12, MOST_POINTS = 60, SMALL_Q_SHELLS = 8 };

/* A little past the last point that stands out from both the noise and the axis. */
static double reach_of_signal(const hs_series *series, const char *x)
{
    double share = strcmp(x, "omega") == 0 ? 0.03 : 0.015; /* spectra have long tails */
    double peak = 0, last = -INFINITY, end = -INFINITY;
    for (size_t i = 0; i < series->count; i++)
        peak = fmax(peak, fabs(series->points[i].y));
    for (size_t i = 0; i < series->count; i++) {
        const hs_point *point = &series->points[i];
        end = fmax(end, point->x);
        if (fabs(point->y) > fmax(share * peak, 4 * point->y_error))
            last = fmax(last, point->x);
    }
    return last > 0 ? fmin(1.25 * last, end) : end;
}

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), tail = strlen(end);
    return length > tail && strcmp(text + length - tail, end) == 0;
}

/* Whether the column is drawn with another one, or only counts samples. */
static bool is_auxiliary(const hs_table *table, const hs_column *column)
{
    const char *name = column->name.text;
    for (size_t c = 0; c < table->width; c++) {
        const hs_column *other = table->columns[c];
        size_t length = strlen(other->name.text);
        if (other->error == column ||
            (ends_with(name, "_fit") && strlen(name) == length + strlen("_fit") &&
             strncmp(name, other->name.text, length) == 0))
            return true;
    }
    return strcmp(name, "origins") == 0 || strcmp(name, "vectors") == 0;
}

static hs_names other_columns(const hs_view *view, const hs_column *x)
{
    const hs_table *table = &view->input->result.table;
    hs_names names = {0};
    for (size_t c = 0; c < table->width; c++) {
        const hs_column *column = table->columns[c];
        if (!column->values || column == x || is_auxiliary(table, column))
            continue;
        if (names.count == USUAL_COLUMNS) {
            hs_note("%s: only the first %d columns are drawn; choose others with --y",
                    view->input->file, USUAL_COLUMNS);
            break;
        }
        names.items[names.count++] = column->name;
    }
    return names;
}

/* The first column of numbers, unless it is the only one. */
static const hs_column *first_column(const hs_table *table)
{
    const hs_column *first = NULL;
    for (size_t c = 0; c < table->width; c++) {
        const hs_column *column = table->columns[c];
        if (first && column->values && column != first->error)
            return first;
        if (!first && column->values)
            first = column;
    }
    return NULL;
}

bool hs_view_table(hs_view *view, const char *x, const char *usual, hs_role role)
{
    const hs_table *table = &view->input->result.table;
    hs_trace trace = {table, .count = table->rows, .x = first_column(table),
                      .subject = hs_view_subject(view),
                      .role = table->rows > MOST_POINTS && x == NULL ? HS_CURVE : role};
    if ((x || view->request->x) && !(trace.x = hs_view_x(view, table, x)))
        return false;
    if (trace.x && trace.x == hs_table_find(table, "density"))
        trace.subject.density = NAN;
    if (trace.x && trace.x == hs_table_find(table, "particles"))
        trace.subject.particles = NAN;
    hs_names names =
        usual || view->asked.count ? hs_view_names(view, usual) : other_columns(view, trace.x);
    for (size_t k = 0; k < names.count; k++) {
        hs_panel *panel;
        size_t first;
        if (!hs_view_trace(view, &trace, names.items[k].text, names.items[k].text, &panel, &first))
            return false;
        if (panel && strcmp(names.items[k].text, "vacf") == 0 && !view->request->x)
            panel->series[first]->reach = reach_of_signal(panel->series[first], "t");
    }
    return true;
}

static bool group_rows(const hs_view *view, const hs_table *table, const char *outer,
                       const char *inner, hs_groups *groups)
{
    const hs_column *a = hs_table_need(table, outer), *b = a ? hs_table_need(table, inner) : NULL;
    return (b && hs_groups_init(groups, table, a, b)) ||
           hs_fail("%s: %s", view->input->file, hs_error());
}

static void select_group(hs_trace *trace, const hs_groups *groups, size_t group)
{
    trace->rows = groups->rows + groups->first[group];
    trace->count = groups->first[group + 1] - groups->first[group];
}

bool hs_view_shells(hs_view *view, const char *x, const char *usual)
{
    const hs_table *table = &view->input->result.table;
    HS_SCOPED(hs_groups_free) hs_groups groups = {0};
    hs_trace trace = {table, .subject = hs_view_subject(view), .role = HS_CURVE};
    if (!group_rows(view, table, "q", x, &groups) || !(trace.x = hs_view_x(view, table, x)))
        return false;
    HS_AUTO double *q = hs_alloc(groups.count, sizeof *q);
    if (!q)
        return false;
    for (size_t g = 0; g < groups.count; g++)
        q[g] = hs_cell_or_nan(table, "q", groups.rows[groups.first[g]]);

    hs_names names = hs_view_names(view, usual);
    for (size_t g = 0; g < groups.count; g++) {
        if (!hs_view_wants_shell(view, q, groups.count, g, USUAL_SHELLS))
            continue;
        select_group(&trace, &groups, g);
        trace.subject.q = q[g];
        for (size_t k = 0; k < names.count; k++) {
            const char *name = names.items[k].text;
            hs_panel *panel;
            size_t first;
            if (!hs_view_trace(view, &trace, name, name, &panel, &first))
                return false;
            for (size_t s = first; panel && !view->request->x && s < panel->count; s++)
                panel->series[s]->reach = reach_of_signal(panel->series[s], x);
        }
    }
    return true;
}

/* S(q), and beside it the first shells against q^2. Theory goes as far as the data do. */
bool hs_view_structure(hs_view *view)
{
    const hs_table *table = &view->input->result.table;
    hs_names names = hs_view_names(view, "S,S0");
    const hs_column *q = hs_view_x(view, table, "q");
    for (size_t k = 0; q && k < names.count; k++) {
        const char *name = names.items[k].text;
        bool small = strcmp(name, "S0") == 0, theory = view->input->theory;
        hs_trace trace = {table,
                          .count = small && !theory ? HS_MIN(table->rows, (size_t)SMALL_Q_SHELLS)
                                                    : table->rows,
                          .x = q,
                          .squared = small,
                          .subject = hs_view_subject(view),
                          .role = small ? HS_POINTS : HS_CURVE};
        hs_panel *panel;
        size_t first;
        if (!hs_view_trace(view, &trace, name, small ? "S" : name, &panel, &first))
            return false;
        hs_series *series = panel ? panel->series[first] : NULL;
        if (series && theory && series->count)
            series->reach = series->points[small ? series->count / 15 : series->count - 1].x;
    }
    return q;
}

/* Marks the window of a slope, and returns its last lag in *last, or NaN. */
static bool draw_window(hs_view *view, hs_panel *panel, hs_subject subject, double *last)
{
    const hs_table *windows;
    *last = NAN;
    for (size_t i = 0; (windows = hs_result_annex(&view->input->result, "window", i)); i++) {
        size_t row = hs_row_of_word(windows, "quantity", panel->name.text);
        if (row == windows->rows ||
            !hs_same_value(hs_cell_or_nan(windows, "density", row), subject.density))
            continue;
        hs_point point = {.x = hs_cell_or_nan(windows, "first_lag", row),
                          .y = hs_cell_or_nan(windows, "value", row),
                          .y_error = hs_cell_or_nan(windows, "value_err", row)};
        hs_series *series = hs_view_series(view, panel, HS_WINDOW, subject, "window");
        if (!series || !hs_series_add(series, point))
            return false;
        point.x = hs_cell_or_nan(windows, "last_lag", row);
        *last = isnan(point.y) ? NAN : point.x;
        return hs_series_add(series, point);
    }
    return true;
}

static bool draw_slopes(hs_view *view, hs_trace *trace)
{
    hs_names names = hs_view_names(view, "eta,zeta,eta_l,trace,kappa,D");
    for (size_t k = 0; k < names.count; k++) {
        const char *name = names.items[k].text;
        hs_panel *panel;
        size_t first;
        double last;
        if (!hs_view_trace(view, trace, name, name, &panel, &first))
            return false;
        if (!panel)
            continue;
        if (!draw_window(view, panel, trace->subject, &last))
            return false;
        panel->log_x = true;
        panel->series[first]->reach = 4 * last;
    }
    return true;
}

/* A density may be unknown, as for a table of fluxes, so states are runs of rows. */
static bool draw_states(hs_view *view, const hs_table *curve)
{
    const hs_table *table = &view->input->result.table;
    hs_trace trace = {curve, .x = hs_view_x(view, curve, "t"), .subject = hs_view_subject(view),
                      .role = HS_CURVE};
    HS_AUTO size_t *rows = trace.x ? hs_alloc(curve->rows, sizeof *rows) : NULL;
    if (!rows)
        return false;
    trace.rows = rows;
    for (size_t row = 0; row < curve->rows; row++) {
        double density = trace.subject.density = hs_cell_or_nan(curve, "density", row);
        rows[trace.count++] = row;
        if (row + 1 < curve->rows &&
            hs_same_value(density, hs_cell_or_nan(curve, "density", row + 1)) &&
            hs_cell_or_nan(curve, "t", row + 1) > hs_cell_or_nan(curve, "t", row))
            continue;
        bool dropped = !isnan(density) && hs_table_find(table, "density") &&
                       hs_row_of_number(table, "density", density) == table->rows;
        if (!dropped && !draw_slopes(view, &trace))
            return false;
        trace.count = 0;
    }
    return true;
}

bool hs_view_slopes(hs_view *view)
{
    const hs_result *result = &view->input->result;
    if (strcmp(view->input->kind, "helfand-curve") == 0)
        return draw_states(view, &result->table);
    const hs_table *curve;
    for (size_t i = 0; (curve = hs_result_annex(result, "curve", i)); i++)
        if (!draw_states(view, curve))
            return false;
    return true;
}
