#include "plot/legend.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Okabe and Ito's colours, which readers with any common colour blindness tell apart. For more
 * entries, a ramp of rising lightness through five colours of viridis (van der Walt and Smith). */
static const unsigned palette[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9};
static const unsigned ramp[] = {0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xAADC32};

static unsigned blend(unsigned from, unsigned to, double part)
{
    unsigned colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= (unsigned)lround((from >> shift & 255) * (1 - part) + (to >> shift & 255) * part)
                  << shift;
    return colour;
}

static unsigned ramp_colour(size_t index, size_t count)
{
    size_t steps = HS_COUNT(ramp) - 1;
    double place = (double)(index * steps) / (double)(HS_MAX(count, (size_t)2) - 1);
    size_t below = HS_MIN((size_t)place, steps - 1);
    return blend(ramp[below], ramp[below + 1], place - (double)below);
}

/* The first entry of data with this tag, or NULL. */
static const hs_legend_entry *data_of_tag(const hs_legend *legend, const char *tag)
{
    for (size_t e = 0; e < legend->count; e++)
        if (legend->entries[e].data && strcmp(legend->entries[e].tag, tag) == 0)
            return &legend->entries[e];
    return NULL;
}

/* The models that go with data share one entry for each source. */
static const char *tag_in_legend(const hs_legend *legend, const hs_series *series)
{
    return hs_series_is_data(series) || !data_of_tag(legend, series->tag) ? series->tag : "";
}

static size_t find_entry(const hs_legend *legend, const hs_series *series)
{
    const char *tag = tag_in_legend(legend, series);
    size_t e = 0;
    for (; e < legend->count; e++) {
        const hs_legend_entry *entry = &legend->entries[e];
        if (entry->data == hs_series_is_data(series) && strcmp(entry->tag, tag) == 0 &&
            strcmp(entry->source, series->source) == 0)
            break;
    }
    return e;
}

static bool add_entry(hs_legend *legend, const hs_series *series)
{
    size_t e = find_entry(legend, series);
    if (e == HS_MAX_LEGEND)
        return hs_fail("a legend holds at most %d entries; give fewer inputs or --shells",
                       HS_MAX_LEGEND);
    hs_legend_entry *entry = &legend->entries[e];
    if (e == legend->count) {
        *entry = (hs_legend_entry){tag_in_legend(legend, series), series->source,
                                   .data = hs_series_is_data(series)};
        hs_label_append(entry->text, entry->tag);
        hs_label_append(entry->text, entry->source);
        if (!*entry->text)
            hs_label_append(entry->text, "measured");
        legend->count++;
    }
    entry->roles |= 1U << series->role;
    return true;
}

static bool add_entries(hs_legend *legend, const hs_figure *figure, bool data)
{
    for (size_t p = 0; p < figure->count; p++)
        for (size_t s = 0; s < figure->panels[p]->count; s++)
            if (hs_series_is_data(figure->panels[p]->series[s]) == data &&
                !add_entry(legend, figure->panels[p]->series[s]))
                return false;
    return true;
}

static double box_size(const hs_legend_entry *entry)
{
    return strncmp(entry->tag, "N = ", 4) == 0 ? strtod(entry->tag + 4, NULL) : NAN;
}

/* Boxes come in no order where panels have different ones. */
static void sort_by_box(hs_legend *legend)
{
    hs_legend_entry *entries = legend->entries;
    for (size_t e = 1; e < legend->count; e++) {
        for (size_t i = e; i > 0 && box_size(&entries[i - 1]) < box_size(&entries[i]); i--) {
            hs_legend_entry larger = entries[i];
            entries[i] = entries[i - 1];
            entries[i - 1] = larger;
        }
    }
}

static bool is_shared_line(const hs_legend_entry *entry)
{
    return !entry->data && !*entry->tag;
}

/* The first line that has no tag of its own is black, and the others stay out of the ramp. */
static void choose_looks(hs_legend *legend)
{
    size_t data = 0, lines = 0;
    for (size_t e = 0; e < legend->count; e++) {
        data += legend->entries[e].data;
        lines += is_shared_line(&legend->entries[e]);
    }
    bool few = legend->count - (lines > 0) <= HS_COUNT(palette);
    for (size_t e = 0, line = 0; e < legend->count; e++) {
        hs_legend_entry *entry = &legend->entries[e];
        bool shared = is_shared_line(entry);
        unsigned colour = shared && line == 0 ? 0
                          : few               ? palette[e - (line > 0)]
                          : shared            ? palette[line % HS_COUNT(palette)]
                                              : ramp_colour(e - line, legend->count - lines);
        line += shared;
        entry->look = (hs_look){colour, entry->data ? e : e - data, entry->data ? 0 : e - data};
    }
}

bool hs_legend_init(hs_legend *legend, const hs_figure *figure)
{
    legend->count = 0;
    if (!add_entries(legend, figure, true))
        return false;
    sort_by_box(legend);
    if (!add_entries(legend, figure, false))
        return false;
    choose_looks(legend);
    return true;
}

bool hs_legend_is_needed(const hs_legend *legend)
{
    return legend->count > 1 || *legend->entries[0].tag || *legend->entries[0].source;
}

static bool has_other_data(const hs_panel *panel, const char *tag)
{
    for (size_t s = 0; s < panel->count; s++)
        if (hs_series_is_data(panel->series[s]) && strcmp(panel->series[s]->tag, tag) != 0)
            return true;
    return false;
}

hs_look hs_legend_look(const hs_legend *legend, const hs_panel *panel, const hs_series *series)
{
    hs_look look = legend->entries[find_entry(legend, series)].look;
    const hs_legend_entry *data = data_of_tag(legend, series->tag);
    if (series->role == HS_MODEL && *series->tag && data && has_other_data(panel, series->tag))
        look.colour = blend(data->look.colour, 0, 0.4);
    return look;
}
