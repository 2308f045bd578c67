#include "settle/course.h"

#include "base/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define CHANCE 5e-4

enum { FEWEST_PARTS = 5, MOST_PARTS = 16 };

static hs_stretch joined(hs_stretch a, hs_stretch b)
{
    return (hs_stretch){a.count + b.count, a.steps + b.steps, a.values + b.values};
}

static double middle(const hs_stretch *block)
{
    return block->steps / block->count;
}

void hs_course_add(hs_course *c, double step, double value)
{
    if (!isfinite(step) || !isfinite(value))
        return;
    while (c->count > 0 && middle(&c->blocks[c->count - 1]) >= step)
        c->count--;
    if (c->count == HS_COURSE_BLOCKS) {
        c->count /= 2;
        c->full = 2 * c->full + 1;
        for (size_t b = 0; b < c->count; b++)
            c->blocks[b] = joined(c->blocks[2 * b], c->blocks[2 * b + 1]);
    }
    if (c->count == 0 || c->blocks[c->count - 1].count > c->full)
        c->blocks[c->count++] = (hs_stretch){0};
    c->blocks[c->count - 1] = joined(c->blocks[c->count - 1], (hs_stretch){1, step, value});
}

/* The noise is from the differences of neighbours, to which a ramp or one jump adds little. */
hs_level hs_course_level(const hs_course *c, double first, double last)
{
    size_t from = 0, to = c->count;
    while (from < to && middle(&c->blocks[from]) < first)
        from++;
    while (from < to && middle(&c->blocks[to - 1]) > last)
        to--;
    size_t count = HS_MIN(to - from, MOST_PARTS);
    if (count < FEWEST_PARTS)
        return (hs_level){0};
    hs_stretch parts[MOST_PARTS] = {0}, all = {0};
    for (size_t b = from; b < to; b++) {
        hs_stretch *part = &parts[(b - from) * count / (to - from)];
        *part = joined(*part, c->blocks[b]);
        all = joined(all, c->blocks[b]);
    }
    double x[MOST_PARTS], y[MOST_PARTS], n = (double)count, noise = 0;
    for (size_t k = 0; k < count; k++) {
        x[k] = (double)k / n;
        y[k] = parts[k].values / parts[k].count;
        noise += k ? pow(y[k] - y[k - 1], 2) / (2 * (n - 1)) : 0;
    }
    double spread = gsl_stats_variance(x, 1, count);
    double change = gsl_stats_covariance(x, 1, y, 1, count) / spread;
    double bound = gsl_cdf_tdist_Qinv(CHANCE, n - 1) * sqrt(noise / (spread * (n - 1)));
    return (hs_level){all.values / all.count, sqrt(noise / n), fabs(change) > bound ? change : 0};
}

bool hs_is_warming(hs_level temperature, double atoms)
{
    double stray = atoms > 0 ? 3 * sqrt(2 / (3 * atoms)) : 0;
    return fabs(temperature.change) > (HS_MOST_WARMING + stray) * temperature.mean;
}
