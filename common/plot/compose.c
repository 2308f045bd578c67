#include "plot/compose.h"

#include "base/memory.h"
#include "plot/view.h"
#include "result/verdict.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool is(const hs_view *view, const char *kind)
{
    return strcmp(view->input->kind, kind) == 0;
}

/* One state alone shows its slopes; several, or theory beside it, make a table against density. */
static bool shows_slopes(const hs_view *view)
{
    const char *x = view->request->x;
    if (!hs_result_annex(&view->input->result, "curve", 0))
        return false;
    if (x || view->request->split)
        return !x || strcmp(x, "t") == 0;
    for (size_t i = 0; i < view->inputs->count; i++)
        if (view->inputs->items[i]->plain)
            return false;
    return !view->inputs->densities_differ && !hs_inputs_count(view->inputs, "thermodynamics");
}

static bool draw_input(hs_view *view)
{
    bool crystal = hs_table_find(&view->input->result.table, "Ct1") ||
                   hs_table_find(&view->input->result.table, "Jt1");
    if (is(view, "correlation"))
        return hs_view_shells(view, "t", crystal ? "F,Cl,Ct1,Ct2" : "F,Cl,Ct,Fs");
    if (is(view, "spectrum") || is(view, "pole-fit"))
        return hs_view_shells(view, "omega", crystal ? "S,Jl,Jt1,Jt2" : "S,Jl,Jt,Scc");
    if (is(view, "poles"))
        return hs_view_poles(view);
    if (is(view, "phonons"))
        return hs_view_phonons(view);
    if (is(view, "memory"))
        return hs_view_memory(view);
    if (is(view, "memory-curve"))
        return hs_view_shells(view, "omega", "eta,eta_l,kappa,eta_im,eta_l_im,kappa_im");
    if (is(view, "limits") || is(view, "size-limits"))
        return hs_view_limits(view);
    if (is(view, "structure"))
        return hs_view_structure(view);
    if (is(view, "rdf"))
        return hs_view_table(view, "r", "g", HS_CURVE);
    if (is(view, "self-correlation"))
        return hs_view_table(view, "t", "vacf,msd", HS_CURVE);
    if (is(view, "helfand-curve") || (is(view, "transport") && shows_slopes(view)))
        return hs_view_slopes(view);
    if (is(view, "transport") || is(view, "thermodynamics"))
        return hs_view_table(view, "density",
                             hs_inputs_count(view->inputs, "transport")
                                 ? "p,eta,zeta,eta_l,kappa,D"
                                 : "p,c_s,c_p,gamma,S0,entropy,eta,zeta,kappa",
                             HS_POINTS);
    /* gmx rdf names its columns for their selections. */
    if (hs_header_is(&view->input->result.header, "y_label", "g(r)") && !view->request->x &&
        (view->asked.count == 0 || strcmp(view->asked.items[0].text, "g") == 0))
        return hs_view_columns_as(view, "g");
    return hs_view_table(view, NULL, NULL, HS_POINTS);
}

static bool apply_labels(hs_inputs *inputs, const char *labels)
{
    for (size_t i = 0; labels; i++) {
        size_t length = strcspn(labels, ",");
        if (i == inputs->count)
            return hs_fail("--labels names more than the %zu input(s)", inputs->count);
        if (length)
            snprintf(inputs->items[i]->source, HS_LABEL_SIZE, "%.*s", (int)length, labels);
        labels = labels[length] ? labels + length + 1 : NULL;
    }
    return true;
}

/* A column whose own name holds a comma is not split. */
static bool read_asked(const hs_inputs *inputs, const char *list, hs_names *asked)
{
    for (size_t i = 0; list && i < inputs->count; i++) {
        if (hs_table_find(&inputs->items[i]->result.table, list)) {
            asked->count = 1;
            return hs_word_set(&asked->items[0], list);
        }
    }
    return !list || hs_names_parse(asked, list);
}

/* The limits of several boxes hold their sizes in an annex. */
static void notice_pooled_sizes(hs_inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        const hs_table *points = hs_result_annex(&inputs->items[i]->result, "points", 0);
        for (size_t row = 1; points && row < points->rows; row++)
            if (!hs_same_value(hs_cell_or_nan(points, "particles", row),
                               hs_cell_or_nan(points, "particles", 0)))
                inputs->sizes_differ = true;
    }
}

static size_t rank(const hs_names *names, const hs_panel *panel)
{
    size_t k = 0;
    while (k < names->count && strcmp(names->items[k].text, panel->name.text) != 0)
        k++;
    return k;
}

/* Whether panel p and the next are a running slope and its spectrum. */
static bool starts_pair(const hs_figure *figure, size_t p)
{
    return p + 1 < figure->count && strcmp(figure->panels[p + 1]->x.text, "frequency") == 0 &&
           strcmp(figure->panels[p]->y.text, figure->panels[p + 1]->y.text) == 0;
}

/* Pairs come first, so that no row of panels parts one. */
static void gather_pairs(hs_figure *figure)
{
    for (size_t p = 0; p < figure->count; p++) {
        if (!starts_pair(figure, p))
            continue;
        hs_panel *pair[2] = {figure->panels[p], figure->panels[p + 1]};
        hs_panel **place = figure->panels + 2 * figure->pairs;
        memmove(place + 2, place, (p++ - 2 * figure->pairs++) * sizeof(hs_panel *));
        memcpy(place, pair, sizeof pair);
    }
}

/* By state, then as asked for; else they stay as they came. */
static void sort_panels(hs_figure *figure, const hs_names *asked)
{
    for (size_t p = 1; p < figure->count; p++) {
        for (size_t i = p; i > 0; i--) {
            hs_panel *before = figure->panels[i - 1], *after = figure->panels[i];
            if (hs_same_value(before->state, after->state)
                    ? rank(asked, before) <= rank(asked, after)
                    : !(before->state > after->state))
                break;
            figure->panels[i - 1] = after;
            figure->panels[i] = before;
        }
    }
}

static bool nothing_to_draw(const hs_inputs *inputs, const char *what)
{
    const hs_table *table = &inputs->items[0]->result.table;
    char columns[4 * HS_LABEL_SIZE] = "";
    for (size_t c = 0, used = 0; c < table->width && used < sizeof columns; c++)
        used += (size_t)snprintf(columns + used, sizeof columns - used, "%s%s", c ? ", " : "",
                                 table->columns[c]->name.text);
    return hs_fail("there are no numbers to draw%s%s; choose with --x and --y among the columns of "
                   "%s: %s",
                   *what ? " for " : "", what, inputs->items[0]->file, columns);
}

static bool check_drawn(const hs_view *view)
{
    for (size_t k = 0; k < view->asked.count; k++) {
        bool drawn = false;
        for (size_t p = 0; p < view->figure->count; p++)
            drawn = drawn ||
                    strcasecmp(view->figure->panels[p]->name.text, view->asked.items[k].text) == 0;
        if (!drawn)
            return nothing_to_draw(view->inputs, view->asked.items[k].text);
    }
    return view->figure->count > 0 || nothing_to_draw(view->inputs, "");
}

static void describe_state(const hs_view *view)
{
    const hs_inputs *inputs = view->inputs;
    char *state = view->figure->state;
    double density = NAN, particles = NAN, coldest = NAN, hottest = NAN;
    for (size_t i = 0; i < inputs->count; i++) {
        double temperature = hs_header_number(&inputs->items[i]->result.header, "temperature");
        density = fmax(density, inputs->items[i]->density);
        particles = fmax(particles, inputs->items[i]->particles);
        coldest = fmin(coldest, temperature);
        hottest = fmax(hottest, temperature);
    }
    hs_view_tag(view, state, "n", "density", 5, inputs->densities_differ ? NAN : density);
    hs_view_tag(view, state, "N", "particles", 9, inputs->sizes_differ ? NAN : particles);
    char part[48];
    snprintf(part, sizeof part, "T = %.4g K", hottest);
    if (hs_figure_is_si(view->figure) && hottest - coldest < 5e-4 * hottest)
        hs_label_append(state, part);
}

static bool gather_doubts(const hs_input *input, hs_figure *figure)
{
    hs_doubt doubt;
    for (size_t at = 0; hs_result_next_doubt(&input->result, &at, &doubt);)
        if (!hs_doubt_add(&figure->doubts, doubt.word, doubt.quantities, doubt.advice))
            return false;
    return true;
}

/* A copy with underscores for spaces, as the reader has the names of columns. NULL stays NULL. */
static bool spell_as_column(const char *text, char **copy)
{
    *copy = text ? hs_format("%s", text) : NULL;
    for (char *space = *copy; space && (space = strchr(space, ' '));)
        *space = '_';
    return *copy || !text;
}

bool hs_compose(hs_inputs *inputs, const hs_request *request, hs_figure *figure)
{
    HS_AUTO char *x = NULL;
    HS_AUTO char *y = NULL;
    if (!spell_as_column(request->x, &x) || !spell_as_column(request->y, &y))
        return false;
    hs_request spelled = *request;
    spelled.x = x;
    hs_view view = {inputs, .request = &spelled, .figure = figure};
    if (!apply_labels(inputs, request->labels) || !read_asked(inputs, y, &view.asked))
        return false;
    snprintf(figure->units.text, sizeof figure->units.text, "%s", inputs->units);
    if (request->q_in_si && !hs_figure_is_si(figure))
        return hs_fail("--q has a unit, but the input is not in SI; give bare numbers");
    if (!hs_header_copy(&figure->stated, &inputs->stated))
        return false;
    notice_pooled_sizes(inputs);
    for (size_t i = 0; i < inputs->count; i++) {
        view.input = inputs->items[i];
        if (!draw_input(&view) || !gather_doubts(view.input, figure))
            return false;
    }
    hs_figure_tidy(figure);
    if (view.asked.count == 0)
        gather_pairs(figure);
    sort_panels(figure, &view.asked);
    describe_state(&view);
    return check_drawn(&view);
}
