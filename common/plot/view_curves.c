/* Tables, correlations, spectra and S(q). */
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

/* Whether it is the part of a pair of species in a total, as F_A_B is in F. */
static bool is_partial(const hs_table *table, const hs_column *column, const char *total)
{
    size_t length = strlen(total);
    return column->values && strncmp(column->name.text, total, length) == 0 &&
           column->name.text[length] == '_' && strchr(column->name.text + length + 1, '_') &&
           !is_auxiliary(table, column);
}

/* What the legend calls a total that has partials beside it; else NULL. */
static const char *name_of_total(const hs_view *view, const char *total)
{
    const hs_table *table = &view->input->result.table;
    for (size_t c = 0; total && view->asked.count == 0 && c < table->width; c++)
        if (is_partial(table, table->columns[c], total))
            return "all";
    return NULL;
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

/* Adds the columns of the pairs of species, such as g_A_B to g, to the panel of their total. */
static bool draw_partials(hs_view *view, hs_trace trace, const char *total)
{
    size_t drawn = 0;
    for (size_t c = 0; view->asked.count == 0 && c < trace.table->width; c++) {
        const hs_column *column = trace.table->columns[c];
        hs_quantity quantity = hs_quantity_find(column->name.text, false);
        if (!is_partial(trace.table, column, total) || drawn++ >= USUAL_COLUMNS)
            continue;
        hs_panel *panel;
        size_t first;
        trace.subject.part = quantity.part.text;
        if (!hs_view_trace(view, &trace, total, column->name.text, &panel, &first))
            return false;
    }
    return true;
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
    trace.subject.part = name_of_total(view, usual);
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
    return !usual || draw_partials(view, trace, usual);
}

bool hs_view_columns_as(hs_view *view, const char *name)
{
    const hs_table *table = &view->input->result.table;
    hs_trace trace = {table, .count = table->rows, .x = first_column(table),
                      .subject = hs_view_subject(view), .role = HS_CURVE};
    hs_names names = other_columns(view, trace.x);
    for (size_t k = 0; trace.x && k < names.count; k++) {
        hs_panel *panel = hs_view_panel(view, name, trace.x->name.text, name, trace.subject);
        trace.subject.part = names.items[k].text;
        if (!panel ||
            !hs_view_series_of(view, panel, &trace, hs_table_find(table, names.items[k].text), ""))
            return false;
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
    for (size_t c = 0; view->asked.count == 0 && c < table->width; c++)
        if (is_partial(table, table->columns[c], names.items[0].text) &&
            names.count < USUAL_COLUMNS)
            hs_names_add(&names, table->columns[c]->name.text);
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
        trace.subject.part = name_of_total(view, "S");
        hs_panel *panel;
        size_t first;
        if (!hs_view_trace(view, &trace, name, small ? "S" : name, &panel, &first))
            return false;
        hs_series *series = panel ? panel->series[first] : NULL;
        if (series && theory && series->count)
            series->reach = series->points[small ? series->count / 15 : series->count - 1].x;
        if (!small && !draw_partials(view, trace, name))
            return false;
    }
    return q;
}
