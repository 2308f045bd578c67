#include "memory/cutoff.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { POOLED_SHELLS = 10, DOUBLING = 2 };

/* A change is noise within so many errors: at a rung, and at each of the next ones. */
static const double QUIET[] = {2, 3, 3, 4.5, 4.5, 4.5, 4.5};

/* Relative: a change that is none even in exact data, and the largest tail that an error covers. */
static const double NEGLIGIBLE = 1e-4, MOST_TAIL = 0.03;

hs_ladder hs_ladder_up_to(size_t most)
{
    hs_ladder ladder = {0};
    for (size_t lag = 2; ladder.count < HS_MOST_RUNGS && 7 * lag <= 8 * most;
         lag += lag % 3 == 0 ? lag / 3 : lag / 2)
        ladder.lags[ladder.count++] = HS_MIN(lag, most);
    return ladder;
}

double *hs_running_at(const hs_running *r, size_t shell, size_t rung)
{
    return r->values + (shell * r->rungs + rung) * (r->blocks + 1);
}

typedef struct {
    double size, error;
} change;

/* The relative change on doubling the lag. The smallest q weigh most, as they do in a limit. Where
 * there are no replicates, the scatter of the shells stands in for them, as far as it can be noise.
 */
static change change_from(const hs_running *r, size_t rung, double *samples)
{
    double each[POOLED_SHELLS], total = 0;
    size_t count = 0;
    for (size_t k = 0; k <= r->blocks; k++)
        samples[k] = 0;
    for (size_t shell = 0; shell < r->shells && count < POOLED_SHELLS; shell++) {
        const double *now = hs_running_at(r, shell, rung),
                     *later = hs_running_at(r, shell, rung + DOUBLING);
        double weight = pow(r->q[0] / r->q[shell], 2), size = fabs(now[r->blocks]);
        if (!isfinite(each[count] = (later[r->blocks] - now[r->blocks]) / size))
            continue;
        for (size_t k = 0; k <= r->blocks; k++)
            samples[k] += weight * (later[k] - now[k]) / size;
        total += weight;
        count++;
    }
    double error = hs_jackknife_error(samples, r->weights, r->blocks) / total;
    if (isnan(error))
        error =
            count > 1 ? fmin(gsl_stats_sd(each, 1, count) / sqrt((double)count), MOST_TAIL / 3) : 0;
    return (change){samples[r->blocks] / total, error};
}

static bool is_quiet(const change *changes, size_t count)
{
    for (size_t i = 0; i < HS_MIN(count, HS_COUNT(QUIET)); i++)
        if (!(fabs(changes[i].size) <= QUIET[i] * changes[i].error + NEGLIGIBLE))
            return false;
    return true;
}

/* The kernel ends halfway through the first quiet doubling. What that doubling adds, or could hide,
 * measures what is left. Of a change that goes on, twice the last doubling is taken to be left. */
bool hs_cutoff_find(const hs_running *r, size_t given, hs_cutoff *cutoff)
{
    HS_AUTO double *samples = hs_alloc(r->blocks + 1, sizeof *samples);
    if (!samples)
        return false;
    change changes[HS_MOST_RUNGS] = {0};
    size_t count = r->rungs - DOUBLING, first = 0;
    for (size_t rung = 0; rung < count; rung++)
        changes[rung] = change_from(r, rung, samples);
    while (first < count && !is_quiet(changes + first, count - first))
        first++;
    size_t rung = given < r->rungs ? given : first + 1, from = HS_MIN(rung - (rung > 0), count - 1);
    double tail = hypot(changes[from].size, changes[from].error);
    bool quiet = first < count && rung > first;
    for (size_t i = from + DOUBLING; !quiet && i < HS_MIN(first, count); i += DOUBLING)
        tail += fabs(changes[i].size);
    tail *= quiet ? 1 : 2;
    *cutoff = (hs_cutoff){rung, tail, quiet || tail <= MOST_TAIL};
    return true;
}
