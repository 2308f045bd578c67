#include "poles/poles.h"

#include "base/memory.h"
#include "poles/mixture.h"
#include "poles/phonons.h"
#include "poles/report.h"
#include "poles/scan.h"
#include "poles/shear.h"
#include "poles/sound.h"
#include "result/groups.h"
#include "stats/jackknife.h"
#include "structure/partials.h"

#include <math.h>

/* Below so many decay times of a mode in all the data, its estimate is biased and its error is
 * too small. Above this relative error the same holds. */
static const double LEAST_DECAYS = 250, SHORT_ERROR = 0.125;

typedef struct {
    const hs_result *spectrum;
    hs_pole_method method;
    hs_result *result;
    double *replicates;  /* room for those of every part */
    bool mixture, bound; /* bound: its two species keep together */
    hs_composition composition;
    hs_advice advice;
    size_t fitted, unreplicated, gridless, sparse;
} survey;

typedef struct {
    hs_line of[HS_LINES];
} line_set;

static void lines_free(line_set *lines)
{
    for (int k = 0; k < HS_LINES; k++)
        hs_line_free(&lines->of[k]);
}

/* kT / m is taken from the data where they hold all of Jl, and else from the header. */
static double isothermal_frequency(const survey *s, const hs_line lines[HS_LINES], double q)
{
    const hs_line *S = &lines[HS_DENSITY], *current = &lines[HS_LONGITUDINAL];
    if (!hs_line_is_whole(S) || !hs_line_is_whole(current))
        return NAN;
    double thermal = hs_line_area(current, current->blocks);
    if (isnan(thermal))
        thermal = hs_header_thermal_speed2(&s->spectrum->header);
    return q * sqrt(thermal / hs_line_area(S, S->blocks));
}

/* A jackknife error is itself noisy. If it decided, the runs that passed would be those whose
 * errors came out too small; so the expected error does, where the fit knows it. */
static void judge_length(const survey *s, const hs_line lines[HS_LINES], hs_poles *poles)
{
    const hs_table *table = &s->spectrum->table;
    double time = hs_origin_time(&s->spectrum->origin);
    if (table->blocks > 0 && table->blocks < HS_FEW_BLOCKS)
        hs_poles_flag(poles, HS_POLE_SHORT);
    for (size_t p = 0; p <= HS_CONCENTRATION_IM; p++) {
        hs_estimate *e = &poles->parts[p];
        const hs_line *line = &lines[p < HS_SHEAR_WIDTH        ? HS_DENSITY
                                     : p < HS_CONCENTRATION_IM ? HS_TRANSVERSE
                                                               : HS_CONCENTRATION];
        if (!(e->value > 0) || line->blocks == 0)
            continue;
        bool rate = p != HS_SOUND_RE;
        bool brief = rate && time > 0 && time * e->value < LEAST_DECAYS;
        double noise = e->expected > 0
                           ? e->expected
                           : hs_jackknife_error(e->replicates, line->weights, line->blocks);
        bool noisy = !(noise <= SHORT_ERROR * e->value);
        bool side = (p > HS_SHEAR_WIDTH && p <= HS_SHEAR_TIME) || p == HS_SOUND_IM2 ||
                    (p == HS_SOUND_IM && poles->statuses >> HS_POLE_OVERDAMPED & 1);
        bool lost = !(e->error <= HS_MOST_ERROR * e->value);
        if (!side && (brief || noisy || lost))
            hs_poles_flag(poles, brief || noisy ? HS_POLE_SHORT : HS_POLE_UNRESOLVED);
        if (lost)
            hs_estimate_forget(e);
    }
}

/* The frequency and the damping of sound come from one pair of poles. If the spectrum does not fix
 * one, a small error on the other is chance. */
static void keep_sound_whole(hs_poles *poles)
{
    hs_estimate *parts = poles->parts;
    if (poles->statuses >> HS_POLE_OVERDAMPED & 1 ||
        !isnan(parts[HS_SOUND_RE].value + parts[HS_SOUND_IM].value))
        return;
    for (size_t p = HS_SOUND_RE; p <= HS_SOUND_IM2; p++)
        hs_estimate_forget(&parts[p]);
}

/* Whether the line can be fitted; if not, the poles say why. */
static bool usable(survey *s, const hs_line *line, hs_poles *poles)
{
    if (line->count == 0)
        return false;
    s->fitted++;
    s->unreplicated += line->blocks == 0;
    s->gridless += line->grid.dt == 0;
    s->sparse += line->count < HS_LEAST_POINTS;
    if (line->count < HS_LEAST_POINTS || !(line->peak > 0))
        hs_poles_flag(poles, line->peak > 0 ? HS_POLE_SHORT : HS_POLE_NO_FIT);
    return line->count >= HS_LEAST_POINTS && line->peak > 0;
}

static bool fit_lines(survey *s, const hs_line lines[HS_LINES], double q, hs_poles *poles)
{
    hs_poles_init(poles, s->replicates, s->spectrum->table.blocks);
    if ((usable(s, &lines[HS_DENSITY], poles) &&
         !hs_fit_heat_and_sound(&lines[HS_DENSITY], isothermal_frequency(s, lines, q), poles)) ||
        (usable(s, &lines[HS_TRANSVERSE], poles) && !hs_fit_shear(&lines[HS_TRANSVERSE], poles)) ||
        (usable(s, &lines[HS_CONCENTRATION], poles) &&
         !hs_fit_concentration(&lines[HS_CONCENTRATION], s->bound, poles)))
        return false;
    if (lines[HS_DENSITY].count + lines[HS_TRANSVERSE].count == 0)
        hs_poles_flag(poles, HS_POLE_NO_FIT);
    judge_length(s, lines, poles);
    keep_sound_whole(poles);
    return s->method != HS_POLES_BY_PAPER || hs_scan_degrees(lines, poles);
}

static bool fit_shell(survey *s, size_t shell, const size_t *rows, size_t count)
{
    double q = hs_table_find(&s->spectrum->table, "q")->values[rows[0]];
    if (q <= 0)
        return hs_fail("q is %g, and must be positive; drop those rows", q);
    HS_SCOPED(lines_free) line_set lines = {0};
    for (int k = 0; k < HS_SPECTRA; k++)
        if (!hs_line_init(&lines.of[k], s->spectrum, hs_spectrum_names[k], rows, count))
            return false;
    double factor = NAN;
    if (s->mixture &&
        !hs_mixture_lines(s->spectrum, &s->composition, rows, count, lines.of, &factor))
        return false;
    s->bound |= shell == 0 && factor > HS_BOUND_FACTOR;
    hs_poles poles;
    if (!fit_lines(s, lines.of, q, &poles))
        return false;
    hs_advice_count(&s->advice, poles.statuses, q);
    return hs_poles_report(s->result, shell, q, lines.of, &poles);
}

static void advise(const survey *s)
{
    const hs_header *header = &s->spectrum->header;
    hs_advice advice = s->advice;
    if (s->sparse >= s->fitted)
        advice.counts[HS_POLE_SHORT] = 0;
    hs_advice_give(&advice, header);
    if (s->bound)
        hs_note("D_Fick is nan: the two species keep together, as in a salt or a molecule");
    if (s->mixture && s->composition.count > 2)
        hs_note("%zu species have %zu concentration poles, which are not fitted; hs-helfand gives "
                "their mutual diffusion",
                s->composition.count, s->composition.count - 1);
    if (s->sparse > 0)
        hs_note("short: %zu of %zu spectra have under %d frequencies; keep more of them, or more "
                "lags, or run longer",
                s->sparse, s->fitted, HS_LEAST_POINTS);
    if (s->method == HS_POLES_BY_PAPER)
        hs_note("these errors are the spread over degrees, and leave the noise of the data out");
    else if (s->unreplicated > 0 && !hs_header_is(header, "source", "theory"))
        hs_note("%zu of %zu fits have no errors: %s", s->unreplicated, s->fitted,
                hs_table_why_no_errors(&s->spectrum->table));
    if (s->gridless > 0)
        hs_note("%zu of %zu spectra do not say how they were sampled and windowed, so they are "
                "fitted as they stand, over a constant background",
                s->gridless, s->fitted);
    const hs_column *nu = hs_table_find(&s->result->table, "nu");
    if (!isnan(nu->values[0]) && isnan(hs_header_mass_density(header)))
        hs_note("eta is nan: the input does not say its density or mass; give --density, or --set "
                "mass=VALUE");
}

bool hs_find_poles(const hs_result *spectrum, hs_pole_method method, hs_result *result)
{
    if (hs_has_polarizations(spectrum))
        return method == HS_POLES_BY_PAPER
                   ? hs_fail(
                         "--method paper is for fluids; leave it out for the phonons of --along")
                   : hs_find_phonons(spectrum, result);
    const hs_table *table = &spectrum->table;
    const hs_column *q = hs_table_need(table, "q"),
                    *omega = q ? hs_table_need(table, "omega") : NULL;
    HS_SCOPED(hs_groups_free) hs_groups groups = {0};
    HS_AUTO double *replicates = hs_alloc(table->blocks, sizeof(double[HS_POLE_PARTS]));
    bool paper = method == HS_POLES_BY_PAPER;
    survey s = {spectrum, method, result, .replicates = replicates};
    s.mixture = hs_has_partials(spectrum, &s.composition);
    if (!omega || !replicates || !hs_groups_init(&groups, table, q, omega) ||
        !hs_result_inherit(result, &spectrum->header, &spectrum->origin, "poles") ||
        (paper && !hs_header_set(&result->header, "method", "paper")) ||
        !hs_poles_tables(result, table, groups.count, paper ? 0 : table->blocks,
                         s.mixture && s.composition.count == 2))
        return false;
    for (size_t g = 0; g < groups.count; g++)
        if (!fit_shell(&s, g, groups.rows + groups.first[g], groups.first[g + 1] - groups.first[g]))
            return false;
    if (s.fitted == 0)
        return hs_fail("the table has no numbers in a column S or Jt, at omega >= 0");
    advise(&s);
    return true;
}
