/* Limits at q = 0 or in an infinite box, with the points and the curve that lead there. */
#include "base/memory.h"
#include "plot/view.h"

#include <stdio.h>
#include <string.h>

enum { USUAL_PANELS = 24 };

static bool by_size(const hs_view *view)
{
    return strcmp(view->input->kind, "size-limits") == 0;
}

/* The series of a box size among those from `first` on, which is added if it is new. */
static hs_series *series_of_size(hs_view *view, hs_panel *panel, size_t first, hs_role role,
                                 double particles)
{
    hs_subject subject = {view->input->density, particles, .q = NAN};
    hs_series *series = hs_view_series(view, panel, role, subject, role == HS_MODEL ? "fit" : "");
    for (size_t s = first; series && s + 1 < panel->count; s++) {
        if (strcmp(panel->series[s]->tag, series->tag) == 0) {
            free(panel->series[--panel->count]);
            return panel->series[s];
        }
    }
    return series;
}

/* The annex "points" or "curve". */
static bool draw_annex(hs_view *view, hs_panel *panel, const char *name, hs_role role)
{
    const hs_table *annex = hs_result_annex(&view->input->result, name, 0);
    if (!annex)
        return true;
    const hs_column *quantity = hs_table_find_words(annex, "quantity");
    const hs_column *value = hs_table_find(annex, "value");
    bool squared = strcmp(panel->x.text, "q^2") == 0;
    hs_trace trace = {annex, .x = hs_table_find(annex, squared ? "q" : panel->x.text),
                      .squared = squared};
    size_t first = panel->count;
    for (size_t row = 0; quantity && value && trace.x && row < annex->rows; row++) {
        if (strcmp(quantity->words[row].text, panel->name.text) != 0)
            continue;
        hs_point point = hs_trace_point(&trace, value, row);
        point.doubtful = hs_cell_or_nan(annex, "used", row) == 0;
        if (point.doubtful && !isnan(point.y))
            view->figure->open_symbols[1] = "not in the fit";
        double particles = by_size(view) ? NAN : hs_cell_or_nan(annex, "particles", row);
        hs_series *series = series_of_size(view, panel, first, role, particles);
        if (!series || !hs_series_add(series, point))
            return false;
    }
    return true;
}

static bool draw_value(hs_view *view, hs_panel *panel, size_t row, const char *column, hs_role role,
                       const char *what)
{
    const hs_table *table = &view->input->result.table;
    const hs_column *value = hs_table_find(table, column);
    if (!value)
        return true;
    hs_point point = hs_trace_point(&(hs_trace){.table = table}, value, row);
    point.x = 0;
    point.doubtful = point.doubtful && role == HS_LIMIT;
    if (point.doubtful && !isnan(point.y))
        view->figure->open_symbols[0] = "status not ok";
    hs_subject subject = {view->input->density, NAN, .q = NAN};
    hs_series *series = hs_view_series(view, panel, role, subject, what);
    if (series && role == HS_LEVEL && hs_header_is(&view->input->result.header, "method", "paper"))
        snprintf(series->source, sizeof series->source, "%s", what); /* the method is the poles' */
    return series && hs_series_add(series, point);
}

/* The rows that have points of their own. nu says no more than eta. */
static hs_names usual_rows(const hs_result *result)
{
    const hs_table *table = &result->table, *points = hs_result_annex(result, "points", 0);
    const hs_column *quantity = hs_table_find_words(table, "quantity");
    bool has_eta = !isnan(hs_cell_or_nan(table, "value", hs_row_of_word(table, "quantity", "eta")));
    hs_names names = {0};
    for (size_t row = 0; quantity && row < table->rows && names.count < USUAL_PANELS; row++) {
        const char *name = quantity->words[row].text;
        if ((!points || hs_row_of_word(points, "quantity", name) < points->rows) &&
            !(has_eta && strcmp(name, "nu") == 0))
            hs_names_add(&names, name);
    }
    return names;
}

bool hs_view_limits(hs_view *view)
{
    const hs_table *table = &view->input->result.table;
    const char *x = view->request->x, *plain = by_size(view) ? "inverse_side" : "q";
    if (x && strcmp(x, plain) != 0)
        return hs_fail("%s: these limits are drawn against %s", view->input->file,
                       by_size(view) ? "1/L alone" : "q^2, or with --x q against q");
    hs_names names = view->asked.count ? view->asked : usual_rows(&view->input->result);
    for (size_t k = 0; k < names.count; k++) {
        const char *name = names.items[k].text;
        size_t row = hs_row_of_word(table, "quantity", name);
        if (row == table->rows)
            continue;
        hs_panel *panel =
            hs_view_panel(view, name, x || by_size(view) ? plain : "q^2",
                          strcmp(name, "S0") == 0 ? "S" : name, hs_view_subject(view));
        if (!panel || !draw_annex(view, panel, "points", HS_POINTS) ||
            !draw_annex(view, panel, "curve", HS_MODEL) ||
            !draw_value(view, panel, row, "value", HS_LIMIT, "fit") ||
            !draw_value(view, panel, row, "helfand", HS_LEVEL, "Helfand route"))
            return false;
        hs_view_title(view, panel, table, hs_table_find(table, "value"), row);
    }
    return true;
}
