/* What a Helfand coefficient rests on: the running slope, and the spectrum of the flux. */
#include "base/memory.h"
#include "plot/view.h"

#include <stdio.h>
#include <string.h>

enum { USUAL_PANELS = 16 };

#define SPECTRUM "_spectrum" /* ends the name of a coefficient's second panel */

/* The row of the annex "window" for a coefficient at a density, or NULL. */
static const hs_table *find_window(const hs_view *view, const char *name, double density,
                                   size_t *row)
{
    const hs_table *windows;
    for (size_t i = 0; (windows = hs_result_annex(&view->input->result, "window", i)); i++) {
        *row = hs_row_of_word(windows, "quantity", name);
        if (*row < windows->rows &&
            hs_same_value(hs_cell_or_nan(windows, "density", *row), density))
            break;
    }
    return windows;
}

/* The last x before the curve's error has grown to several times that of the result. */
static double reach_of_slope(const hs_series *slope, double error)
{
    double reach = NAN;
    for (size_t i = 0; i < slope->count && !(slope->points[i].y_error > 5 * error); i++)
        reach = slope->points[i].x;
    return reach;
}

/* Marks the result: over its window, or along the whole curve if it came from the spectrum. */
static bool draw_result(hs_view *view, hs_panel *panel, hs_series *slope, hs_subject subject)
{
    size_t row;
    const hs_table *windows = find_window(view, panel->name.text, subject.density, &row);
    if (!windows)
        return true;
    hs_point point = {.x = hs_cell_or_nan(windows, "first_lag", row),
                      .y = hs_cell_or_nan(windows, "value", row),
                      .y_error = hs_cell_or_nan(windows, "value_err", row)};
    double last = hs_cell_or_nan(windows, "last_lag", row);
    bool windowed = !isnan(last);
    if (isnan(point.y))
        return true;
    slope->reach = windowed ? 4 * last : reach_of_slope(slope, point.y_error);
    if (!windowed) {
        point.x = slope->points[0].x;
        last = fmin(slope->reach, slope->points[slope->count - 1].x);
    }
    hs_series *series =
        hs_view_series(view, panel, HS_WINDOW, subject,
                       hs_result_annex(&view->input->result, "spectrum", 0) ? "result" : "window");
    if (!series || !hs_series_add(series, point))
        return false;
    point.x = last;
    return hs_series_add(series, point);
}

/* The rows of one annex "spectrum" that belong to the coefficient, with their fit. */
static bool draw_bands(hs_view *view, const hs_table *annex, const char *name, hs_subject subject)
{
    const hs_column *quantity = hs_table_find_words(annex, "quantity");
    const hs_column *value = hs_table_find(annex, "value"), *fit = hs_table_find(annex, "fit");
    HS_AUTO size_t *rows = hs_alloc(annex->rows, sizeof *rows);
    hs_trace trace = {annex, rows, .x = hs_table_find(annex, "frequency"), .subject = subject,
                      .role = HS_POINTS};
    double end = NAN;
    for (size_t row = 0; rows && quantity && value && fit && trace.x && row < annex->rows; row++) {
        if (strcmp(quantity->words[row].text, name) != 0 ||
            !hs_same_value(hs_cell_or_nan(annex, "density", row), subject.density))
            continue;
        rows[trace.count++] = row;
        end = isnan(fit->values[row]) ? end : fmax(end, trace.x->values[row]);
    }
    if (trace.count == 0)
        return rows;
    char panel_name[HS_WORD_SIZE];
    snprintf(panel_name, sizeof panel_name, "%.50s" SPECTRUM, name);
    hs_panel *panel = hs_view_panel(view, panel_name, "frequency", name, subject);
    if (!panel || !hs_view_series_of(view, panel, &trace, value, ""))
        return false;
    panel->series[panel->count - 1]->reach = 5 * end;
    panel->log_x = true;
    if (!*panel->title)
        snprintf(panel->title, sizeof panel->title, "spectrum of its flux");
    return hs_view_series_of(view, panel, &trace, fit, "fit");
}

static bool draw_spectrum(hs_view *view, const char *name, hs_subject subject)
{
    const hs_table *annex;
    for (size_t i = 0; (annex = hs_result_annex(&view->input->result, "spectrum", i)); i++)
        if (!draw_bands(view, annex, name, subject))
            return false;
    return true;
}

/* The usual ones, and then the others that have a window, but for the Onsager matrix. */
static hs_names names_to_draw(const hs_view *view)
{
    hs_names names = hs_view_names(view, "eta,zeta,eta_l,trace,kappa,D");
    const hs_table *windows = hs_result_annex(&view->input->result, "window", 0);
    const hs_column *quantity = windows ? hs_table_find_words(windows, "quantity") : NULL;
    for (size_t row = 0; quantity && view->asked.count == 0 && row < windows->rows; row++)
        if (strncmp(quantity->words[row].text, "L_", 2) != 0 && names.count < USUAL_PANELS)
            hs_names_add(&names, quantity->words[row].text);
    return names;
}

static bool has_numbers(const hs_trace *trace, const char *name)
{
    for (size_t i = 0; i < trace->count; i++)
        if (!isnan(hs_cell_or_nan(trace->table, name, trace->rows[i])))
            return true;
    return false;
}

/* Unless the panels are named, each slope has its spectrum beside it. */
static bool draw_slopes(hs_view *view, hs_trace *trace)
{
    const hs_table *table = &view->input->result.table;
    hs_names names = names_to_draw(view);
    for (size_t k = 0; k < names.count; k++) {
        char *name = names.items[k].text, *ending = strstr(name, SPECTRUM);
        if (ending)
            *ending = 0;
        if (!has_numbers(trace, name))
            continue;
        hs_panel *panel = NULL;
        size_t first;
        if (!ending && (!hs_view_trace(view, trace, name, name, &panel, &first) ||
                        !draw_result(view, panel, panel->series[first], trace->subject)))
            return false;
        if (panel)
            panel->log_x = true;
        if (panel && table->rows == 1)
            hs_view_title(view, panel, table, hs_table_find(table, name), 0);
        if ((ending || view->asked.count == 0) && !draw_spectrum(view, name, trace->subject))
            return false;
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
