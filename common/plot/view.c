#include "plot/view.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

bool hs_names_parse(hs_names *names, const char *list)
{
    for (names->count = 0;; list++) {
        size_t length = strcspn(list, ",");
        if (length == 0 || length >= HS_WORD_SIZE || names->count == HS_MAX_PANELS)
            return hs_fail("--y takes up to %d names of 1 to %d bytes, with commas between",
                           HS_MAX_PANELS, HS_WORD_SIZE - 1);
        hs_word *name = &names->items[names->count++];
        snprintf(name->text, sizeof name->text, "%.*s", (int)length, list);
        list += length;
        if (!*list)
            return true;
    }
}

hs_names hs_view_names(const hs_view *view, const char *usual)
{
    hs_names names = view->asked;
    if (names.count == 0)
        hs_names_parse(&names, usual);
    return names;
}

hs_subject hs_view_subject(const hs_view *view)
{
    return (hs_subject){view->input->density, view->input->particles, NAN};
}

hs_panel *hs_view_panel(hs_view *view, const char *name, const char *x, const char *y,
                        hs_subject subject)
{
    double state = view->request->split ? subject.density : NAN;
    for (size_t p = 0; p < view->figure->count; p++)
        if (hs_same_value(view->figure->panels[p]->state, state))
            state = view->figure->panels[p]->state;
    hs_panel *panel = hs_figure_panel(view->figure, name, x, y, state);
    if (panel && !isnan(state) && !*panel->title)
        snprintf(panel->title, sizeof panel->title, "n = %.5g", state);
    return panel;
}

static void tag_with(char tag[HS_LABEL_SIZE], const char *symbol, int digits, double value)
{
    char part[48];
    snprintf(part, sizeof part, "%s = %.*g", symbol, digits, value);
    hs_label_append(tag, isnan(value) ? "" : part);
}

hs_series *hs_view_series(hs_view *view, hs_panel *panel, hs_role role, hs_subject subject,
                          const char *what)
{
    char tag[HS_LABEL_SIZE] = "", source[HS_LABEL_SIZE] = "";
    if (view->inputs->densities_differ && !view->request->split)
        tag_with(tag, "n", 5, subject.density);
    if (view->inputs->sizes_differ)
        tag_with(tag, "N", 9, subject.particles);
    tag_with(tag, "q", 3, subject.q);
    hs_label_append(source, what);
    hs_label_append(source, view->input->source);
    return hs_panel_add(panel, role, tag, source);
}

static double error_of(const hs_column *column, size_t row)
{
    return column && column->error ? column->error->values[row] : 0;
}

hs_point hs_trace_point(const hs_trace *trace, const hs_column *y, size_t index)
{
    size_t row = trace->rows ? trace->rows[index] : index;
    double x = trace->x ? trace->x->values[row] : (double)row + 1;
    const hs_column *status = hs_table_find_words(trace->table, "status");
    return (hs_point){.x = trace->squared ? x * x : x,
                      .y = y->values[row],
                      .x_error = error_of(trace->x, row) * (trace->squared ? 2 * x : 1),
                      .y_error = error_of(y, row),
                      .doubtful = status && strcmp(status->words[row].text, "ok") != 0};
}

static bool add_series(hs_view *view, hs_panel *panel, const hs_trace *trace, const hs_column *y,
                       const char *what)
{
    hs_role role = *what || view->input->theory ? HS_MODEL : trace->role;
    hs_series *series = hs_view_series(view, panel, role, trace->subject, what);
    for (size_t i = 0; series && i < trace->count; i++) {
        hs_point point = hs_trace_point(trace, y, i);
        if (point.doubtful && role == HS_POINTS && !isnan(point.y))
            view->figure->open_symbols[0] = "status not ok";
        if (!hs_series_add(series, point))
            return false;
    }
    return series;
}

bool hs_view_trace(hs_view *view, const hs_trace *trace, const char *name, const char *y,
                   hs_panel **panel, size_t *first)
{
    static const char *const companions[][2] = {{"", ""}, {"_fit", "fit"}, {"_enskog", "Enskog"}};
    const char *x = trace->squared ? "q^2" : trace->x ? trace->x->name.text : "row";
    *panel = NULL;
    *first = 0;
    for (size_t k = 0; k < HS_COUNT(companions); k++) {
        char column_name[2 * HS_WORD_SIZE];
        snprintf(column_name, sizeof column_name, "%s%s", y, companions[k][0]);
        const hs_column *column = hs_table_find(trace->table, column_name);
        if (!column)
            continue;
        if (!*panel) {
            if (!(*panel = hs_view_panel(view, name, x, y, trace->subject)))
                return false;
            *first = (*panel)->count;
        }
        if (!add_series(view, *panel, trace, column, companions[k][1]))
            return false;
    }
    return true;
}

bool hs_view_wants_shell(const hs_view *view, const double *q, size_t count, size_t index,
                         size_t usual)
{
    const hs_request *request = view->request;
    for (size_t k = 0; k < request->q_count; k++) {
        double wanted = request->q[k];
        if ((index == 0 || wanted > (q[index - 1] + q[index]) / 2) &&
            (index + 1 == count || wanted <= (q[index] + q[index + 1]) / 2))
            return true;
    }
    return request->q_count == 0 && index < (request->shells ? request->shells : usual);
}

const hs_column *hs_view_x(const hs_view *view, const hs_table *table, const char *usual)
{
    const hs_column *x = hs_table_need(table, view->request->x ? view->request->x : usual);
    if (!x)
        hs_set_error("%s: %s", view->input->file, hs_error());
    return x;
}

size_t hs_row_of_number(const hs_table *table, const char *column, double value)
{
    const hs_column *numbers = hs_table_find(table, column);
    for (size_t row = 0; numbers && row < table->rows; row++)
        if (hs_same_value(numbers->values[row], value))
            return row;
    return table->rows;
}

size_t hs_row_of_word(const hs_table *table, const char *column, const char *word)
{
    const hs_column *words = hs_table_find_words(table, column);
    for (size_t row = 0; words && row < table->rows; row++)
        if (strcmp(words->words[row].text, word) == 0)
            return row;
    return table->rows;
}

double hs_cell_or_nan(const hs_table *table, const char *column, size_t row)
{
    const hs_column *numbers = hs_table_find(table, column);
    return numbers && row < table->rows ? numbers->values[row] : NAN;
}
