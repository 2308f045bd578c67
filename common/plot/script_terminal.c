/* In characters: the panels one below the other, and the legend under them. */
#include "base/memory.h"
#include "plot/script.h"

#include <string.h>

enum { LINES = 20 };

static const char symbols[] = "ox+vABCDEFGHIJKLMNOPQRSTUVWXYZ";
static const char pens[] = "*#$%@&="; /* gnuplot's, for line types 1 to 7 */

static char symbol_of(hs_look look)
{
    return symbols[look.symbol % strlen(symbols)];
}

static void print_line(hs_sink *sink, const char *start, const char *text)
{
    hs_sink_text(sink, "print ");
    hs_script_string(sink, start);
    hs_sink_text(sink, " . ");
    hs_script_string(sink, text);
    hs_sink_text(sink, "\n");
}

static void print_doubt(void *sink, size_t line, const char *text)
{
    (void)line;
    print_line(sink, " ", text);
}

static void plot_series(hs_sink *sink, const hs_series *series, size_t index, hs_look look)
{
    hs_sink_printf(sink, ", $s%zu using 1:2 with ", index);
    if (hs_series_is_data(series) || series->role == HS_LIMIT)
        hs_sink_printf(sink, "points pt \"%c\"", series->role == HS_LIMIT ? '0' : symbol_of(look));
    else
        hs_sink_printf(sink, "lines lt %zu", look.symbol % strlen(pens) + 1);
}

static void draw_panel(hs_sink *sink, const hs_figure *figure, const hs_panel *panel,
                       const hs_legend *legend, const hs_page *page)
{
    hs_axis axes[2];
    hs_label labels[2];
    hs_script_axes(sink, figure, panel, page, axes, labels);
    hs_sink_text(sink, "set title ");
    hs_script_string(sink, labels[1].text);
    hs_sink_text(sink, *panel->title ? " . \", \" . " : " . ");
    hs_script_string(sink, panel->title);
    hs_sink_text(sink, " offset 0, -1\nset xlabel ");
    hs_script_string(sink, labels[0].text);
    hs_sink_text(sink, "\n");

    size_t points[HS_MAX_SERIES];
    for (size_t s = 0; s < panel->count; s++)
        points[s] = hs_script_data(sink, panel->series[s], s, axes);
    hs_sink_text(sink, "plot NaN");
    for (int data = 0; data < 2; data++) /* data go on top */
        for (size_t s = 0; s < panel->count; s++)
            if (points[s] && hs_series_is_data(panel->series[s]) == data)
                plot_series(sink, panel->series[s], s,
                            hs_legend_look(legend, panel, panel->series[s]));
    hs_sink_text(sink, "\nprint \"\"\n"); /* gnuplot leaves its last line open */
}

void hs_script_terminal(hs_sink *sink, const hs_figure *figure, const hs_legend *legend,
                        const hs_page *page)
{
    hs_sink_printf(sink,
                   "set terminal dumb nofeed noenhanced size %zu, %d\nset print \"-\"\n"
                   "set tics out nomirror scale 0.5\nset lmargin 10\n",
                   page->characters - 1, LINES);
    if (page->title)
        print_line(sink, "", page->title);
    for (size_t p = 0; p < figure->count; p++)
        draw_panel(sink, figure, figure->panels[p], legend, page);
    for (size_t e = 0; hs_legend_is_needed(legend) && e < legend->count; e++) {
        const hs_legend_entry *entry = &legend->entries[e];
        char sample[] = "      ";
        if (!entry->data)
            memset(sample + 1, pens[entry->look.symbol % strlen(pens)], 3);
        if (entry->data || entry->roles & 1U << HS_LIMIT)
            sample[2] = entry->data ? symbol_of(entry->look) : '0';
        print_line(sink, sample, entry->text);
    }
    char footer[HS_LABEL_SIZE] = "";
    hs_label_append(footer, figure->state);
    hs_label_append(footer, hs_units_label(figure->units.text, false).text);
    if (*footer)
        print_line(sink, " ", footer);
    hs_script_doubts(figure, page->characters - 4, print_doubt, sink);
}
