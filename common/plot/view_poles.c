/* Coefficients at each q: poles with the fits that they come from, and the memory functions. */
#include "base/memory.h"
#include "plot/view.h"
#include "result/groups.h"

#include <stdio.h>
#include <string.h>

/* Each pole is at +-re + i im. */
static const struct {
    const char *spectrum, *re, *im;
} poles[] = {{"S", "sound_re", "sound_im"},
             {"S", "sound_re", "sound_im2"}, /* another only if sound is overdamped */
             {"S", NULL, "heat_im"},
             {"S", NULL, "concentration_im"},
             {"Jt", "shear_re", "shear_im"}};

static bool add_mirrored(hs_series *series, hs_point point)
{
    hs_point image = point;
    image.x = -point.x;
    return hs_series_add(series, point) && (point.x == 0 || hs_series_add(series, image));
}

/* With one shell in the figure, its q is a title and not a line of the legend. */
static hs_panel *frequency_panel(hs_view *view, const char *name, const char *x, const char *y,
                                 hs_subject *subject)
{
    hs_panel *panel = hs_view_panel(view, name, x, y, *subject);
    if (!panel)
        return NULL;
    panel->mirrored = panel->from_zero = true;
    if (view->inputs->count == 1 && view->request->shells <= 1 && view->request->q_count <= 1) {
        char q[HS_LABEL_SIZE] = "";
        hs_view_tag(view, q, "q", "q", 3, subject->q);
        snprintf(panel->title, sizeof panel->title, "%s%s at %.60s",
                 strcmp(name, y) == 0 ? "" : "poles of ", *name == 'S' ? "S" : "Jt", q);
        subject->q = NAN;
    }
    return panel;
}

/* A little more than the band of the fit, or NaN. */
static double reach_of_fit(const hs_trace *trace, const hs_column *fit)
{
    double last = NAN;
    for (size_t i = 0; fit && i < trace->count; i++) {
        hs_point point = hs_trace_point(trace, fit, i);
        if (!isnan(point.y))
            last = fmax(last, point.x);
    }
    return 1.1 * last;
}

static bool draw_spectrum(hs_view *view, const hs_trace *trace, const char *name,
                          const hs_column *fit)
{
    const hs_column *columns[] = {hs_table_find(trace->table, name), fit};
    hs_subject subject = trace->subject;
    hs_panel *panel = frequency_panel(view, name, "omega", name, &subject);
    for (size_t c = 0; panel && c < 2 && columns[c]; c++) {
        hs_series *series =
            hs_view_series(view, panel, c ? HS_MODEL : HS_CURVE, subject, c ? "fit" : "");
        if (!series)
            return false;
        series->reach = reach_of_fit(trace, fit);
        series->smooth = c > 0;
        for (size_t i = 0; i < trace->count; i++)
            if (!add_mirrored(series, hs_trace_point(trace, columns[c], i)))
                return false;
    }
    return panel;
}

static double error_in(const hs_table *table, const char *name, size_t row)
{
    const hs_column *column = name ? hs_table_find(table, name) : NULL;
    return column && column->error ? column->error->values[row] : 0;
}

static bool draw_plane(hs_view *view, size_t row, const char *name, const char *spectrum,
                       double reach)
{
    const hs_table *table = &view->input->result.table;
    hs_subject subject = hs_view_subject(view);
    subject.q = hs_cell_or_nan(table, "q", row);
    hs_panel *panel = frequency_panel(view, name, "Re_omega", "Im_omega", &subject);
    hs_series *series = panel ? hs_view_series(view, panel, HS_POINTS, subject, "") : NULL;
    for (size_t k = 0; series && k < HS_COUNT(poles); k++) {
        if (strcmp(poles[k].spectrum, spectrum) != 0)
            continue;
        hs_point pole = {.x = poles[k].re ? hs_cell_or_nan(table, poles[k].re, row) : 0,
                         .y = hs_cell_or_nan(table, poles[k].im, row),
                         .x_error = error_in(table, poles[k].re, row),
                         .y_error = error_in(table, poles[k].im, row)};
        if (isnan(pole.y) || (series->count && series->points[series->count - 1].y == pole.y))
            continue;
        if (!add_mirrored(series, pole))
            return false;
        series->reach = fmax(fmax(series->reach, reach), 1.2 * fmax(pole.x, pole.y));
    }
    return series;
}

static hs_trace fit_of_shell(const hs_view *view, const hs_table *fits, const hs_groups *groups,
                             double q)
{
    hs_trace trace = {fits, .subject = hs_view_subject(view)};
    trace.subject.q = q;
    for (size_t g = 0; g < groups->count; g++) {
        if (!hs_same_value(hs_cell_or_nan(fits, "q", groups->rows[groups->first[g]]), q))
            continue;
        trace.rows = groups->rows + groups->first[g];
        trace.count = groups->first[g + 1] - groups->first[g];
        trace.x = hs_table_find(fits, "omega");
    }
    return trace;
}

/* The panels S, Jt, S_poles and Jt_poles. */
static bool draw_fits(hs_view *view, const char *name, const char *spectrum)
{
    const hs_table *table = &view->input->result.table;
    const hs_table *fits = hs_result_annex(&view->input->result, "fit", 0);
    const hs_column *q = hs_table_find(table, "q"), *fit = NULL;
    HS_SCOPED(hs_groups_free) hs_groups groups = {0};
    if (fits && hs_table_find(fits, "q") && hs_table_find(fits, "omega")) {
        if (!hs_groups_init(&groups, fits, hs_table_find(fits, "q"), hs_table_find(fits, "omega")))
            return false;
        fit = hs_table_find(fits, *spectrum == 'S' ? "S_fit" : "Jt_fit");
    }
    for (size_t row = 0; q && row < table->rows; row++) {
        if (!hs_view_wants_shell(view, q->values, table->rows, row, 1))
            continue;
        hs_trace trace = fit_of_shell(view, fits, &groups, q->values[row]);
        bool drawn = strcmp(name, spectrum) != 0
                         ? draw_plane(view, row, name, spectrum, reach_of_fit(&trace, fit))
                         : trace.count == 0 || draw_spectrum(view, &trace, name, fit);
        if (!drawn)
            return false;
    }
    return true;
}

static hs_trace against_q(const hs_view *view)
{
    const hs_table *table = &view->input->result.table;
    return (hs_trace){table,
                      .count = table->rows,
                      .x = hs_view_x(view, table, "q"),
                      .squared = !view->request->x,
                      .subject = hs_view_subject(view),
                      .role = HS_POINTS};
}

bool hs_view_poles(hs_view *view)
{
    const hs_table *table = &view->input->result.table;
    hs_trace trace = against_q(view);
    bool alone = view->inputs->count == 1;
    bool massless = isnan(hs_header_mass_density(&view->input->result.header)) &&
                    hs_table_find(table, "nu") && !view->input->plain;
    char usual[64];
    snprintf(usual, sizeof usual, "%sc_s,Gamma,D_T,%s,D_Fick",
             alone ? "S,Jt,S_poles,Jt_poles," : "",
             massless || !hs_table_find(table, "eta") ? "nu" : "eta");
    hs_names names = hs_view_names(view, usual);
    for (size_t k = 0; trace.x && k < names.count; k++) {
        const char *name = names.items[k].text;
        hs_panel *panel;
        size_t first;
        bool drawn = strcmp(name, "S") == 0 || strcmp(name, "S_poles") == 0
                         ? draw_fits(view, name, "S")
                     : strcmp(name, "Jt") == 0 || strcmp(name, "Jt_poles") == 0
                         ? draw_fits(view, name, "Jt")
                         : hs_view_trace(view, &trace, name, name, &panel, &first);
        if (!drawn)
            return false;
    }
    return trace.x;
}

bool hs_view_memory(hs_view *view)
{
    hs_trace trace = against_q(view);
    hs_names names = hs_view_names(view, "eta,eta_l,kappa");
    for (size_t k = 0; trace.x && k < names.count; k++) {
        hs_panel *panel;
        size_t first;
        if (!hs_view_trace(view, &trace, names.items[k].text, names.items[k].text, &panel, &first))
            return false;
    }
    return trace.x;
}
