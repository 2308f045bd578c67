#include "plot/script.h"

#include "base/memory.h"
#include "result/display.h"
#include "result/verdict.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_DOUBT_LINES = 200 };

/* The length of the printable character that starts the text, or 0. */
static size_t character_length(const unsigned char *text)
{
    if (*text < 0x80)
        return *text >= ' ' && *text != 0x7f;
    size_t length = *text >= 0xf8   ? 0
                    : *text >= 0xf0 ? 4
                    : *text >= 0xe0 ? 3
                    : *text >= 0xc0 ? 2
                                    : 0;
    unsigned code = *text & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    static const unsigned least[] = {0, 0, 0xa0, 0x800, 0x10000};
    bool valid = code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) &&
                 (code & 0xfffe) != 0xfffe;
    return valid ? length : 0;
}

/* gnuplot runs what stands in backticks, and expands macros, before it reads the escapes. An octal
 * escape that starts with 0 has four digits. */
void hs_script_string(hs_sink *sink, const char *text)
{
    hs_sink_text(sink, "\"");
    while (*text) {
        size_t length = character_length((const unsigned char *)text);
        if (length == 0)
            hs_sink_text(sink, "?");
        else if (strchr("\"'`\\@$#;", *text))
            hs_sink_printf(sink, "\\%04o", (unsigned)*text);
        else
            hs_sink_write(sink, text, length);
        text += HS_MAX(length, (size_t)1);
    }
    hs_sink_text(sink, "\"");
}

static void write_tick(hs_sink *sink, const hs_axis *axis, double tick, bool rich)
{
    if (axis->decimals >= 0)
        hs_sink_printf(sink, "\"%s%.*f\"",
                       tick >= 0 ? ""
                       : rich    ? "−"
                                 : "-",
                       axis->decimals, fabs(tick));
    else if (rich && (axis->from < 1e-4 || axis->to > 1e5))
        hs_sink_printf(sink, "\"10^{%.0f}\"", log10(tick));
    else
        hs_sink_printf(sink, "\"%g\"", tick);
    hs_sink_printf(sink, " %.12g", tick);
}

static void write_axis(hs_sink *sink, char name, const hs_axis *axis, bool rich)
{
    hs_sink_printf(sink, "unset logscale %c\nset %crange [%.12g:%.12g]\n", name, name, axis->from,
                   axis->to);
    if (axis->log)
        hs_sink_printf(sink, "set logscale %c\n", name);
    hs_sink_printf(sink, "set %ctics (", name);
    for (size_t k = 0; k < axis->tick_count; k++) {
        hs_sink_text(sink, k ? ", " : "");
        write_tick(sink, axis, axis->ticks[k], rich);
    }
    hs_sink_text(sink, ")\n");
}

void hs_script_axes(hs_sink *sink, const hs_figure *figure, const hs_panel *panel,
                    const hs_page *page, hs_axis axes[2], hs_label labels[2])
{
    bool rich = page->format != HS_TERMINAL;
    hs_axes_choose(figure, panel, page->bounds, axes);
    write_axis(sink, 'x', &axes[0], rich);
    write_axis(sink, 'y', &axes[1], rich);
    for (int k = 0; k < 2; k++)
        labels[k] = hs_axis_label(figure, panel, k, axes[k].power, rich);
}

static double clamp(const hs_axis *axis, double value)
{
    return fmin(fmax(value, axis->from), axis->to);
}

/* Far enough outside that the line towards it looks right, but no overflow of a pixel. */
static double near_frame(const hs_axis *axis, double value)
{
    double span = 1000 * (axis->to - axis->from);
    return axis->log ? value : fmin(fmax(value, axis->from - span), axis->to + span);
}

static void write_point(hs_sink *sink, const hs_axis axes[2], hs_point p)
{
    hs_sink_printf(sink, "%.12g %.12g %.12g %.12g %.12g %.12g %d\n", near_frame(&axes[0], p.x),
                   near_frame(&axes[1], p.y), clamp(&axes[0], p.x - p.x_error),
                   clamp(&axes[0], p.x + p.x_error), clamp(&axes[1], p.y - p.y_error),
                   clamp(&axes[1], p.y + p.y_error), p.doubtful);
}

/* Whether the point, or a line from it to a neighbour, can be seen. */
static bool is_near(const hs_series *series, size_t i, const hs_axis *x)
{
    double before = series->points[i ? i - 1 : i].x / x->unit;
    double after = series->points[i + 1 < series->count ? i + 1 : i].x / x->unit;
    return hs_axis_holds(x, series->points[i].x / x->unit) ||
           (series->role != HS_POINTS && after > x->from && before < x->to);
}

static size_t write_level(hs_sink *sink, const hs_axis axes[2], hs_point level)
{
    for (int end = 0; end < 2; end++) {
        level.x = (end ? axes[0].to : axes[0].from) * axes[0].unit;
        hs_point point = hs_axes_scale(axes, level);
        if (isnan(point.y))
            return 0;
        write_point(sink, axes, point);
    }
    return 2;
}

static size_t write_points(hs_sink *sink, const hs_series *series, const hs_axis axes[2])
{
    size_t written = 0;
    bool gap = false;
    for (size_t i = 0; i < series->count; i++) {
        hs_point point = hs_axes_scale(axes, series->points[i]);
        if (isnan(point.y) || !is_near(series, i, &axes[0])) {
            gap = written > 0;
            continue;
        }
        hs_sink_text(sink, gap ? "\n" : "");
        write_point(sink, axes, point);
        gap = false;
        written++;
    }
    return written;
}

size_t hs_script_data(hs_sink *sink, const hs_series *series, size_t index, const hs_axis axes[2])
{
    hs_sink_printf(sink, "$s%zu << END\n", index);
    size_t written = series->role == HS_LEVEL ? write_level(sink, axes, series->points[0])
                                              : write_points(sink, series, axes);
    hs_sink_text(sink, "END\n");
    return written;
}

size_t hs_script_doubts(const hs_figure *figure, size_t characters,
                        void (*put)(void *context, size_t line, const char *text), void *context)
{
    size_t lines = 0;
    hs_doubt doubt;
    for (size_t at = 0; hs_doubt_next(&figure->doubts, &at, &doubt);) {
        HS_AUTO char *whole = hs_doubt_text(&doubt);
        for (const char *text = whole; text && *text && lines < MOST_DOUBT_LINES; lines++) {
            size_t length = hs_first_line(text, characters);
            char line[4 * HS_LABEL_SIZE];
            snprintf(line, sizeof line, "%s%.*s", text == whole ? "" : "  ", (int)length, text);
            if (put)
                put(context, lines, line);
            text += length + strspn(text + length, " ");
        }
    }
    return lines;
}

bool hs_script_write(hs_sink *sink, const hs_figure *figure, const hs_page *page)
{
    HS_AUTO hs_legend *legend = hs_alloc(1, sizeof *legend);
    if (!legend || !hs_bounds_check(figure, page->bounds) || !hs_legend_init(legend, figure))
        return false;
    hs_sink_text(sink, "# From hs-plot. The columns of each block: x, y, low and high x, low and "
                       "high y, 1 if doubtful.\nset encoding utf8\nunset key\nset clip two\n");
    (page->format == HS_TERMINAL ? hs_script_terminal : hs_script_picture)(sink, figure, legend,
                                                                           page);
    return hs_sink_flush(sink);
}
