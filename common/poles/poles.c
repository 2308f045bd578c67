#include "poles/poles.h"

#include "base/memory.h"
#include "poles/report.h"
#include "poles/scan.h"
#include "poles/shear.h"
#include "poles/sound.h"
#include "result/groups.h"
#include "stats/jackknife.h"

#include <math.h>

/* Below so many decay times of a mode in all the data, its estimate is biased and its error is
 * too small. Above this relative error the same holds. */
static const double LEAST_DECAYS = 250, SHORT_ERROR = 0.125;

typedef struct {
    const hs_result *spectrum;
    hs_pole_method method;
    hs_result *result;
    double *replicates; /* room for those of every part */
    size_t counts[HS_POLE_STATUSES], fitted, unreplicated, gridless, sparse;
    double first_q[HS_POLE_STATUSES];
} survey;

typedef struct {
    hs_line of[HS_SPECTRA];
} line_set;

static void lines_free(line_set *lines)
{
    for (int k = 0; k < HS_SPECTRA; k++)
        hs_line_free(&lines->of[k]);
}

/* The integral over all omega / 2 pi, as far as the line goes. */
static double area(const hs_line *line)
{
    const double *y = line->count > 1 ? hs_line_sample(line, line->blocks) : NULL;
    double sum = y ? 0 : NAN;
    for (size_t i = 1; i < line->count; i++)
        sum += (y[i] + y[i - 1]) * (line->omega[i] - line->omega[i - 1]) / (2 * M_PI);
    return sum;
}

/* kT / m is taken from the data where they hold all of Jl, and else from the header. */
static double isothermal_frequency(const survey *s, const hs_line lines[HS_SPECTRA], double q)
{
    for (int k = HS_DENSITY; k <= HS_LONGITUDINAL; k++) {
        const hs_line *line = &lines[k];
        if (line->count > 0 && (double)line->count < line->grid.max_lag / line->grid.dt + 0.5)
            return NAN;
    }
    double thermal = area(&lines[HS_LONGITUDINAL]);
    if (isnan(thermal))
        thermal = hs_header_thermal_speed2(&s->spectrum->header);
    return q * sqrt(thermal / area(&lines[HS_DENSITY]));
}

static void judge_length(const survey *s, const hs_line lines[HS_SPECTRA], hs_poles *poles)
{
    const hs_table *table = &s->spectrum->table;
    double time = hs_origin_time(&s->spectrum->origin);
    if (table->blocks > 0 && table->blocks < HS_FEW_BLOCKS)
        hs_poles_flag(poles, HS_POLE_SHORT);
    for (size_t p = 0; p < HS_POLE_PARTS; p++) {
        hs_estimate *e = &poles->parts[p];
        const hs_line *line = &lines[p < HS_SHEAR_WIDTH ? HS_DENSITY : HS_TRANSVERSE];
        if (!(e->value > 0) || line->blocks == 0)
            continue;
        bool rate = p != HS_SOUND_RE;
        bool brief = rate && time > 0 && time * e->value < LEAST_DECAYS;
        bool noisy = !(hs_jackknife_error(e->replicates, line->weights, line->blocks) <=
                       SHORT_ERROR * e->value);
        bool side = p > HS_SHEAR_WIDTH || p == HS_SOUND_IM2 ||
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

static bool fit_lines(survey *s, const hs_line lines[HS_SPECTRA], double q, hs_poles *poles)
{
    size_t blocks = s->spectrum->table.blocks;
    for (size_t p = 0; p < HS_POLE_PARTS; p++)
        poles->parts[p] = (hs_estimate){NAN, NAN, s->replicates + p * blocks};
    for (size_t i = 0; i < HS_POLE_PARTS * blocks; i++)
        s->replicates[i] = NAN;
    if ((usable(s, &lines[HS_DENSITY], poles) &&
         !hs_fit_heat_and_sound(&lines[HS_DENSITY], isothermal_frequency(s, lines, q), poles)) ||
        (usable(s, &lines[HS_TRANSVERSE], poles) && !hs_fit_shear(&lines[HS_TRANSVERSE], poles)))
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
        if (!hs_line_init(&lines.of[k], s->spectrum, (hs_spectrum)k, rows, count))
            return false;
    hs_poles poles = {0};
    if (!fit_lines(s, lines.of, q, &poles))
        return false;
    for (int status = 0; status < HS_POLE_STATUSES; status++)
        if (poles.statuses >> status & 1 && s->counts[status]++ == 0)
            s->first_q[status] = q;
    return hs_poles_report(s->result, shell, q, lines.of, &poles);
}

static void advise(const survey *s)
{
    const hs_header *header = &s->spectrum->header;
    for (int status = HS_POLE_STATUSES - 1; status > HS_POLE_OK; status--)
        if (s->counts[status] > 0 && (status != HS_POLE_SHORT || s->sparse < s->fitted))
            hs_poles_advise((hs_pole_status)status, s->counts[status], s->first_q[status]);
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
    const hs_table *table = &spectrum->table;
    const hs_column *q = hs_table_need(table, "q"),
                    *omega = q ? hs_table_need(table, "omega") : NULL;
    HS_SCOPED(hs_groups_free) hs_groups groups = {0};
    HS_AUTO double *replicates = hs_alloc(table->blocks, sizeof(double[HS_POLE_PARTS]));
    bool paper = method == HS_POLES_BY_PAPER;
    if (!omega || !replicates || !hs_groups_init(&groups, table, q, omega) ||
        !hs_result_inherit(result, &spectrum->header, &spectrum->origin, "poles") ||
        (paper && !hs_header_set(&result->header, "method", "paper")) ||
        !hs_poles_tables(result, table, groups.count, paper ? 0 : table->blocks))
        return false;
    survey s = {spectrum, method, result, .replicates = replicates};
    for (size_t g = 0; g < groups.count; g++)
        if (!fit_shell(&s, g, groups.rows + groups.first[g], groups.first[g + 1] - groups.first[g]))
            return false;
    if (s.fitted == 0)
        return hs_fail("the table has no numbers in a column S or Jt, at omega >= 0");
    advise(&s);
    return true;
}
