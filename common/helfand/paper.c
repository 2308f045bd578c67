#include "helfand/paper.h"

#include "base/memory.h"
#include "helfand/row.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <string.h>

/* The coefficients from HS_ETA to HS_KAPPA have a series each, with a mean and a mean square. */
enum { SERIES = HS_KAPPA - HS_ETA + 1, SUMS = 2 * SERIES };
enum { ENOUGH_TRAJECTORIES = 100, FEWEST_STEPS = 4 };

static const char *const sum_names[SUMS] = {"shear_mean",   "shear_square", "trace_mean",
                                            "trace_square", "normal_mean",  "normal_square",
                                            "heat_mean",    "heat_square"};

struct hs_ensemble {
    hs_channels channels;
    size_t steps;
    double starts[HS_MAX_OPEN_RUNS][SERIES];
    struct {
        double count, sums[SUMS];
    } after[]; /* [step - 1] */
};

hs_ensemble *hs_ensemble_new(const hs_channels *channels, size_t steps)
{
    hs_ensemble *ensemble = hs_alloc(1, sizeof *ensemble + steps * sizeof *ensemble->after);
    if (ensemble) {
        ensemble->channels = *channels;
        ensemble->steps = steps;
    }
    return ensemble;
}

static double first_present(const double *three)
{
    return !isnan(three[0]) ? three[0] : !isnan(three[1]) ? three[1] : three[2];
}

void hs_ensemble_add(hs_ensemble *ensemble, const hs_run *run, const hs_frame *frame)
{
    const double *G = frame->moments;
    double drift = ensemble->channels.ideal_drift * ensemble->channels.dt * (double)run->frames;
    double now[SERIES] = {first_present(G + HS_G_XY),
                          (G[HS_G_XX] + G[HS_G_YY] + G[HS_G_ZZ]) / 3 - drift,
                          first_present(G + HS_G_XX) - drift, first_present(G + HS_G_X)};
    double *start = ensemble->starts[run->slot];
    if (run->frames) {
        size_t row = (run->frames - 1) % ensemble->steps;
        ensemble->after[row].count++;
        for (size_t series = 0; series < SERIES; series++) {
            double step = now[series] - start[series];
            ensemble->after[row].sums[2 * series] += step;
            ensemble->after[row].sums[2 * series + 1] += step * step;
        }
    }
    if (run->frames % ensemble->steps == 0)
        memcpy(start, now, sizeof now);
}

bool hs_ensemble_annex(const hs_ensemble *ensemble, hs_result *result)
{
    size_t rows = 0;
    while (rows < ensemble->steps && ensemble->after[rows].count > 0)
        rows++;
    hs_table *annex = hs_result_add_annex(result, "ensemble", rows, 0, NULL);
    hs_column *t = annex ? hs_table_add_key(annex, "t") : NULL;
    hs_column *count = t ? hs_table_add_number(annex, "trajectories") : NULL;
    if (!count)
        return false;
    for (size_t row = 0; row < rows; row++) {
        t->values[row] = (double)(row + 1) * ensemble->channels.dt;
        count->values[row] = ensemble->after[row].count;
    }
    for (size_t sum = 0; sum < SUMS; sum++) {
        hs_column *mean = hs_table_add_number(annex, sum_names[sum]);
        if (!mean)
            return false;
        for (size_t row = 0; row < rows; row++)
            mean->values[row] = ensemble->after[row].sums[sum] / count->values[row];
    }
    return true;
}

typedef struct {
    double *t, *count, *means[SUMS];
} columns;

static bool find_values(const hs_table *annex, const char *name, double **values)
{
    const hs_column *column = hs_table_need(annex, name);
    *values = column ? column->values : NULL;
    return column != NULL;
}

static bool find_columns(const hs_table *annex, columns *c)
{
    bool ok = find_values(annex, "t", &c->t) && find_values(annex, "trajectories", &c->count);
    for (size_t sum = 0; ok && sum < SUMS; sum++)
        ok = find_values(annex, sum_names[sum], &c->means[sum]);
    return ok;
}

bool hs_ensemble_pool(hs_table *into, const hs_table *from)
{
    columns a, b;
    if (!find_columns(into, &a) || !find_columns(from, &b))
        return false;
    for (size_t row = 0; row < HS_MIN(into->rows, from->rows); row++) {
        a.count[row] += b.count[row];
        for (size_t sum = 0; sum < SUMS; sum++)
            a.means[sum][row] +=
                (b.means[sum][row] - a.means[sum][row]) * b.count[row] / a.count[row];
    }
    return true;
}

/* `t` and `y` hold the origin and then the steps. */
static void fit_line(const double *t, const double *y, size_t steps, double scale,
                     hs_column *column)
{
    double intercept, slopes[2], unused[4];
    for (size_t half = 0; half < 2; half++) {
        size_t first = half * steps / 2;
        gsl_fit_linear(t + first, 1, y + first, 1, steps + 1 - first, &intercept, &slopes[half],
                       &unused[0], &unused[1], &unused[2], &unused[3]);
    }
    column->values[0] = scale * slopes[0];
    column->error->values[0] = scale * fabs(slopes[1] - slopes[0]);
}

static bool fit_lines(const columns *c, const hs_channels *channels, size_t steps, hs_column **row)
{
    HS_AUTO double *t = hs_alloc(steps + 1, sizeof *t);
    HS_AUTO double *y = hs_alloc(steps + 1, sizeof *y);
    if (!t || !y)
        return false;
    memcpy(t + 1, c->t, steps * sizeof *t);
    const double *drift = c->means[2 * ((channels->diagonal == 3 ? HS_ZETA : HS_ETA_L) - HS_ETA)];
    for (size_t i = 0; i < steps; i++)
        y[i + 1] = drift[i] + channels->ideal_drift * c->t[i];
    fit_line(t, y, steps, 1 / channels->volume, row[HS_PRESSURE]);
    for (size_t series = 0; series < SERIES; series++) {
        const double *mean = c->means[2 * series], *square = c->means[2 * series + 1];
        for (size_t i = 0; i < steps; i++)
            y[i + 1] = (square[i] - mean[i] * mean[i]) * c->count[i] / (c->count[i] - 1);
        hs_group group = HS_ETA + series == HS_KAPPA ? HS_HEAT : HS_SHEAR;
        fit_line(t, y, steps, channels->scale[group], row[HS_ETA + series]);
    }
    return true;
}

static const char *judge(double trajectories, size_t steps, double length, double plateau)
{
    hs_note("the errors of --method paper are differences between two fits, not standard errors");
    if (trajectories < ENOUGH_TRAJECTORIES || steps < FEWEST_STEPS) {
        hs_note("short: there are %.0f trajectories of %zu steps, and --method paper needs at "
                "least %d of %d; run for longer",
                trajectories, steps, ENOUGH_TRAJECTORIES, FEWEST_STEPS);
        return "short";
    }
    if (!(length < plateau))
        return "ok";
    hs_note("early: the line ends at t = %g, before the plateau at %.3g; analyse the trajectory "
            "with a longer --interval",
            length, plateau);
    return "early";
}

bool hs_ensemble_fit(hs_result *result, double interval, double plateau)
{
    const hs_table *annex = hs_result_annex(result, "ensemble", 0);
    if (!annex || annex->rows == 0)
        return hs_fail("the result has lost its annex 'ensemble'; run hs-helfand --method paper on "
                       "the trajectory");
    if (hs_header_is(&result->header, "moments", "none"))
        return hs_fail("--method paper needs Helfand moments, and gives no D");
    columns c;
    hs_channels channels;
    if (!find_columns(annex, &c) || !hs_channels_read(&channels, &result->header))
        return false;

    /* Runs may be shorter than the interval: fit as far as most trajectories reach. */
    double end = interval > 0 ? interval + channels.dt / 2 : INFINITY;
    size_t steps = 0;
    while (steps < annex->rows && c.t[steps] < end && c.count[steps] >= fmax(c.count[0] / 2, 2))
        steps++;
    double length = (double)steps * channels.dt;
    if (interval > length + channels.dt)
        hs_note("the trajectories reach only t = %g, so the line ends there", length);
    hs_column *row[HS_COEFFICIENTS];
    return hs_header_set(&result->header, "method", "paper") &&
           hs_transport_row(result, 0, NULL, judge(c.count[0], steps, length, plateau), row) &&
           (steps < FEWEST_STEPS || fit_lines(&c, &channels, steps, row));
}
