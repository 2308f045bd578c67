#include "helfand/plateau.h"

#include "base/memory.h"

#include <math.h>

#define LEAST_WINDOWS 20  /* in all the data, for the blocks to be independent and enough */
#define CROWD_WINDOWS 6   /* for a crowd, whose error is carried over from a shorter window */
#define LEAST_STEPS 64    /* with fewer, a slope that grows by half passes for flat */
#define CERTAIN 4.5       /* standard errors of a change that is no chance at any lag */
#define REST_GROWTH 1.25  /* of a bound variance over a fourfold lag, where a free one has 4 */
#define WORST_ERROR 0.175 /* relative: a larger error is itself too much a matter of chance */

static size_t later(size_t lag, double factor)
{
    return lag < HS_LAGS ? hs_lag_index(factor * (double)hs_lag(lag)) : HS_LAGS;
}

static double change(const hs_curve *curve, size_t lag, size_t sample)
{
    size_t twice = later(lag, 2);
    return hs_curve_slope(curve, twice, later(lag, 4), sample) -
           hs_curve_slope(curve, lag, twice, sample);
}

/* How many independent steps the test at this lag rests on. */
static double steps(const hs_curve *curve, size_t lag)
{
    return curve->walks * curve->origins[later(lag, 4)] / (double)hs_lag(lag);
}

static double level(const hs_curve *curve, size_t lag)
{
    return curve->scale * hs_curve_variance(curve, lag, curve->annex->blocks) /
           hs_curve_time(curve, lag);
}

/* |s(2t) - s(t)| in standard errors. The error of a plain random walk is known, and does not
 * fluctuate as that from the blocks does; the blocks take over where they show clearly more. With
 * few steps, large changes are commoner than a normal law has them. */
static double significance(const hs_curve *curve, size_t lag)
{
    size_t blocks = curve->annex->blocks;
    double measured = hs_curve_error(curve, change, lag);
    double relative = 2 / sqrt(steps(curve, lag)), size = fabs(change(curve, lag, blocks));
    double known = relative * fmax(level(curve, later(lag, 2)), level(curve, later(lag, 4)));
    return size > 0 ? size / (fmax(known, measured / 1.25) * (1 + relative)) : 0;
}

/* How many lags can be tested: each needs four times itself, a few times over. */
static size_t testable(const hs_curve *curve)
{
    size_t lag = 0;
    while (later(lag, 4) < curve->lags &&
           curve->origins[later(lag, 4)] >= 4.0 * (double)hs_lag(later(lag, 4)))
        lag++;
    return lag;
}

/* The significance from which a change counts, at `ratio` times the lag where the slope first
 * seemed to have settled. It rises with the number of lags that had a chance to reach it. */
static double threshold(double ratio)
{
    return ratio < 1.5 ? 2 : ratio < 4 ? 2.5 : ratio < 16 ? 3.25 : CERTAIN;
}

/* The first lag from which no change counts, or `count`; `caution` raises every threshold. Where
 * the pressure may drift, a change far beyond the plateau is put down to that. A change that may be
 * chance does not lower the threshold of the lags after it, or one such would lead to the next. */
static size_t settling_lag(const hs_curve *curve, size_t count, hs_foreknown known, double caution)
{
    size_t start = 0, first_quiet = 0;
    for (size_t lag = 0; lag < count; lag++) {
        double plateau = fmax(hs_curve_time(curve, start), known.earliest / 2);
        if (curve->baseline && hs_curve_time(curve, lag) > HS_DRIFT_RATIO * plateau)
            break;
        double size = significance(curve, lag);
        double ratio = hs_curve_time(curve, lag) > known.quiet
                           ? INFINITY
                           : (double)hs_lag(lag) / (double)hs_lag(first_quiet);
        if (size <= threshold(lag == start ? 1 : ratio) + caution)
            continue;
        start = lag + 1;
        if (lag == first_quiet || size > CERTAIN)
            first_quiet = start;
    }
    return start;
}

/* The squared relative error of the slope of a random walk between t and 2t is this times t / T. */
static double noise(const hs_curve *curve)
{
    return 16 / (3 * curve->walks);
}

/* How many times later the window starts. Noisy data can hide a larger tail, and get more room. */
static double margin(const hs_curve *curve, size_t settled)
{
    double error = sqrt(noise(curve) * (double)hs_lag(settled) / curve->origins[0]);
    return fmin(2.25 + 35 * error, 5);
}

/* In data that are long enough, the variance of a steady walk is known to better than WORST_ERROR.
 * One that is far less certain comes mostly from a block or two. */
static bool rests_on_few_blocks(const hs_curve *curve, size_t lag)
{
    return hs_curve_error(curve, hs_curve_variance, lag) >
           2 * WORST_ERROR * fabs(hs_curve_variance(curve, lag, curve->annex->blocks));
}

/* The relative error of the slope, where it is far above what check_data() expects of a plain
 * random walk; else 0. */
static double excess_error(const hs_curve *curve, hs_window window)
{
    double error = hs_curve_slope_error(curve, window.first, window.last) /
                   fabs(hs_curve_slope(curve, window.first, window.last, curve->annex->blocks));
    return error > 2 * WORST_ERROR ? fmin(error, 1) : 0;
}

/* The error of a random walk's slope grows as the root of the lag. It is at least that of
 * independent walks, and that of the latest window for which the blocks are long enough. */
static double carried_error(const hs_curve *curve, hs_window window)
{
    size_t first = window.first;
    while (first > 0 && LEAST_WINDOWS * (double)hs_lag(later(first, 2)) > curve->origins[0])
        first--;
    double lag = (double)hs_lag(window.first);
    double slope = hs_curve_slope(curve, window.first, window.last, curve->annex->blocks);
    return fmax(fabs(slope) * sqrt(noise(curve) * lag / curve->origins[window.last]),
                hs_curve_slope_error(curve, first, later(first, 2)) *
                    sqrt(lag / (double)hs_lag(first)));
}

/* Sets what the window asks of the data. */
static hs_window check_data(const hs_curve *curve, hs_window window, hs_foreknown known)
{
    window.wanted_lag = hs_curve_time(curve, window.last);
    window.wanted_time = window.wanted_lag * fmax(known.crowd ? CROWD_WINDOWS : LEAST_WINDOWS,
                                                  noise(curve) / (2 * WORST_ERROR * WORST_ERROR));
    double time = curve->origins[0] * curve->dt;
    if (window.last >= curve->lags || time < window.wanted_time) {
        window.status = HS_MAX(window.status, HS_SHORT);
        return window;
    }
    /* With enough blocks their own error holds; the larger of two estimates would read high. */
    if (known.crowd && time < LEAST_WINDOWS * window.wanted_lag)
        window.least_error = carried_error(curve, window);
    double excess = excess_error(curve, window);
    if (rests_on_few_blocks(curve, window.first)) {
        window.status = HS_OUTLIER;
    } else if (excess > 0) {
        window.status = HS_SHORT;
        window.wanted_time = time * pow(excess / WORST_ERROR, 2);
    }
    return window;
}

static hs_window window_after(const hs_curve *curve, size_t settled, hs_foreknown known)
{
    size_t first = later(settled, margin(curve, settled));
    first = HS_MAX(first, hs_lag_index(known.earliest / curve->dt));
    return (hs_window){.first = first, .last = later(first, 2)};
}

/* A chance change moves the window later, onto data that share in that chance. So the slope is also
 * taken where it would be if each change were one standard error smaller, and the standard
 * deviation of the two is part of the error. */
static double choice_error(const hs_curve *curve, hs_window window, hs_foreknown known)
{
    hs_window other = window_after(curve, settling_lag(curve, testable(curve), known, 1), known);
    size_t all = curve->annex->blocks;
    if (other.first >= window.first)
        return 0;
    return M_SQRT1_2 * fabs(hs_curve_slope(curve, window.first, window.last, all) -
                            hs_curve_slope(curve, other.first, other.last, all));
}

static hs_window search(const hs_curve *curve, hs_foreknown known)
{
    size_t count = testable(curve), settled = settling_lag(curve, count, known, 0);
    hs_window window = check_data(curve, window_after(curve, settled, known), known);
    if (window.last < curve->lags)
        window.choice_error = choice_error(curve, window, known);
    if (settled > 0 && (settled == count || steps(curve, settled) < LEAST_STEPS))
        window.status = HS_NO_PLATEAU;
    size_t end = count ? later(count - 1, 4) : 0;
    if (window.status < HS_SHORT || window.last <= end)
        return window;
    window.first = count ? later(count - 1, 2) : 0;
    window.last = end;
    if (window.status == HS_SHORT && hs_curve_time(curve, window.first) < known.earliest / 2)
        window.first = window.last = 0;
    return window;
}

/* Whether the variance has stopped growing by lags that the data still hold 16 times. A bound walk
 * rightly has no slope, and that late window serves where no other has settled. */
static hs_window check_rest(const hs_curve *curve, hs_window window)
{
    size_t lag = 0, all = curve->annex->blocks;
    while (later(lag, 4) < curve->lags &&
           curve->origins[later(lag, 4)] >= 16.0 * (double)hs_lag(later(lag, 4)))
        lag++;
    if (lag-- == 0 || !(hs_curve_variance(curve, later(lag, 4), all) <=
                        REST_GROWTH * hs_curve_variance(curve, lag, all)))
        return window;
    if (window.status != HS_SETTLED)
        window = (hs_window){.first = lag, .last = later(lag, 4)};
    window.status = HS_AT_REST;
    return window;
}

hs_window hs_plateau_find(const hs_curve *curve, hs_foreknown known)
{
    hs_window window = search(curve, known);
    return known.may_rest ? check_rest(curve, window) : window;
}

static size_t nearest(const hs_curve *curve, double time)
{
    size_t lag = hs_lag_index(time / curve->dt);
    return lag - (lag && time - hs_curve_time(curve, lag - 1) < hs_curve_time(curve, lag) - time);
}

hs_window hs_plateau_given(const hs_curve *curve, double first_time, double last_time,
                           hs_foreknown known)
{
    hs_window window = {.first = nearest(curve, first_time)};
    window.last = HS_MAX(nearest(curve, last_time), window.first + 1);
    if (window.first < settling_lag(curve, testable(curve), (hs_foreknown){.quiet = INFINITY}, 0))
        window.status = HS_EARLY;
    window = check_data(curve, window, known);
    if (window.last >= curve->lags)
        window.first = window.last = 0;
    else if (known.may_rest && window.status != HS_EARLY &&
             check_rest(curve, window).status == HS_AT_REST)
        window.status = HS_AT_REST;
    return window;
}
