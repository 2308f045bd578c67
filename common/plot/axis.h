/* The range, the ticks and the power of ten of a panel's axes. */
#ifndef HS_PLOT_AXIS_H
#define HS_PLOT_AXIS_H

#include "plot/figure.h"

enum { HS_MAX_TICKS = 24 };

/* What the user wants of an axis. An end that is NaN follows the data. */
typedef struct {
    double from, to;
    bool log;
    const char *option;     /* where they were given */
    bool physical;          /* an end had a unit, and is now in SI */
    hs_dimension dimension; /* of that unit */
} hs_bounds;

/* All numbers are in units of `unit`, which is ten to the `power` times the usual one. */
typedef struct {
    double from, to, unit;
    int power;
    bool log;
    double ticks[HS_MAX_TICKS];
    size_t tick_count;
    int decimals; /* that tell the ticks apart, or -1 if they need no common number */
} hs_axis;

/* Reads "FROM:TO", of which either may be left out or have a unit. NULL is neither. Set `log`
 * first. */
bool hs_bounds_parse(hs_bounds *bounds, const char *option, const char *text);

/* Fails if the bounds have a unit that the axes lack. Notes bare numbers that are meant in the unit
 * of the label. */
bool hs_bounds_check(const hs_figure *figure, const hs_bounds bounds[2]);

/* Like quantities of like size share their power of ten throughout the figure. */
void hs_axes_choose(const hs_figure *figure, const hs_panel *panel, const hs_bounds bounds[2],
                    hs_axis axes[2]);

/* The point in the units of the axes; y is NaN if a logarithmic axis cannot show it. */
hs_point hs_axes_scale(const hs_axis axes[2], hs_point point);

bool hs_axis_holds(const hs_axis *axis, double scaled);

#endif
