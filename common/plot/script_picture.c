/* PNG, SVG and PDF. Everything is placed here, in points from the top left corner, so that the
 * three agree, and the legend has its own room above the panels and hides no data. */
#include "base/memory.h"
#include "plot/script.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { FONT = 10, LINE = 15, EDGE = 8, SAMPLE = 24, MOST_MARKED = 150, SMALL_LINE = 12 };
enum { LEFT = 58, RIGHT = 14, BOTTOM = 40 }; /* around the frame of a panel */

typedef struct {
    hs_sink *sink;
    double width, height;
    double panel_width, panel_height;
    double foot; /* where the panels end */
    size_t columns;
    bool titles;
} canvas;

/* gnuplot's filled symbols. The open twin of each is the one before it. */
static const int symbols[] = {7, 5, 9, 13, 11, 15};
static const int LIMIT_SYMBOL = 13, LEVEL_SYMBOL = 3;
static const char *const dashes[] = {"solid", "(8, 5)", "(2, 3)", "(10, 3, 2, 3)", "(4, 6)"};

/* An upper estimate, from the widths of DejaVu Sans, the broadest of the usual fonts. */
static double text_width(const char *text)
{
    double width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) == 0x80                     ? 0
                 : strchr(" .,'ijlft/-r()", *text)          ? 0.42
                 : strchr("mwMW@%=", *text) || *text & 0x80 ? 0.97
                                                            : 0.68;
    return width * FONT;
}

static void place(const canvas *c, double x, double y)
{
    hs_sink_printf(c->sink, " screen %.5f, screen %.5f", x / c->width, 1 - y / c->height);
}

static void put_text(const canvas *c, double x, double y, const char *text, bool markup,
                     const char *how)
{
    hs_sink_text(c->sink, "set label ");
    hs_script_string(c->sink, text);
    hs_sink_text(c->sink, " at");
    place(c, x, y);
    hs_sink_printf(c->sink, " %s %senhanced\n", how, markup ? "" : "no");
}

static void put_symbol(const canvas *c, double x, double y, int symbol, unsigned colour)
{
    hs_sink_text(c->sink, "set label \"\" at");
    place(c, x, y);
    hs_sink_printf(c->sink, " point pt %d ps symbol lc rgb \"#%06x\" front\n", symbol, colour);
}

static void put_line(const canvas *c, double x, double y, hs_look look, double width)
{
    hs_sink_text(c->sink, "set arrow from");
    place(c, x, y);
    hs_sink_text(c->sink, " to");
    place(c, x + SAMPLE, y);
    hs_sink_printf(c->sink, " nohead lw %g lc rgb \"#%06x\" dt %s\n", width, look.colour,
                   dashes[look.dashes % HS_COUNT(dashes)]);
}

static void put_sample(const canvas *c, double x, double y, const hs_legend_entry *entry)
{
    if (entry->data)
        put_symbol(c, x + SAMPLE - 5, y, symbols[entry->look.symbol % HS_COUNT(symbols)],
                   entry->look.colour);
    else
        put_line(c, x, y, entry->look, entry->roles & 1U << HS_WINDOW ? 2.5 : 1.3);
    if (entry->roles & 1U << HS_LIMIT)
        put_symbol(c, x + 2, y, LIMIT_SYMBOL, entry->look.colour);
    if (entry->roles & 1U << HS_LEVEL)
        put_symbol(c, x + 2, y, LEVEL_SYMBOL, entry->look.colour);
}

typedef struct {
    double x, y;
} cursor;

/* Makes room for an item on this line or the next, and returns where it starts. */
static double advance(const canvas *c, cursor *at, double width)
{
    if (at->x > EDGE && at->x + width > c->width - EDGE)
        *at = (cursor){EDGE, at->y + LINE};
    at->x += width + 8;
    return at->x - width - 8;
}

/* The entries of data are as wide as their widest, so that several lines of them form columns. */
static double entry_width(const hs_legend *legend, const hs_legend_entry *entry)
{
    double width = text_width(entry->text);
    for (size_t e = 0; entry->data && *entry->tag && e < legend->count; e++)
        if (legend->entries[e].data)
            width = fmax(width, text_width(legend->entries[e].text));
    return SAMPLE + 5 + width;
}

/* The title and the legend. Returns their height; with no sink it only measures. */
static double draw_head(const canvas *c, const hs_figure *figure, const hs_legend *legend,
                        const char *title)
{
    cursor at = {EDGE, EDGE + LINE / 2.0};
    if (title && c->sink)
        put_text(c, c->width / 2, at.y, title, false, "center");
    at.y += title ? LINE + 2 : 0;
    for (size_t e = 0; hs_legend_is_needed(legend) && e < legend->count; e++) {
        const hs_legend_entry *entry = &legend->entries[e];
        double x = advance(c, &at, entry_width(legend, entry));
        if (c->sink) {
            put_sample(c, x, at.y, entry);
            put_text(c, x + SAMPLE + 5, at.y, entry->text, false, "left");
        }
    }
    const char *const *open = figure->open_symbols;
    if (open[0] || open[1]) {
        char text[HS_LABEL_SIZE];
        snprintf(text, sizeof text, "open: %s%s%s", open[1] ? open[1] : "",
                 open[0] && open[1] ? ", or " : "", open[0] ? open[0] : "");
        double x = advance(c, &at, SAMPLE + 5 + text_width(text));
        if (c->sink) {
            put_symbol(c, x + SAMPLE - 5, at.y, symbols[0] - 1, 0x555555);
            put_text(c, x + SAMPLE + 5, at.y, text, false, "left");
        }
    }
    return at.y + (at.x > EDGE ? LINE / 2.0 : -LINE / 2.0);
}

static void put_doubt(void *context, size_t line, const char *text)
{
    const canvas *c = context;
    put_text(c, EDGE, c->foot + 8 + SMALL_LINE * (double)line, text, false,
             "left font \",8.5\" textcolor rgb \"#A03000\"");
}

/* Returns their height; with no sink it only measures. Prose in that font takes up to 4.9 points a
 * character. */
static double draw_doubts(canvas *c, const hs_figure *figure)
{
    size_t characters = (size_t)((c->width - 2 * EDGE) / 4.9);
    return SMALL_LINE * (double)hs_script_doubts(figure, characters, c->sink ? put_doubt : NULL, c);
}

static void draw_foot(const canvas *c, const hs_figure *figure)
{
    const char *small = "font \",8.5\" textcolor rgb \"#444444\"";
    char how[80];
    hs_label units = hs_units_label(figure->units.text, true);
    snprintf(how, sizeof how, "left %s", small);
    put_text(c, EDGE, c->height - EDGE - 2, figure->state, false, how);
    snprintf(how, sizeof how, "right %s", small);
    put_text(c, c->width - RIGHT, c->height - EDGE - 2, units.text, units.markup, how);
}

static bool has_errors(const hs_series *series)
{
    for (size_t i = 0; i < series->count; i++)
        if (series->points[i].y_error > 0 || series->points[i].x_error > 0)
            return true;
    return false;
}

static void start_item(hs_sink *sink, size_t index, const char *columns, const char *style,
                       hs_look look)
{
    hs_sink_printf(sink, ", \\\n    $s%zu using %s with %s lc rgb \"#%06x\"", index, columns, style,
                   look.colour);
}

static void plot_symbols(hs_sink *sink, size_t index, hs_look look, int symbol, double size)
{
    char columns[32];
    snprintf(columns, sizeof columns, "1:2:(%d - $7)", symbol);
    start_item(sink, index, columns, "points", look);
    hs_sink_printf(sink, " pt variable ps %g * symbol", size);
}

/* A measured curve is joined by a line unless a model's line is there to be followed. */
static void plot_curve(hs_sink *sink, size_t index, hs_look look, size_t points, bool beside_model)
{
    if (!beside_model) {
        start_item(sink, index, "1:2", "lines", look);
        hs_sink_printf(sink, " lw %g", points > MOST_MARKED ? 1.1 : 0.8);
    }
    if (beside_model || points <= MOST_MARKED) {
        start_item(sink, index, "1:2", "points", look);
        hs_sink_printf(sink, " pt %d ps %g * symbol", symbols[look.symbol % HS_COUNT(symbols)],
                       points > MOST_MARKED ? 0.55 : 0.65);
    }
}

static void plot_series(hs_sink *sink, const hs_series *series, size_t index, hs_look look,
                        size_t points, bool beside_model)
{
    if (series->role == HS_CURVE) {
        plot_curve(sink, index, look, points, beside_model);
    } else if (series->role == HS_POINTS || series->role == HS_LIMIT) {
        if (has_errors(series)) {
            start_item(sink, index, "1:2:3:4:5:6", "xyerrorbars", look);
            hs_sink_text(sink, " pt -1 lw 0.9");
        }
        bool limit = series->role == HS_LIMIT;
        plot_symbols(sink, index, look,
                     limit ? LIMIT_SYMBOL : symbols[look.symbol % HS_COUNT(symbols)],
                     limit ? 1.5 : 1);
    } else {
        start_item(sink, index, series->smooth && points > 8 ? "1:2 smooth csplines" : "1:2",
                   "lines", look);
        hs_sink_printf(sink, " lw %g dt %s", series->role == HS_WINDOW ? 2.5 : 1.1,
                       dashes[look.dashes % HS_COUNT(dashes)]);
        if (series->role == HS_LEVEL) {
            start_item(sink, index, "(0):2", "points", look);
            hs_sink_printf(sink, " pt %d lw 1.2 ps 1.5 * symbol", LEVEL_SYMBOL);
        }
        if (points == 1) /* a line through one point cannot be seen */
            plot_symbols(sink, index, look, 2, 1.5);
    }
}

/* Bands lie under curves, curves under models, and those under single points. */
static int layer_of(hs_role role)
{
    return role == HS_CURVE ? 1 : role == HS_POINTS ? 3 : role == HS_LIMIT ? 4 : 2;
}

static void plot_panel(hs_sink *sink, const hs_panel *panel, const hs_legend *legend,
                       const hs_axis axes[2])
{
    size_t points[HS_MAX_SERIES];
    bool model = false;
    for (size_t s = 0; s < panel->count; s++) {
        points[s] = hs_script_data(sink, panel->series[s], s, axes);
        model = model || panel->series[s]->role == HS_MODEL;
    }
    hs_sink_text(sink, "plot NaN");
    for (int layer = 0; layer <= 4; layer++) {
        for (size_t s = 0; s < panel->count; s++) {
            const hs_series *series = panel->series[s];
            hs_look look = hs_legend_look(legend, panel, series);
            if (layer == 0 && layer_of(series->role) <= 2 && points[s] > 1 && has_errors(series)) {
                start_item(sink, s, "1:5:6", "filledcurves", look);
                hs_sink_printf(sink, " fs transparent solid %g noborder",
                               look.colour ? 0.25 : 0.15);
            }
            if (layer == layer_of(series->role) && points[s])
                plot_series(sink, series, s, look, points[s], model);
        }
    }
    hs_sink_text(sink, "\nunset label\nunset arrow\n");
}

static void draw_panel(const canvas *c, const hs_figure *figure, size_t index,
                       const hs_legend *legend, const hs_page *page, double head)
{
    const hs_panel *panel = figure->panels[index];
    size_t row = index / c->columns, column = index % c->columns;
    double left = (double)column * c->panel_width + LEFT;
    double right = left - LEFT + c->panel_width - RIGHT;
    double bottom = head + (double)(row + 1) * c->panel_height - BOTTOM;
    double top = bottom + BOTTOM - c->panel_height + EDGE + (c->titles ? LINE : 0);
    hs_sink_printf(c->sink, "\nset margins screen %.5f, screen %.5f, screen %.5f, screen %.5f\n",
                   left / c->width, right / c->width, 1 - bottom / c->height, 1 - top / c->height);
    hs_axis axes[2];
    hs_label labels[2];
    hs_script_axes(c->sink, figure, panel, page, axes, labels);
    put_text(c, (left + right) / 2, bottom + 28, labels[0].text, labels[0].markup, "center");
    put_text(c, left - LEFT + 13, (top + bottom) / 2, labels[1].text, labels[1].markup,
             "center rotate by 90");
    char how[48];
    snprintf(how, sizeof how, "center font \",%.1f\"",
             FONT * fmax(0.6, fmin(1, (right - left + 3 * RIGHT) / text_width(panel->title))));
    if (*panel->title)
        put_text(c, (left + right) / 2, top - 9, panel->title, false, how);
    plot_panel(c->sink, panel, legend, axes);
}

/* A row for each state; each spectrum above its poles; else near a square. */
static size_t choose_columns(const hs_figure *figure)
{
    size_t count = figure->count, of_first = 0;
    for (size_t p = 0; p < count; p++)
        of_first += figure->panels[p]->state == figure->panels[0]->state;
    if (of_first > 1 && of_first <= 5)
        return of_first;
    if (figure->pairs)
        return count <= 3 ? count : count <= 6 ? 2 : 4;
    return count <= 3 ? count : count == 4 || figure->panels[0]->mirrored ? 2 : count <= 9 ? 3 : 4;
}

/* The terminals differ in what a unit of font, line and symbol is. */
static void set_terminal(const canvas *c, hs_picture_format format)
{
    static const struct {
        const char *name, *unit;
        double size, font, line, symbol, tick_offset;
    } terminals[] = {[HS_PNG] = {"pngcairo", "", 2.5, 1.875, 2.5, 1.75, 0.15},
                     [HS_SVG] = {"svg", "", 1.5, 1.5, 1.5, 0.9, -0.05},
                     [HS_PDF] = {"pdfcairo", "in", 1.0 / 72, 0.75, 2, 0.7, 0.15}};
    double size = terminals[format].size;
    int decimals = format == HS_PDF ? 3 : 0;
    hs_sink_printf(c->sink,
                   "set terminal %s size %.*f%s, %.*f%s enhanced font \"sans-serif,%d\" "
                   "fontscale %g linewidth %g background \"white\"\nsymbol = %g\n",
                   terminals[format].name, decimals, size * c->width, terminals[format].unit,
                   decimals, size * c->height, terminals[format].unit, FONT, terminals[format].font,
                   terminals[format].line, terminals[format].symbol);
    hs_sink_printf(c->sink, "set xtics offset 0, %g\nset ytics offset %g, 0\n",
                   terminals[format].tick_offset, 2 * terminals[format].tick_offset);
}

/* Wide enough for the longest single line of text. */
static double least_width(const hs_legend *legend, const char *title)
{
    double width = title ? fmin(text_width(title), 2000) : 0;
    for (size_t e = 0; e < legend->count; e++)
        width = fmax(width, SAMPLE + 5 + text_width(legend->entries[e].text));
    return width + 2 * EDGE;
}

void hs_script_picture(hs_sink *sink, const hs_figure *figure, const hs_legend *legend,
                       const hs_page *page)
{
    size_t columns = page->columns ? HS_MIN(page->columns, figure->count) : choose_columns(figure);
    canvas c = {.columns = HS_MAX(columns, (size_t)1)};
    for (size_t p = 0; p < figure->count; p++)
        c.titles = c.titles || *figure->panels[p]->title;
    size_t rows = (figure->count + c.columns - 1) / c.columns;
    c.panel_width = c.columns == 1 ? 400 : figure->count == 2 ? 310 : c.columns == 2 ? 260 : 225;
    c.panel_height = (figure->count <= 2 ? 260 : 185) + (c.titles ? LINE : 0);
    c.width = fmax((double)c.columns * c.panel_width, least_width(legend, page->title));
    c.panel_width = c.width / (double)c.columns;
    double head = draw_head(&c, figure, legend, page->title);
    c.foot = head + (double)rows * c.panel_height;
    c.height = c.foot + draw_doubts(&c, figure) + (*figure->units.text || *figure->state ? 18 : 4);

    c.sink = sink;
    set_terminal(&c, page->format);
    hs_sink_text(sink, "set border lw 0.7 front\nset tics front scale 0.7\nset errorbars 0\n"
                       "set samples 400\nset multiplot\n");
    draw_head(&c, figure, legend, page->title);
    draw_doubts(&c, figure);
    draw_foot(&c, figure);
    for (size_t p = 0; p < figure->count; p++)
        draw_panel(&c, figure, p, legend, page, head);
    hs_sink_text(sink, "unset multiplot\n");
}
