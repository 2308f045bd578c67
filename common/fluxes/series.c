#include "fluxes/series.h"

#include <math.h>
#include <string.h>

enum { FEWEST_BLOCKS = 48, FEWEST_CHANGES = 100, FEWEST_FOR_SLOPE = 400 };

#define TRACE 5e-4

/* The sums of the squared coefficients of (1 - z)^8, and of (1 - z^2)^4. */
#define TOP_NORM 12870.0
#define HALFWAY_NORM 70.0

void hs_sums_add(hs_sums *sums, double value)
{
    sums->count++;
    sums->sum += value;
    sums->squares += value * value;
}

double hs_sums_variance(const hs_sums *sums)
{
    return sums->count > 0 ? fmax(0, sums->squares / sums->count - pow(sums->sum / sums->count, 2))
                           : 0;
}

static void filter(hs_series *s)
{
    const double *x = s->recent;
    double top =
        x[0] + x[8] - 8 * (x[1] + x[7]) + 28 * (x[2] + x[6]) - 56 * (x[3] + x[5]) + 70 * x[4];
    double halfway = x[0] + x[8] - 4 * (x[2] + x[6]) + 6 * x[4];
    s->filtered++;
    s->highest += top * top;
    s->middle += halfway * halfway;
}

void hs_series_add(hs_series *s, double value, bool starts_run, double done)
{
    if (s->blocks->count == 0)
        s->origin = value;
    value -= s->origin;
    s->in_run = starts_run ? 1 : s->in_run + 1;
    if (s->in_run > 1) {
        double change = fabs(value - s->recent[0]);
        if (change > 0 && (s->least_change == 0 || change < s->least_change))
            s->least_change = change;
        s->repeats += value == s->recent[0];
        hs_sums_add(&s->changes[(int)(done * HS_SERIES_PARTS)], value - s->recent[0]);
    }
    memmove(s->recent + 1, s->recent, sizeof s->recent - sizeof *s->recent);
    s->recent[0] = value;
    if (s->in_run >= HS_SERIES_TAPS)
        filter(s);
    for (int level = 0; level < HS_SERIES_LEVELS; level++) {
        hs_sums_add(&s->blocks[level], value);
        if ((unsigned long)s->blocks[level].count % 2 == 1) {
            s->halves[level] = value;
            break;
        }
        s->gaps[level] += (value - s->halves[level]) * (value - s->halves[level]);
        value += s->halves[level];
    }
}

double hs_series_count(const hs_series *s)
{
    return s->blocks->count;
}

double hs_series_mean(const hs_series *s)
{
    return s->blocks->count > 0 ? s->origin + s->blocks->sum / s->blocks->count : 0;
}

double hs_series_variance(const hs_series *s)
{
    return hs_sums_variance(s->blocks);
}

double hs_series_local_variance(const hs_series *s)
{
    int level = 0;
    while (level + 1 < HS_SERIES_LEVELS && s->blocks[level + 1].count >= 10)
        level++;
    double sum = 0;
    for (int below = 0; below < level; below++)
        sum += s->gaps[below] / s->blocks[below + 1].count / pow(4, below + 1);
    return sum;
}

double hs_series_power_at_zero(const hs_series *s)
{
    double power = hs_series_variance(s);
    for (int level = 1; level < HS_SERIES_LEVELS && s->blocks[level].count >= FEWEST_BLOCKS;
         level++)
        power = fmax(power, ldexp(hs_sums_variance(&s->blocks[level]), -level));
    return power;
}

double hs_series_error(const hs_series *s)
{
    return sqrt(hs_series_power_at_zero(s) / hs_series_count(s));
}

double hs_series_power_at_bottom(const hs_series *s)
{
    int level = 0;
    while (level + 1 < HS_SERIES_LEVELS && s->blocks[level + 1].count >= FEWEST_BLOCKS)
        level++;
    return ldexp(hs_sums_variance(&s->blocks[level]), -level);
}

double hs_series_power_at_top(const hs_series *s)
{
    return s->filtered > 0 ? s->highest / s->filtered / TOP_NORM : 0;
}

double hs_series_power_halfway(const hs_series *s)
{
    return s->filtered > 0 ? s->middle / s->filtered / HALFWAY_NORM : 0;
}

/* A random walk has twice the power at half of the highest frequency that it has there. For the
 * total energy against the kinetic one, the trace is the rate of friction times the interval. */
bool hs_series_is_rough(const hs_series *s, double variance)
{
    double top = hs_series_power_at_top(s);
    return top > TRACE * variance &&
           hs_series_power_halfway(s) < (s->filtered < FEWEST_FOR_SLOPE ? 10 : 3) * top;
}

bool hs_series_hides_roughness(double noise, double variance)
{
    return noise > TRACE * variance;
}

double hs_series_rounding(const hs_series *s)
{
    return s->least_change * s->least_change / 12;
}

double hs_series_change(const hs_series *s)
{
    return s->blocks[1].count > 0 ? s->gaps[0] / s->blocks[1].count : 0;
}

double hs_series_unevenness(const hs_series *s)
{
    double least = INFINITY, most = 0;
    for (int part = 0; part < HS_SERIES_PARTS; part++)
        if (s->changes[part].count >= FEWEST_CHANGES) {
            least = fmin(least, s->changes[part].squares / s->changes[part].count);
            most = fmax(most, s->changes[part].squares / s->changes[part].count);
        }
    return most > 0 ? most / least : 1;
}
