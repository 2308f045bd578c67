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

static bool parse_end(const char *text, size_t length, bool log, double *end)
{
    char number[HS_NUMBER_SIZE];
    *end = NAN;
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    return length == 0 || (length < sizeof number && hs_parse_number(number, end) &&
                           fabs(*end) < LARGEST && (!log || *end > SMALLEST));
}

bool hs_bounds_parse(hs_bounds *bounds, const char *option, const char *text)
{
    const char *colon = strchr(text = text ? text : ":", ':');
    if (colon && parse_end(text, (size_t)(colon - text), bounds->log, &bounds->from) &&
        parse_end(colon + 1, strlen(colon + 1), bounds->log, &bounds->to) &&
        !(bounds->from >= bounds->to))
        return true;
    return hs_fail("%s takes FROM:TO, two rising %snumbers of which one may be left out, not '%s'",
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
        !log && range.low > 0 && (range.low < range.high / 3 || strcmp(panel->x.text, "q^2") == 0);
    range = opened((extent){from_zero ? 0 : range.low, range.high}, log);

    /* Symbols keep clear of the frame. */
    extent wide = widened(range, 0.04, 0.04, log);
    extent inner = widened(range, -0.02, -0.02, log);
    return (extent){symbols.low <= inner.low ? wide.low : range.low,
                    symbols.high >= inner.high ? wide.high : range.high};
}

/* With errors up to `cap`, so that one huge bar does not flatten the rest. */
static extent y_values(const hs_panel *panel, const hs_axis *x, bool log, double cap)
{
    extent range = EMPTY;
    for (size_t s = 0; s < panel->count; s++) {
        const hs_series *series = panel->series[s];
        for (size_t i = 0; i < series->count; i++) {
            const hs_point *point = &series->points[i];
            if (series->role != HS_LEVEL && !hs_axis_holds(x, point->x / x->unit))
                continue;
            double error = fmin(point->y_error, log ? point->y / 2 : cap);
            include(&range, point->y - error, log);
            include(&range, point->y + error, log);
        }
    }
    return range;
}

static extent y_extent(const hs_panel *panel, const hs_axis *x, bool log)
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

static hs_axis finish(extent range, const hs_bounds *bounds, bool log)
{
    extent given = {isnan(bounds->from) ? range.low : bounds->from,
                    isnan(bounds->to) ? range.high : bounds->to};
    if (given.low >= given.high) /* one end was given, and lies beyond the data */
        given.low = given.high = isnan(bounds->from) ? bounds->to : bounds->from;
    range = opened(given, log);
    double size = log ? sqrt(range.low) * sqrt(range.high) : fmax(-range.low, range.high);
    int power = size >= 1e5 || size < 1e-2 ? 3 * (int)floor(log10(size) / 3) : 0;
    double unit = pow(10, power);
    hs_axis axis = {range.low / unit, range.high / unit, unit, power, .log = log};
    (log && axis.to > 6 * axis.from ? choose_log_ticks : choose_even_ticks)(&axis);
    return axis;
}

void hs_axes_choose(const hs_panel *panel, const hs_bounds bounds[2], hs_axis axes[2])
{
    bool log_x = bounds[0].log || (panel->log_x && !(bounds[0].from <= 0 || bounds[0].to <= 0));
    axes[0] = finish(x_extent(panel, log_x), &bounds[0], log_x);
    axes[1] = finish(y_extent(panel, &axes[0], bounds[1].log), &bounds[1], bounds[1].log);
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
