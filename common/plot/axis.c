#include "plot/axis.h"

#include "base/memory.h"
#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    double low, high;
} extent;

static const extent EMPTY = {INFINITY, -INFINITY};
static const double SMALLEST = 1e-150, LARGEST = 1e150;

static bool parse_end(hs_bounds *bounds, const char *text, size_t length, double *end)
{
    char number[2 * HS_NUMBER_SIZE];
    *end = NAN;
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    if (length == 0 || length >= sizeof number)
        return length == 0;
    if (!hs_parse_number(number, end)) {
        hs_unit given = hs_quantity_parse(number);
        if (bounds->physical && !hs_unit_is(given, bounds->dimension))
            return false;
        *end = given.size;
        bounds->physical = true;
        bounds->dimension = given.dimension;
    }
    return fabs(*end) < LARGEST && (!bounds->log || *end > SMALLEST);
}

bool hs_bounds_parse(hs_bounds *bounds, const char *option, const char *text)
{
    const char *colon = strchr(text = text ? text : ":", ':');
    bounds->option = option;
    if (colon && parse_end(bounds, text, (size_t)(colon - text), &bounds->from) &&
        parse_end(bounds, colon + 1, strlen(colon + 1), &bounds->to) &&
        !(bounds->from >= bounds->to))
        return true;
    return hs_fail("%s takes FROM:TO, two rising %snumbers of which one may be left out, as in "
                   "1ps:5ps, not '%s'",
                   option, bounds->log ? "positive " : "", text);
}

static void include(extent *range, double value, bool log)
{
    if (!log || value > SMALLEST)
        *range = (extent){fmin(range->low, value), fmax(range->high, value)};
}

static bool has_data(const hs_panel *panel)
{
    for (size_t s = 0; s < panel->count; s++)
        if (hs_series_is_data(panel->series[s]))
            return true;
    return false;
}

static extent widened(extent range, double below, double above, bool log)
{
    double span = log ? range.high / range.low : range.high - range.low;
    return log ? (extent){range.low / pow(span, below), range.high * pow(span, above)}
               : (extent){range.low - below * span, range.high + above * span};
}

/* Gives a range that is empty, or one value to rounding, a width. */
static extent opened(extent range, bool log)
{
    if (range.low > range.high)
        return (extent){log ? 1 : 0, log ? 10 : 1};
    double size = fmax(fabs(range.low), fabs(range.high));
    if (!log && size < SMALLEST)
        return (extent){-1, 1};
    if (range.high - range.low < 1e-9 * size)
        return (extent){range.low - size / 10, range.high + size / 10};
    return range;
}

static extent x_extent(const hs_panel *panel, bool log)
{
    extent range = EMPTY, symbols = EMPTY;
    bool data = has_data(panel);
    for (size_t s = 0; s < panel->count; s++) {
        const hs_series *series = panel->series[s];
        if (data && !hs_series_is_data(series) && !isnan(series->reach))
            continue;
        for (size_t i = 0; i < series->count; i++) {
            const hs_point *point = &series->points[i];
            if (isnan(point->y))
                continue;
            include(&range, fmin(point->x, series->reach), log);
            if (series->role == HS_POINTS || series->role == HS_LIMIT)
                include(&symbols, point->x, log);
        }
        if (panel->mirrored && !log && series->reach > 0)
            include(&range, series->reach, log);
    }
    if (panel->mirrored && !log)
        return opened((extent){-range.high, range.high}, log);
    bool from_zero =
        !log && range.low > 0 &&
        (range.low < range.high / 3 || panel->from_zero || strcmp(panel->x.text, "q^2") == 0 ||
         strcmp(panel->x.text, "inverse_side") == 0);
    range = opened((extent){from_zero ? 0 : range.low, range.high}, log);

    /* Symbols keep clear of the frame. */
    extent wide = widened(range, 0.04, 0.04, log);
    extent inner = widened(range, -0.02, -0.02, log);
    return (extent){symbols.low <= inner.low ? wide.low : range.low,
                    symbols.high >= inner.high ? wide.high : range.high};
}

/* With errors up to `cap`, so that one huge bar does not flatten the rest. */
static extent y_values(const hs_panel *panel, extent x, bool log, double cap)
{
    extent range = EMPTY;
    for (size_t s = 0; s < panel->count; s++) {
        const hs_series *series = panel->series[s];
        for (size_t i = 0; i < series->count; i++) {
            const hs_point *point = &series->points[i];
            if (series->role != HS_LEVEL && !(point->x >= x.low && point->x <= x.high))
                continue;
            double error = fmin(point->y_error, log ? point->y / 2 : cap);
            include(&range, point->y - error, log);
            include(&range, point->y + error, log);
        }
    }
    return range;
}

static extent y_extent(const hs_panel *panel, extent x, bool log)
{
    extent range = y_values(panel, x, log, 0);
    double cap = fmax(range.high - range.low, fabs(range.high) / 5);
    range = y_values(panel, x, log, cap / 2);
    if (!log && panel->from_zero && range.high > SMALLEST)
        return (extent){0, range.high * (strcmp(panel->x.text, "omega") == 0 ? 1.06 : 1.25)};
    range = opened(range, log);
    /* Ticks of more than five digits would run into the label. */
    double lack = fmax(1e-3 * fabs(range.high) - (range.high - range.low), 0);
    range = (extent){range.low - lack / 2, range.high + lack / 2};
    extent wide = widened(range, 0.06, 0.06, log);
    if (!log && range.low >= 0 && range.low < range.high / 6)
        wide.low = fmin(0, range.low - 0.02 * range.high);
    return wide;
}

static void add_tick(hs_axis *axis, double value)
{
    if (axis->tick_count < HS_MAX_TICKS && hs_axis_holds(axis, value))
        axis->ticks[axis->tick_count++] = value;
}

static void choose_even_ticks(hs_axis *axis)
{
    double least = (axis->to - axis->from) / 6.5, decade = pow(10, floor(log10(least)));
    double step = decade * (least <= decade       ? 1
                            : least <= 2 * decade ? 2
                            : least <= 5 * decade ? 5
                                                  : 10);
    axis->decimals = (int)fmax(0, -floor(log10(step) + 1e-9));
    for (int k = 0; k < HS_MAX_TICKS; k++)
        add_tick(axis, (floor(axis->from / step) + k) * step + 0.0);
}

static void choose_log_ticks(hs_axis *axis)
{
    double decades = log10(axis->to / axis->from);
    int stride = (int)ceil(decades / 6);
    axis->decimals = -1;
    for (int power = (int)floor(log10(axis->from) / stride) * stride; pow(10, power) <= axis->to;
         power += stride) {
        add_tick(axis, pow(10, power));
        if (decades <= 2) {
            add_tick(axis, 2 * pow(10, power));
            add_tick(axis, 5 * pow(10, power));
        }
    }
}

static extent bounded(extent range, const hs_bounds *bounds, bool log)
{
    extent given = {isnan(bounds->from) ? range.low : bounds->from,
                    isnan(bounds->to) ? range.high : bounds->to};
    if (given.low >= given.high) /* one end was given, and lies beyond the data */
        given.low = given.high = isnan(bounds->from) ? bounds->to : bounds->from;
    return opened(given, log);
}

static bool is_log(const hs_panel *panel, const hs_bounds bounds[2], int axis)
{
    return bounds[axis].log || ((axis ? panel->log_y : panel->log_x) &&
                                !(bounds[axis].from <= 0 || bounds[axis].to <= 0));
}

/* In the units of the data. */
static extent range_of(const hs_panel *panel, const hs_bounds bounds[2], int axis)
{
    bool log = is_log(panel, bounds, 0);
    extent x = bounded(x_extent(panel, log), &bounds[0], log);
    if (axis == 0)
        return x;
    log = is_log(panel, bounds, 1);
    return bounded(y_extent(panel, widened(x, 1e-9, 1e-9, false), log), &bounds[1], log);
}

static double size_of(const hs_panel *panel, const hs_bounds bounds[2], int axis)
{
    extent range = range_of(panel, bounds, axis);
    return is_log(panel, bounds, axis) ? sqrt(range.low) * sqrt(range.high)
                                       : fmax(-range.low, range.high);
}

/* The largest size among the like axes, unless that would leave this one's ticks long. */
static double shared_size(const hs_figure *figure, const hs_panel *panel, const hs_bounds bounds[2],
                          int axis)
{
    const hs_usual_unit *unit = hs_panel_quantity(panel, axis).unit;
    double own = size_of(panel, bounds, axis), size = own;
    for (size_t p = 0; unit && *unit->name && p < figure->count; p++) {
        if (hs_panel_quantity(figure->panels[p], axis).unit != unit)
            continue;
        double other = size_of(figure->panels[p], bounds, axis);
        size = other < 1e3 * own ? fmax(size, other) : size;
    }
    return size;
}

void hs_axes_choose(const hs_figure *figure, const hs_panel *panel, const hs_bounds bounds[2],
                    hs_axis axes[2])
{
    for (int k = 0; k < 2; k++) {
        double usual = hs_usual_unit_in_si(hs_panel_unit(figure, panel, k)).size;
        double size = shared_size(figure, panel, bounds, k) / usual;
        int power = size >= 1e5 || size < 1e-2 ? 3 * (int)floor(log10(size) / 3) : 0;
        double unit = usual * pow(10, power);
        extent range = range_of(panel, bounds, k);
        bool log = is_log(panel, bounds, k);
        axes[k] = (hs_axis){range.low / unit, range.high / unit, unit, power, .log = log};
        (log && axes[k].to > 6 * axes[k].from ? choose_log_ticks : choose_even_ticks)(&axes[k]);
    }
}

static bool check_bounds(const hs_figure *figure, const hs_panel *panel, const hs_bounds *bounds,
                         int axis, bool *noted)
{
    const hs_usual_unit *usual = hs_panel_unit(figure, panel, axis);
    hs_unit unit = hs_usual_unit_in_si(usual);
    const char *name = axis ? panel->y.text : panel->x.text;
    if (bounds->physical)
        return (usual && hs_unit_is(unit, bounds->dimension)) ||
               hs_fail("the unit of %s is not one of %s here; give bare numbers, or choose the "
                       "panels with --y",
                       bounds->option, name);
    const hs_bounds open[2] = {{.from = NAN, .to = NAN}, {.from = NAN, .to = NAN}};
    double end = fmax(fabs(bounds->from), fabs(bounds->to)), size = size_of(panel, open, axis);
    if (!*noted && end > 0 && fabs(log10(end / size)) > 2 + fabs(log10(end * unit.size / size))) {
        hs_note("%s is in SI, as the data are; for %s of %s, write the unit after the number",
                bounds->option, hs_usual_unit_text(usual).text, name);
        *noted = true;
    }
    return true;
}

bool hs_bounds_check(const hs_figure *figure, const hs_bounds bounds[2])
{
    bool noted[2] = {false, false};
    for (size_t p = 0; p < figure->count; p++)
        for (int k = 0; k < 2; k++)
            if (!check_bounds(figure, figure->panels[p], &bounds[k], k, &noted[k]))
                return false;
    return true;
}

hs_point hs_axes_scale(const hs_axis axes[2], hs_point point)
{
    bool shown = (!axes[0].log || point.x > 0) && (!axes[1].log || point.y > 0);
    return (hs_point){point.x / axes[0].unit, shown ? point.y / axes[1].unit : NAN,
                      point.x_error / axes[0].unit, point.y_error / axes[1].unit, point.doubtful};
}

bool hs_axis_holds(const hs_axis *axis, double scaled)
{
    double slack = 1e-9 * (axis->log ? scaled : axis->to - axis->from);
    return scaled >= axis->from - slack && scaled <= axis->to + slack;
}
