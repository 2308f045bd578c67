#include "plot/figure.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* No quantity is this large, and sums of such numbers stay finite. */
static const double LARGEST = 1e150;

static void free_series(hs_series *series)
{
    free(series->points);
    free(series);
}

static void free_panel(hs_panel *panel)
{
    for (size_t s = 0; s < panel->count; s++)
        free_series(panel->series[s]);
    free(panel->series);
    free(panel);
}

void hs_figure_free(hs_figure *figure)
{
    for (size_t p = 0; p < figure->count; p++)
        free_panel(figure->panels[p]);
    hs_header_free(&figure->stated);
    hs_header_free(&figure->doubts);
    *figure = (hs_figure){0};
}

bool hs_figure_is_si(const hs_figure *figure)
{
    return strcmp(figure->units.text, "si") == 0;
}

hs_quantity hs_panel_quantity(const hs_panel *panel, int axis)
{
    return hs_quantity_find(axis ? panel->y.text : panel->x.text,
                            strcmp(panel->x.text, "omega") == 0);
}

const hs_usual_unit *hs_panel_unit(const hs_figure *figure, const hs_panel *panel, int axis)
{
    return hs_figure_is_si(figure) ? hs_panel_quantity(panel, axis).unit : NULL;
}

hs_panel *hs_figure_panel(hs_figure *figure, const char *name, const char *x, const char *y,
                          double state)
{
    for (size_t p = 0; p < figure->count; p++) {
        hs_panel *panel = figure->panels[p];
        if (strcmp(panel->name.text, name) == 0 && strcmp(panel->x.text, x) == 0 &&
            (panel->state == state || (isnan(panel->state) && isnan(state))))
            return panel;
    }
    if (figure->count == HS_MAX_PANELS) {
        hs_set_error("a figure holds at most %d panels; choose columns with --y", HS_MAX_PANELS);
        return NULL;
    }
    hs_panel *panel = hs_alloc(1, sizeof *panel);
    if (!panel)
        return NULL;
    figure->panels[figure->count++] = panel;
    panel->state = state;
    bool named =
        hs_word_set(&panel->name, name) && hs_word_set(&panel->x, x) && hs_word_set(&panel->y, y);
    return named ? panel : NULL;
}

void hs_label_append(char label[HS_LABEL_SIZE], const char *part)
{
    size_t used = strlen(label);
    snprintf(label + used, HS_LABEL_SIZE - used, "%s%s", used && *part ? ", " : "", part);
}

hs_series *hs_panel_add(hs_panel *panel, hs_role role, const char *tag, const char *source)
{
    if (panel->count == HS_MAX_SERIES) {
        hs_set_error("a panel holds at most %d curves; give fewer inputs or --shells",
                     HS_MAX_SERIES);
        return NULL;
    }
    hs_series *series = NULL;
    if (!hs_reserve(&panel->series, &panel->capacity, panel->count + 1, sizeof(hs_series *)) ||
        !(series = hs_alloc(1, sizeof *series)))
        return NULL;
    series->role = role;
    series->reach = NAN;
    hs_label_append(series->tag, tag);
    hs_label_append(series->source, source);
    return panel->series[panel->count++] = series;
}

static double drawable(double value, double otherwise)
{
    return fabs(value) < LARGEST ? value : otherwise;
}

bool hs_series_add(hs_series *series, hs_point point)
{
    if (isnan(drawable(point.x, NAN)))
        return true;
    if (!hs_reserve(&series->points, &series->capacity, series->count + 1, sizeof point))
        return false;
    point.y = drawable(point.y, NAN);
    point.x_error = fabs(drawable(point.x_error, 0));
    point.y_error = fabs(drawable(point.y_error, 0));
    series->points[series->count++] = point;
    return true;
}

static int by_x(const void *a, const void *b)
{
    const hs_point *first = a, *second = b;
    return (first->x > second->x) - (first->x < second->x);
}

static bool has_values(const hs_series *series)
{
    for (size_t i = 0; i < series->count; i++)
        if (!isnan(series->points[i].y))
            return true;
    return false;
}

static void tidy_panel(hs_panel *panel)
{
    size_t kept = 0;
    for (size_t s = 0; s < panel->count; s++) {
        hs_series *series = panel->series[s];
        if (has_values(series)) {
            qsort(series->points, series->count, sizeof *series->points, by_x);
            panel->series[kept++] = series;
        } else {
            free_series(series);
        }
    }
    panel->count = kept;
}

void hs_figure_tidy(hs_figure *figure)
{
    size_t kept = 0;
    for (size_t p = 0; p < figure->count; p++) {
        tidy_panel(figure->panels[p]);
        if (figure->panels[p]->count)
            figure->panels[kept++] = figure->panels[p];
        else
            free_panel(figure->panels[p]);
    }
    figure->count = kept;
}
