#include "helfand/plateau.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>

const char *const hs_plateau_names[] = {"ok", "early", "short", "no-plateau"};

#define QUIET 2.0        /* standard errors: a smaller change may be noise */
#define LOUD 4.5         /* a larger one is real, among however many lags it was found */
#define MARGIN 3.0       /* the window starts this many times later than the slope settles */
#define LEAST_WINDOWS 20 /* in all the data, for the blocks to be independent and enough */
#define LEAST_STEPS 67   /* over all walks: the error is then 20% */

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

/* |s(2t) - s(t)| in standard errors. The error of a plain random walk is known, and does not
 * fluctuate as that from the blocks does; the blocks take over where they show clearly more. */
static double significance(const hs_curve *curve, size_t lag)
{
    size_t blocks = curve->annex->blocks, end = later(lag, 4);
    double replicates[HS_MAX_BLOCKS];
    for (size_t block = 0; block < blocks; block++)
        replicates[block] = change(curve, lag, block);
    double measured = hs_jackknife_error(replicates, curve->annex->weights, blocks);
    double level = curve->scale * hs_curve_variance(curve, end, blocks) / hs_curve_time(curve, end);
    double steps = curve->walks * curve->origins[end] / (double)hs_lag(lag);
    double size = fabs(change(curve, lag, blocks));
    return size > 0 ? size / fmax(2 * level / sqrt(steps), measured / 1.25) : 0;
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

/* The first lag after all loud ones that starts a quiet doubling, or `count`. */
static size_t settling_lag(const hs_curve *curve, size_t count)
{
    double z[HS_LAGS];
    size_t start = 0;
    for (size_t lag = 0; lag < count; lag++)
        if ((z[lag] = significance(curve, lag)) > LOUD)
            start = lag + 1;
    for (size_t lag = start; lag < count && lag < later(start, 1.5); lag++)
        if (z[lag] > QUIET)
            start = lag + 1;
    return start;
}

/* Sets what the window asks of the data, and cuts it back to the lags that there are. */
static hs_window fit_to_data(const hs_curve *curve, hs_window window)
{
    window.wanted_lag = hs_curve_time(curve, window.last);
    window.wanted_time = window.wanted_lag * fmax(LEAST_WINDOWS, LEAST_STEPS / curve->walks);
    if (window.last >= curve->lags || curve->origins[0] * curve->dt < window.wanted_time)
        window.status = HS_MAX(window.status, HS_SHORT);
    return window;
}

hs_window hs_plateau_find(const hs_curve *curve)
{
    size_t count = testable(curve), settled = settling_lag(curve, count);
    size_t first = later(settled, MARGIN);
    hs_window window = fit_to_data(curve, (hs_window){.first = first, .last = later(first, 2)});
    if (count == 0) {
        window.first = window.last = 0;
        return window;
    }
    if (settled == count)
        window.status = HS_NO_PLATEAU;
    size_t end = later(count - 1, 4);
    if (window.status != HS_SETTLED && window.last > end) {
        window.first = later(count - 1, 2);
        window.last = end;
    }
    return window;
}

static size_t nearest(const hs_curve *curve, double time)
{
    size_t lag = hs_lag_index(time / curve->dt);
    return lag - (lag && time - hs_curve_time(curve, lag - 1) < hs_curve_time(curve, lag) - time);
}

hs_window hs_plateau_given(const hs_curve *curve, double first_time, double last_time)
{
    hs_window window = {.first = nearest(curve, first_time)};
    window.last = HS_MAX(nearest(curve, last_time), window.first + 1);
    if (window.first < settling_lag(curve, testable(curve)))
        window.status = HS_EARLY;
    window = fit_to_data(curve, window);
    if (window.last >= curve->lags)
        window.first = window.last = 0;
    return window;
}
