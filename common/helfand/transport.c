#include "helfand/transport.h"

#include "base/memory.h"
#include "helfand/paper.h"
#include "helfand/plateau.h"
#include "helfand/row.h"
#include "io/number.h"
#include "theory/eos.h"
#include "theory/kinetic.h"

#include <math.h>
#include <stdio.h>

#define CUBIC_IMAGES 2.837297 /* Hasimoto's constant for a simple cubic lattice */

typedef struct {
    hs_channels channels;
    const hs_table *annex;
    hs_curve curves[HS_GROUPS];
    hs_window windows[HS_GROUPS];
    double density;
} analysis;

/* What is known beforehand of the start of a plateau. Collisions of hard spheres make a slope jump
 * at once to much of its value, so a short run can take that for the plateau; the rest follows
 * within 10 mean free times, or for the stress of a dense fluid 50. And in any fluid the bulk
 * stress relaxes about as slowly as the shear stress, in which a tail is far easier to see. */
static hs_foreknown foreknown(const analysis *a, hs_group group)
{
    double lag = 0, quiet = INFINITY;
    if (a->channels.exact && a->density < HS_CLOSE_PACKING) {
        double Z = hs_estimate_Z(a->density), stress = fmin(fmax(10, 5 * (Z - 1)), 50);
        lag = hs_mean_free_time(Z) * (group == HS_SHEAR || group == HS_TRACE ? stress : 10);
        /* A sphere meets its own wake across the box, at any later time. */
        if (a->density <= HS_FREEZING_DENSITY && group != HS_DISPLACEMENT)
            quiet = 2 * lag;
    }
    const hs_window *shear = &a->windows[HS_SHEAR];
    if (group == HS_TRACE && a->curves[HS_SHEAR].square && shear->status != HS_NO_PLATEAU)
        lag = fmax(lag, shear->wanted_lag / 3);
    return (hs_foreknown){lag, quiet};
}

static bool prepare(analysis *a, const hs_result *result, const hs_helfand_choices *choices)
{
    *a = (analysis){.annex = hs_result_annex(result, "moments", 0),
                    .density = hs_header_number(&result->header, "density")};
    if (!a->annex)
        return hs_fail("the result has lost its annex 'moments'; run hs-helfand on the trajectory");
    if (!hs_channels_read(&a->channels, &result->header))
        return false;
    for (hs_group group = 0; group < HS_GROUPS; group++) {
        hs_curve *curve = &a->curves[group];
        if (!hs_curve_init(curve, a->annex, &a->channels, group))
            return false;
        if (curve->square && choices && choices->last_lag > 0)
            a->windows[group] = hs_plateau_given(curve, choices->first_lag, choices->last_lag);
        else if (curve->square)
            a->windows[group] = hs_plateau_find(curve, foreknown(a, group));
    }
    return true;
}

/* The coefficient that the slope of a group gives. */
static const char *quantity(const analysis *a, hs_group group)
{
    static const char *const names[] = {"eta", "zeta", "kappa", "D"};
    if (group != HS_TRACE || a->channels.diagonal == 3)
        return names[group];
    return a->channels.diagonal == 1 ? "eta_l" : "trace";
}

static double window_slope(const analysis *a, hs_group group, size_t sample)
{
    const hs_window *w = &a->windows[group];
    return w->first < w->last ? hs_curve_slope(&a->curves[group], w->first, w->last, sample) : NAN;
}

static double window_error(const analysis *a, hs_group group)
{
    const hs_window *w = &a->windows[group];
    return hypot(hs_curve_slope_error(&a->curves[group], w->first, w->last), w->choice_error);
}

/* The replicates are spread to the whole error, so that all that is made of them has it too. */
static double plateau(const analysis *a, hs_group group, size_t sample)
{
    const hs_window *w = &a->windows[group];
    double slope = w->status == HS_NO_PLATEAU ? NAN : window_slope(a, group, sample);
    if (isnan(slope) || !(w->choice_error > 0))
        return slope;
    double whole = window_slope(a, group, a->annex->blocks);
    double noise = hs_curve_slope_error(&a->curves[group], w->first, w->last);
    return noise > 0 ? whole + (slope - whole) * hypot(noise, w->choice_error) / noise : slope;
}

static void coefficients(const analysis *a, double side, size_t sample, double *values)
{
    const hs_channels *c = &a->channels;
    const hs_column *mean = a->curves[HS_TRACE].mean;
    double drift = mean ? hs_table_get(a->annex, mean, 0, sample) / c->dt : NAN;
    double eta = plateau(a, HS_SHEAR, sample), trace = plateau(a, HS_TRACE, sample);
    double mixed = hs_channels_shear_in_trace(c);
    values[HS_PRESSURE] = (drift + c->ideal_drift) / c->volume;
    values[HS_ETA] = eta;
    values[HS_ZETA] = c->diagonal == 3 ? trace : trace - mixed * eta;
    values[HS_ETA_L] = c->diagonal == 1 ? trace : trace + (4.0 / 3 - mixed) * eta;
    values[HS_KAPPA] = plateau(a, HS_HEAT, sample);
    values[HS_DIFFUSION] = plateau(a, HS_DISPLACEMENT, sample);
    values[HS_DIFFUSION_INFINITE] =
        eta > 0 ? values[HS_DIFFUSION] + CUBIC_IMAGES * c->kT / (6 * M_PI * eta * side) : NAN;
}

/* A crystal has slopes too, but its shear stress depends on the direction, and never relaxes. */
static bool is_crystal(const analysis *a, const hs_header *header)
{
    return a->channels.exact &&
           a->density > (hs_header_is(header, "start", "crystal") ? HS_FREEZING_DENSITY
                                                                  : HS_MELTING_DENSITY);
}

static bool fill_table(const analysis *a, hs_result *result)
{
    hs_plateau_status worst = HS_SETTLED;
    for (hs_group group = 0; group < HS_GROUPS; group++)
        worst = HS_MAX(worst, a->windows[group].status);
    hs_column *columns[HS_COEFFICIENTS];
    const char *status = hs_plateau_names[worst];
    if (worst == HS_SETTLED && hs_header_is(&result->header, "moments", "none"))
        status = "no-moments";
    if (is_crystal(a, &result->header)) {
        status = "no-fluid";
        hs_note("no-fluid: at density %g the spheres are a crystal, and these formulas are for a "
                "fluid",
                a->density);
    }
    if (!hs_transport_row(result, a->annex->blocks, a->annex->weights, status, columns))
        return false;
    double side = hs_cube_side(&result->header), values[HS_COEFFICIENTS];
    /* Stokes flow is no model of a solid, where the correction would be all of D. */
    coefficients(a, side, a->annex->blocks, values);
    if (!(values[HS_DIFFUSION_INFINITE] < 3 * values[HS_DIFFUSION]))
        side = NAN;
    for (size_t sample = 0; sample <= a->annex->blocks; sample++) {
        coefficients(a, side, sample, values);
        for (size_t i = 0; i < HS_COEFFICIENTS; i++)
            hs_table_put(&result->table, columns[i], 0, sample, values[i]);
    }
    hs_table_set_errors(&result->table);
    return true;
}

static bool add_along_curve(hs_table *table, const char *name, const hs_curve *curve,
                            hs_curve_estimate *estimate)
{
    hs_column *column = hs_table_add_measured(table, name);
    for (size_t lag = 0; column && lag < table->rows; lag++) {
        column->values[lag] = estimate(curve, lag, curve->annex->blocks);
        column->error->values[lag] = hs_curve_error(curve, estimate, lag);
    }
    return column != NULL;
}

/* Further out than this, a lag has fewer than four independent steps. */
static size_t lags_to_show(const analysis *a)
{
    size_t lags = 1;
    while (lags < a->annex->rows && a->curves->origins[lags] >= 4.0 * (double)hs_lag(lags))
        lags++;
    return lags;
}

static bool fill_curves(const analysis *a, hs_table *table)
{
    hs_column *t =
        hs_table_add_constant(table, "density", a->density) ? hs_table_add_key(table, "t") : NULL;
    if (!t)
        return false;
    for (size_t lag = 0; lag < table->rows; lag++)
        t->values[lag] = hs_curve_time(a->curves, lag);
    for (hs_group group = 0; group < HS_GROUPS; group++) {
        const hs_curve *curve = &a->curves[group];
        char variance[HS_WORD_SIZE];
        snprintf(variance, sizeof variance, "%s_variance", quantity(a, group));
        if (curve->square &&
            !(add_along_curve(table, quantity(a, group), curve, hs_curve_running_slope) &&
              add_along_curve(table, variance, curve, hs_curve_variance)))
            return false;
    }
    return true;
}

static bool add_windows(const analysis *a, hs_result *result)
{
    size_t rows = 0;
    for (hs_group group = 0; group < HS_GROUPS; group++)
        rows += a->curves[group].square != NULL;
    hs_table *table = hs_result_add_annex(result, "window", rows, 0, NULL);
    if (!table || !hs_table_add_constant(table, "density", a->density))
        return false;
    hs_column *name = hs_table_add_words(table, "quantity");
    hs_column *first = hs_table_add_number(table, "first_lag");
    hs_column *last = hs_table_add_number(table, "last_lag");
    hs_column *value = hs_table_add_measured(table, "value");
    hs_column *status = hs_table_add_words(table, "status");
    if (!name || !first || !last || !value || !status)
        return false;
    size_t row = 0;
    for (hs_group group = 0; group < HS_GROUPS; row += a->curves[group++].square != NULL) {
        const hs_window *window = &a->windows[group];
        if (!a->curves[group].square)
            continue;
        hs_word_set(&name->words[row], quantity(a, group));
        hs_word_set(&status->words[row], hs_plateau_names[window->status]);
        if (window->first == window->last || window->status == HS_NO_PLATEAU)
            continue;
        first->values[row] = hs_curve_time(a->curves, window->first);
        last->values[row] = hs_curve_time(a->curves, window->last);
        value->values[row] = window_slope(a, group, a->annex->blocks);
        value->error->values[row] = window_error(a, group);
    }
    return true;
}

static void advise(const analysis *a, hs_group group)
{
    const hs_window *window = &a->windows[group];
    const hs_curve *curve = &a->curves[group];
    char subject[HS_WORD_SIZE], remedy[128];
    snprintf(subject, sizeof subject, isnan(a->density) ? "%s" : "%s at density %g",
             quantity(a, group), a->density);
    /* With room to spare: more data tend to show a later plateau. */
    double time = curve->origins[0] * curve->dt, advised = 1.5 * window->wanted_time;
    if (window->wanted_time > time)
        snprintf(remedy, sizeof remedy, "run about %g times as long (a time of %g in all)",
                 hs_round_digits(advised / time, 2), hs_round_digits(advised, 2));
    else
        snprintf(remedy, sizeof remedy, "make each run last at least %.3g", 2 * window->wanted_lag);

    if (window->status == HS_EARLY)
        hs_note("%s: early: the slope still changes inside the given window; give a later one, or "
                "none",
                subject);
    else if (window->status == HS_OUTLIER)
        hs_note("%s: outlier: a small part of the data makes most of the variance; look for a "
                "glitch in the flux, or skip a start that is not in equilibrium",
                subject);
    else if (window->status == HS_SHORT)
        hs_note("%s: short: too few data for a window that ends at lag %.3g; %s", subject,
                window->wanted_lag, remedy);
    else if (window->status == HS_NO_PLATEAU)
        hs_note(
            "%s: no-plateau: the slope (%.3g) still changes at lag %.3g; %s. A flux with a mean, "
            "or a frozen stress, never settles: see --curve",
            subject, window_slope(a, group, a->annex->blocks), hs_curve_time(curve, window->last),
            remedy);
}

static void advise_on_drift(const analysis *a)
{
    const hs_window *window = &a->windows[HS_TRACE];
    hs_curve raw = a->curves[HS_TRACE];
    if (!raw.baseline || window->first == window->last || window->status == HS_NO_PLATEAU)
        return;
    raw.baseline = 0;
    size_t all = a->annex->blocks;
    double added =
        hs_curve_slope(&raw, window->first, window->last, all) - window_slope(a, HS_TRACE, all);
    if (added > window_error(a, HS_TRACE))
        hs_note("the pressure changes slowly, which would add %.2g to %s. That is taken out, as a "
                "drift of the energy; if the energy is constant, it is a slow relaxation, and the "
                "value is too low",
                added, quantity(a, HS_TRACE));
}

bool hs_helfand_analyse(hs_result *result, const hs_helfand_choices *choices)
{
    analysis a;
    if (!prepare(&a, result, choices))
        return false;
    if (choices && choices->paper) {
        size_t first = 0;
        for (hs_group group = 0; group < HS_DISPLACEMENT; group++)
            first = HS_MAX(first, a.windows[group].first);
        return hs_ensemble_fit(result, choices->interval, hs_curve_time(a.curves, first));
    }
    for (hs_group group = 0; group < HS_GROUPS; group++)
        advise(&a, group);
    advise_on_drift(&a);
    if (choices && choices->curve)
        return hs_header_set(&result->header, "kind", "helfand-curve") &&
               hs_table_init(&result->table, lags_to_show(&a), 0, NULL) &&
               fill_curves(&a, &result->table) && add_windows(&a, result);
    hs_table *curves = hs_result_add_annex(result, "curve", lags_to_show(&a), 0, NULL);
    return curves && fill_curves(&a, curves) && add_windows(&a, result) && fill_table(&a, result);
}

double hs_helfand_longest_lag(const hs_result *result, const hs_helfand_choices *choices)
{
    analysis a;
    if (!prepare(&a, result, choices))
        return NAN;
    size_t last = 0;
    for (hs_group group = 0; group < HS_GROUPS; group++)
        last = HS_MAX(last, a.windows[group].last);
    return hs_curve_time(a.curves, last);
}
