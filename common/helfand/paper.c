#include "helfand/paper.h"

#include "base/memory.h"
#include "base/words.h"
#include "helfand/physics.h"
#include "units/units.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <string.h>

/* Each coefficient has a series, with a mean and a mean square. */
enum { ETA, ZETA, ETA_L, KAPPA, SERIES, SUMS = 2 * SERIES };
enum { ENOUGH_TRAJECTORIES = 100, FEWEST_STEPS = 4 };

static const char *const coefficient_names[SERIES] = {"eta", "zeta", "eta_l", "kappa"};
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
    hs_word name = hs_interval_name(ensemble->channels.interval, "ensemble");
    hs_table *annex = hs_result_add_annex(result, name.text, rows, 0, NULL);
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

/* The lines of one interval. `t` and `y` hold the origin and then the steps. */
typedef struct {
    double *t, *y;
    size_t steps;
    hs_status status;
} lines;

static void free_lines(lines *l)
{
    free(l->t);
    free(l->y);
}

static void fit_line(const lines *l, double scale, hs_coefficient *c)
{
    double intercept, slopes[2] = {NAN, NAN}, unused[4];
    for (size_t half = 0; half < 2 && l->steps >= FEWEST_STEPS; half++) {
        size_t first = half * l->steps / 2;
        gsl_fit_linear(l->t + first, 1, l->y + first, 1, l->steps + 1 - first, &intercept,
                       &slopes[half], &unused[0], &unused[1], &unused[2], &unused[3]);
    }
    c->value = hs_value_constant(scale * slopes[0], l->status);
    c->error = scale * fabs(slopes[1] - slopes[0]);
}

static bool has_currents(const hs_analysis *a)
{
    const hs_slope *heat = hs_analysis_slope(a, "kappa");
    return heat && heat->rank > 0;
}

static void fit_lines(hs_analysis *a, const columns *c, const hs_channels *channels, lines *l)
{
    const double *drift = c->means[2 * (channels->diagonal == 3 ? ZETA : ETA_L)];
    for (size_t i = 0; i < l->steps; i++)
        l->y[i + 1] = drift[i] + channels->ideal_drift * c->t[i];
    if (channels->diagonal)
        fit_line(l, 1 / channels->volume, hs_analysis_find(a, "p"));
    const bool present[SERIES] = {channels->off_diagonal, channels->diagonal == 3,
                                  channels->diagonal, channels->heat};
    for (size_t series = 0; series < SERIES; series++) {
        const double *mean = c->means[2 * series], *square = c->means[2 * series + 1];
        for (size_t i = 0; i < l->steps; i++)
            l->y[i + 1] = (square[i] - mean[i] * mean[i]) * c->count[i] / (c->count[i] - 1);
        hs_coefficient *coefficient = hs_analysis_find(a, coefficient_names[series]);
        if (!present[series] || (series == KAPPA && has_currents(a)))
            continue;
        fit_line(l, series == KAPPA ? hs_heat_scale(a) : hs_flux_scale(a), coefficient);
        if (hs_is_crystal(a) && (series == ETA || series == ETA_L))
            coefficient->value.status = HS_NO_FLUID;
    }
}

static hs_status judge(const hs_analysis *a, const hs_sampling *sampling, double trajectories,
                       size_t steps)
{
    if (trajectories < ENOUGH_TRAJECTORIES || steps < FEWEST_STEPS) {
        hs_note("short: there are %.0f trajectories of %zu steps, and --method paper needs at "
                "least %d of %d; run for longer",
                trajectories, steps, ENOUGH_TRAJECTORIES, FEWEST_STEPS);
        return HS_SHORT;
    }
    double length = (double)steps * sampling->channels.dt, plateau = 0;
    for (size_t i = 0; i < a->slope_count; i++) {
        const hs_slope *slope = a->slopes[i];
        if (slope->curve.sampling == sampling &&
            hs_words_have("eta zeta eta_l trace kappa", slope->name.text))
            plateau = fmax(plateau, hs_curve_time(&slope->curve, slope->window.first));
    }
    if (!(length < plateau))
        return HS_SETTLED;
    hs_note("early: the line ends at t = %s, before the plateau at %s; analyse the trajectory "
            "with a longer --interval",
            hs_show_time(length, a->si).text, hs_show_time(plateau, a->si).text);
    return HS_EARLY;
}

static bool fit_interval(hs_analysis *a, const hs_sampling *sampling, const hs_result *result)
{
    const hs_channels *channels = &sampling->channels;
    const hs_table *annex =
        hs_result_annex(result, hs_interval_name(channels->interval, "ensemble").text, 0);
    if (!annex || annex->rows == 0)
        return hs_fail("the result has lost its annex 'ensemble'; run hs-helfand --method paper on "
                       "the trajectory");
    columns c;
    HS_SCOPED(free_lines)
    lines l = {hs_alloc(annex->rows + 1, sizeof *l.t), hs_alloc(annex->rows + 1, sizeof *l.y), 0,
               HS_SETTLED};
    if (!l.t || !l.y || !find_columns(annex, &c))
        return false;

    /* Runs may be shorter than the interval: fit as far as most trajectories reach. */
    double interval = a->choices.interval;
    double end = interval > 0 ? interval + channels->dt / 2 : INFINITY;
    for (;
         l.steps < annex->rows && c.t[l.steps] < end && c.count[l.steps] >= fmax(c.count[0] / 2, 2);
         l.steps++)
        l.t[l.steps + 1] = c.t[l.steps];
    double length = (double)l.steps * channels->dt;
    if (interval > length + channels->dt)
        hs_note("the trajectories reach only t = %s, so the line ends there",
                hs_show_time(length, a->si).text);
    l.status = judge(a, sampling, c.count[0], l.steps);
    fit_lines(a, &c, channels, &l);
    return true;
}

bool hs_ensemble_fit(hs_analysis *a, const hs_result *result)
{
    if (!hs_channels_have_moments(&a->samplings->channels) &&
        !hs_channels_have_moments(&a->samplings[a->intervals - 1].channels))
        return hs_fail("--method paper needs Helfand moments, and gives no D");
    hs_note("the errors of --method paper are differences between two fits, not standard errors");
    if (has_currents(a))
        hs_note("--method paper cannot take the currents out of the heat flux, so it gives no "
                "kappa; use another method");
    a->blocks = 0;
    a->count = HS_FIXED_COEFFICIENTS;
    for (size_t i = 0; i < a->count; i++)
        a->coefficients[i].value = hs_value_of(a, NULL);
    for (const hs_sampling *s = a->samplings; s < a->samplings + a->intervals; s++)
        if (hs_channels_have_moments(&s->channels) && !fit_interval(a, s, result))
            return false;
    return true;
}
