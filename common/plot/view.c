#include "plot/view.h"

#include "base/memory.h"
#include "base/words.h"
#include "result/verdict.h"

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

void hs_names_add(hs_names *names, const char *name)
{
    for (size_t k = 0; k < names->count; k++)
        if (strcmp(names->items[k].text, name) == 0)
            return;
    if (names->count < HS_MAX_PANELS)
        snprintf(names->items[names->count++].text, HS_WORD_SIZE, "%s", name);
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
    return (hs_subject){view->input->density, view->input->particles, .q = NAN};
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
        hs_view_tag(view, panel->title, "n", "density", 5, state);
    return panel;
}

static double error_of(const hs_column *column, size_t row)
{
    return column && column->error ? column->error->values[row] : 0;
}

static const hs_usual_unit *unit_of(const hs_view *view, const char *name)
{
    return hs_figure_is_si(view->figure) ? hs_quantity_find(name, false).unit : NULL;
}

/* Legends and titles are not markup, so in a picture their powers are characters of their own. */
static void append_with_unit(const hs_view *view, char label[HS_LABEL_SIZE], const char *number,
                             const hs_usual_unit *unit)
{
    static const char *const raised[][2] = {{"^2", "²"}, {"^3", "³"}, {"1e-9", "× 10⁻⁹"}};
    hs_shown name = hs_usual_unit_text(unit);
    const char *at = name.text + (strncmp(name.text, "1/", 2) == 0);
    char text[HS_LABEL_SIZE];
    size_t used =
        (size_t)snprintf(text, sizeof text, "%.63s%s", number, *at && *at != '/' ? " " : "");
    while (*at) {
        size_t k = view->request->ascii ? HS_COUNT(raised) : 0;
        while (k < HS_COUNT(raised) && strncmp(at, raised[k][0], strlen(raised[k][0])) != 0)
            k++;
        bool plain = k == HS_COUNT(raised);
        used += (size_t)snprintf(text + used, sizeof text - used, "%.*s", plain ? 1 : 16,
                                 plain ? at : raised[k][1]);
        at += plain ? 1 : strlen(raised[k][0]);
    }
    hs_label_append(label, text);
}

void hs_view_tag(const hs_view *view, char label[HS_LABEL_SIZE], const char *symbol,
                 const char *name, int digits, double value)
{
    const hs_usual_unit *unit = unit_of(view, name);
    char number[48];
    snprintf(number, sizeof number, "%s = %.*g", symbol, digits,
             value / hs_usual_unit_in_si(unit).size);
    if (!isnan(value))
        append_with_unit(view, label, number, unit);
}

void hs_view_title(const hs_view *view, hs_panel *panel, const hs_table *table,
                   const hs_column *column, size_t row)
{
    if (view->inputs->count > 1 || view->inputs->densities_differ || !column || *panel->title)
        return;
    const hs_usual_unit *unit = unit_of(view, panel->y.text);
    const char *status = hs_cell_status(table, column, row);
    double size = hs_usual_unit_in_si(unit).size, value = column->values[row] / size;
    if (!isnan(value))
        append_with_unit(view, panel->title,
                         hs_show_measured(value, error_of(column, row) / size).text, unit);
    hs_label_append(panel->title, strcmp(status, "ok") == 0 ? "" : status);
}

hs_series *hs_view_series(hs_view *view, hs_panel *panel, hs_role role, hs_subject subject,
                          const char *what)
{
    char tag[HS_LABEL_SIZE] = "", source[HS_LABEL_SIZE] = "";
    if (view->inputs->densities_differ && !view->request->split)
        hs_view_tag(view, tag, "n", "density", 5, subject.density);
    if (view->inputs->sizes_differ)
        hs_view_tag(view, tag, "N", "particles", 9, subject.particles);
    hs_view_tag(view, tag, "q", "q", 3, subject.q);
    hs_label_append(tag, subject.part ? subject.part : "");
    hs_label_append(source, what);
    hs_label_append(source, view->input->source);
    return hs_panel_add(panel, role, tag, source);
}

hs_point hs_trace_point(const hs_trace *trace, const hs_column *y, size_t index)
{
    size_t row = trace->rows ? trace->rows[index] : index;
    double x = trace->x ? trace->x->values[row] : (double)row + 1;
    /* A phonon that is too sharp for its width to be measured still has its frequency. */
    bool sound = hs_words_have("ok sharp", hs_cell_status(trace->table, y, row));
    return (hs_point){.x = trace->squared ? x * x : x,
                      .y = y->values[row],
                      .x_error = error_of(trace->x, row) * (trace->squared ? 2 * x : 1),
                      .y_error = error_of(y, row),
                      .doubtful = !sound};
}

bool hs_view_series_of(hs_view *view, hs_panel *panel, const hs_trace *trace, const hs_column *y,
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
        /* ETA is found for eta, but if it keeps a unit of its own it needs a panel of its own. */
        if (k == 0 && hs_header_get(&view->figure->stated, column->name.text))
            name = y = column->name.text;
        if (!*panel) {
            if (!(*panel = hs_view_panel(view, name, x, y, trace->subject)))
                return false;
            *first = (*panel)->count;
        }
        if (!hs_view_series_of(view, *panel, trace, column, companions[k][1]))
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
