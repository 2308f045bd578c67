#include "pressures/tables.h"

#include "base/memory.h"
#include "pressures/pade.h"
#include "sim/blend_keys.h"
#include "stream/doubt.h"
#include "theory/kinetic.h"

#include <math.h>
#include <string.h>

static const char *const names[] = {
    "p",       "c_s",        "c_p",         "gamma",          "chi_T",          "S0",
    "entropy", "eta_enskog", "zeta_enskog", "kappa_enskog",   "eta_l_enskog",   "Z",
    "c_T",     "c_v",        "chi_s",       "entropy_excess", "mean_free_time", "p_infinite"};
enum { QUANTITIES = HS_COUNT(names), PRESSURE = 0, INFINITE_PRESSURE = QUANTITIES - 1 };

typedef struct {
    double of[QUANTITIES];
} quantities;

typedef enum {
    FINE,
    NO_FLUID,
    NO_CRYSTAL,
    FEW,
    POOR,
    EXTRAPOLATED,
    INACCURATE,
    METASTABLE,
    MAY_MELT,
    STATUSES
} verdict;

static const struct {
    const char *word, *advice;
} statuses[STATUSES] = {
    {"ok", NULL},
    {"no-fluid",
     "there is no fluid at this density; --model speedy describes the crystal of equal spheres"},
    {"no-crystal", "there is no crystal at this density; --model mklm describes the fluid"},
    {"few-densities", "a derivative needs pressures at three densities or more; give more, or take "
                      "the thermodynamics from --model mklm"},
    {"poor-fit",
     "the pressures scatter about the fit by more than their errors, which are scaled up "
     "to match; look for a run that froze or was not equilibrated"},
    {"extrapolated", "this is outside the measured densities; measure there too"},
    {"inaccurate", "this model's pressure is off by over 1% here; mklm is the most accurate"},
    {"metastable",
     "equal spheres freeze at a density of 0.938, a packing of 0.491, and a simulation may too"},
    {"metastable", "the crystal is metastable below 1.037, and a simulation may melt"}};

typedef struct {
    hs_table *table;
    hs_column *density, *columns[QUANTITIES], *particles, *status;
    const char *doubt; /* the word of one on the pressures, or NULL */
    bool noted[STATUSES];
} sheet;

/* What needs no derivative comes from the point's own pressure, and the rest from `eos`, if any. */
static quantities evaluate(const hs_eos *eos, const hs_pressure *point)
{
    double n = point->density, Z = point->p / n, at = eos ? n : NAN;
    eos = eos ? eos : &(hs_eos){.model = HS_MKLM};
    hs_thermodynamics t = hs_eos_thermodynamics(eos, at);
    bool pure_fluid = !eos->blend && eos->model != HS_SPEEDY;
    hs_transport e = hs_enskog(n, pure_fluid && n <= HS_EOS_MAX_DENSITY ? Z : NAN);
    double free_time =
        eos->blend && !isnan(Z) ? 1 / hs_blend_collision_rate(eos->blend, n) : hs_mean_free_time(Z);
    return (quantities){{point->p, t.c_s, t.c_p, t.gamma, t.chi_T, t.S0, hs_eos_entropy(eos, at),
                         e.eta, e.zeta, e.kappa, e.eta_l, Z, t.c_T, t.c_v, t.chi_s,
                         hs_eos_excess_entropy(eos, at), free_time,
                         pure_fluid ? hs_pressure_infinite(point) : point->p}};
}

static quantities on_curve(const hs_eos *eos, hs_pressure point)
{
    point.p = hs_eos_isotherm(eos, point.density).f;
    return evaluate(eos, &point);
}

static bool start_header(hs_header *header, const char *kind, const char *source, const char *eos)
{
    return hs_header_set(header, "kind", kind) && hs_header_set(header, "source", source) &&
           hs_header_set(header, "eos", eos) && hs_header_set(header, "model", "hard-spheres") &&
           hs_header_set(header, "units", "hs") && hs_header_set_number(header, "kT", 1);
}

static bool start_sheet(sheet *s, hs_table *table, size_t rows, bool measured)
{
    *s = (sheet){.table = table};
    if (!hs_table_init(table, rows, 0, NULL) || !(s->density = hs_table_add_key(table, "density")))
        return false;
    for (size_t k = 0; k < QUANTITIES; k++)
        if (!(s->columns[k] =
                  (measured ? hs_table_add_measured : hs_table_add_number)(table, names[k])))
            return false;
    return (s->particles = hs_table_add_number(table, "particles")) &&
           (s->status = hs_table_add_words(table, "status"));
}

/* Overrules a status where the phase does not exist, and `ok` where it is not the stable one. */
static verdict check_phase(const hs_eos *eos, double density, verdict status)
{
    bool crystal = eos->model == HS_SPEEDY;
    if (!hs_eos_covers(eos, density))
        return crystal ? NO_CRYSTAL : NO_FLUID;
    if (status != FINE)
        return status;
    if (crystal)
        return density < HS_MELTING_DENSITY ? MAY_MELT : FINE;
    double volume = eos->blend ? hs_blend_moment(eos->blend, 3) : 1;
    return density * volume > HS_FREEZING_DENSITY ? METASTABLE : FINE;
}

static void put_row(sheet *s, size_t row, const hs_pressure *point, const quantities *values,
                    verdict status)
{
    s->density->values[row] = point->density;
    s->particles->values[row] = point->particles;
    for (size_t k = 0; k < QUANTITIES; k++)
        s->columns[k]->values[row] = values->of[k];
    hs_word_set(&s->status->words[row],
                status == FINE && s->doubt ? s->doubt : statuses[status].word);
    if (status != FINE && !s->noted[status])
        hs_note("density %g: %s: %s", point->density, statuses[status].word,
                statuses[status].advice);
    s->noted[status] = true;
}

static bool add_blend(const hs_eos *eos, const double *densities, hs_result *result)
{
    hs_column *packing = hs_table_add_number(&result->table, "packing");
    hs_column *factor = hs_table_add_number(&result->table, "thermodynamic_factor");
    if (!packing || !factor)
        return false;
    for (size_t row = 0; row < result->table.rows; row++) {
        packing->values[row] = hs_blend_packing(eos->blend, densities[row]);
        factor->values[row] = hs_eos_thermodynamic_factor(eos, densities[row]);
    }
    return hs_blend_describe(eos->blend, &result->header);
}

bool hs_thermo_from_model(const hs_eos *eos, const double *densities, size_t count,
                          double particles, hs_result *result)
{
    sheet s;
    if (!start_header(&result->header, "thermodynamics", "theory", hs_eos_names[eos->model]) ||
        !start_sheet(&s, &result->table, count, false))
        return false;
    for (size_t row = 0; row < count; row++) {
        hs_pressure point = {.density = densities[row], .particles = INFINITY};
        quantities values = on_curve(eos, point);
        values.of[PRESSURE] += hs_eos_finite_size(eos, point.density, particles);
        point.particles = particles;
        bool rough = !eos->blend && point.density > hs_eos_accurate_to(eos->model);
        put_row(&s, row, &point, &values,
                check_phase(eos, point.density, rough ? INACCURATE : FINE));
    }
    return !eos->blend || add_blend(eos, densities, result);
}

static void add_squares(quantities *sum, quantities a, quantities b, double weight)
{
    for (size_t k = 0; k < QUANTITIES; k++)
        sum->of[k] += weight * (a.of[k] - b.of[k]) * (a.of[k] - b.of[k]);
}

/* A measured point keeps its own pressure. Any other, with p NaN, takes that of the curve. */
static quantities at_point(const hs_eos *eos, const hs_pressure *point)
{
    return isnan(point->p) && eos ? on_curve(eos, *point) : evaluate(eos, point);
}

static quantities variances(const hs_pade_fit *fit, const hs_pressure *point, quantities values)
{
    quantities sum = {{0}};
    const hs_eos *best = fit->terms ? &(hs_eos){.model = HS_PADE, .pade = fit->best} : NULL;
    if (!isnan(point->p)) {
        hs_pressure moved = *point;
        moved.p += point->error;
        add_squares(&sum, evaluate(best, &moved), values, 1);
    }
    if (!best) {
        add_squares(&sum, values, values, 1);
        return sum;
    }
    double scale = fit->poor ? fit->chi2 / fit->freedom : 1;
    for (size_t i = 0; i < fit->moves; i++)
        add_squares(&sum, at_point(&(hs_eos){.model = HS_PADE, .pade = fit->moved[i]}, point),
                    values, scale);
    add_squares(&sum, at_point(&(hs_eos){.model = HS_PADE, .pade = fit->twin}, point),
                at_point(&(hs_eos){.model = HS_MKLM}, point), fit->moves ? 1 : NAN);
    return sum;
}

static bool describe_fit(const hs_pressures *pressures, const hs_pade_fit *fit, hs_result *result)
{
    hs_header *header = &result->header;
    if (!hs_result_inherit(result, &pressures->header, &pressures->origin, "thermodynamics") ||
        !start_header(header, "thermodynamics", "measured", "fit"))
        return false;
    if (fit->terms && !fit->moves)
        hs_note(
            "not every pressure has a positive p_err, so the fit is unweighted and has no errors");
    return !fit->terms || (hs_header_set_numbers(header, "pade", fit->best, HS_PADE_TERMS) &&
                           hs_header_set_number(header, "freedom", fit->freedom) &&
                           (!fit->moves || hs_header_set_number(header, "chi2", fit->chi2)));
}

bool hs_thermo_from_pressures(const hs_pressures *pressures, const double *densities, size_t count,
                              hs_result *result)
{
    sheet s;
    size_t rows = count ? count : pressures->count;
    HS_AUTO hs_pade_fit *fit = hs_alloc(1, sizeof *fit);
    if (!fit || !hs_pade_fit_pressures(pressures, fit) || !describe_fit(pressures, fit, result) ||
        !start_sheet(&s, &result->table, rows, true))
        return false;
    s.doubt = hs_doubt_status(&result->header, "p"); /* through the fit, it touches every row */
    for (size_t row = 0; row < rows; row++) {
        hs_pressure point =
            count ? (hs_pressure){densities[row], NAN, NAN, pressures->points->particles}
                  : pressures->points[row];
        quantities values =
            at_point(fit->terms ? &(hs_eos){.model = HS_PADE, .pade = fit->best} : NULL, &point);
        quantities squares = variances(fit, &point, values);
        point.p = values.of[PRESSURE];
        squares.of[INFINITE_PRESSURE] += pow(hs_pressure_correction_error(&point), 2);
        for (size_t k = 0; k < QUANTITIES; k++)
            s.columns[k]->error->values[row] = sqrt(squares.of[k]);
        bool outside = point.density < fit->lowest || point.density > fit->highest;
        verdict status = !fit->terms ? FEW : fit->poor ? POOR : outside ? EXTRAPOLATED : FINE;
        put_row(&s, row, &point, &values,
                check_phase(&(hs_eos){.model = HS_PADE}, point.density, status));
    }
    return true;
}

bool hs_thermo_structure(double density, const double *q, size_t count, hs_result *result)
{
    hs_table *table = &result->table;
    if (!start_header(&result->header, "structure", "theory", "py") ||
        !hs_header_set_number(&result->header, "density", density) ||
        !hs_table_init(table, count, 0, NULL))
        return false;
    hs_column *wave = hs_table_add_key(table, "q"), *S = hs_table_add_number(table, "S");
    if (!wave || !S)
        return false;
    memcpy(wave->values, q, count * sizeof *q);
    for (size_t row = 0; row < count; row++)
        S->values[row] = hs_percus_yevick(density, q[row]);
    return true;
}
