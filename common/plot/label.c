#include "plot/label.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

static void append(hs_label *label, const char *text, size_t length)
{
    size_t used = strlen(label->text);
    snprintf(label->text + used, sizeof label->text - used, "%.*s", (int)length, text);
}

static void append_text(hs_label *label, const char *text)
{
    append(label, text, strlen(text));
}

static void append_unit(hs_label *label, const char *unit)
{
    static const char *const spellings[][2] = {{"sigma tau", "στ"}, {"sigma", "σ"}, {"tau", "τ"}};
    while (*unit) {
        size_t k = label->markup ? 0 : HS_COUNT(spellings);
        while (k < HS_COUNT(spellings) &&
               strncmp(unit, spellings[k][0], strlen(spellings[k][0])) != 0)
            k++;
        if (k < HS_COUNT(spellings)) {
            append_text(label, spellings[k][1]);
            unit += strlen(spellings[k][0]);
        } else {
            append(label, unit++, 1);
        }
    }
}

static void append_symbol(hs_label *label, const hs_quantity *quantity)
{
    for (const char *at = quantity->symbol; *at; at++) {
        const char *spelled = *at == '<'   ? "{/:Italic "
                              : *at == '>' ? "}"
                              : *at == '*' ? quantity->part.text
                                           : NULL;
        append(label, spelled ? spelled : at, spelled ? strlen(spelled) : 1);
    }
}

static bool is_reduced(const char *units)
{
    return strcmp(units, "hs") == 0 || strcmp(units, "lj") == 0;
}

hs_label hs_axis_label(const hs_figure *figure, const hs_panel *panel, int axis, int power,
                       bool rich)
{
    const char *name = axis ? panel->y.text : panel->x.text;
    const char *stated = hs_header_get(&figure->stated, name);
    hs_quantity quantity = hs_panel_quantity(panel, axis);
    hs_label label = {.markup = rich && quantity.symbol && !stated};
    if (label.markup)
        append_symbol(&label, &quantity);
    else
        append_text(&label, name);

    const char *unit = stated ? stated : hs_figure_is_si(figure) && !quantity.unit ? "SI" : "";
    if (!stated && quantity.unit && hs_figure_is_si(figure)) {
        unit = quantity.unit->name;
        power += quantity.unit->power;
    } else if (!stated && quantity.unit && is_reduced(figure->units.text)) {
        unit = quantity.unit->reduced;
    }
    if (!*unit && !power)
        return label;
    append_text(&label, " [");
    if (power) {
        bool inverse = strncmp(unit, "1/", 2) == 0;
        char factor[32];
        snprintf(factor, sizeof factor, label.markup ? "10^{%d}%s" : "1e%d%s", power,
                 *unit && !inverse ? " " : "");
        append_text(&label, factor);
        unit += inverse;
    }
    append_unit(&label, unit);
    append_text(&label, "]");
    return label;
}

hs_label hs_units_label(const char *units, bool rich)
{
    hs_label label = {.markup = rich};
    if (strcmp(units, "hs") == 0)
        append_text(&label, rich ? "σ: diameter, τ^2 = mσ^2/k_BT"
                                 : "sigma: diameter, tau^2 = m sigma^2/kT");
    else if (strcmp(units, "lj") == 0)
        append_text(&label, "Lennard-Jones units");
    return label;
}
