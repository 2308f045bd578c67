/* The doubts that the numbers of a flux give. hs-import(1) states the bounds. */
#include "base/memory.h"
#include "fluxes/dynamics.h"
#include "fluxes/energies.h"

#include <math.h>
#include <string.h>

/* Of the power at zero frequency. For a flux that decays exponentially the integral is then 3% too
 * high, and a real flux, which is smooth, errs less. */
#define MOST_FOLDED 0.18
#define SHORTEST_PERIOD 8    /* steps: of a vibration that an integrator can follow */
#define MOST_UNEVEN 20       /* the mean square change of a flux, between eighths of the run */
#define MOST_UNLIKE 1.7      /* the variances of components that symmetry makes equal */
#define MOST_UNLIKE_SHEARS 3 /* a small box is not quite isotropic */
#define COARSE 0.05          /* the share of the variance that rounding adds */
#define SAME_MODULUS 0.2

/* Matter, with room to spare. */
#define STIFFEST 1e13 /* Pa: twenty times diamond */
#define DENSEST 1e30  /* atoms in a cubic metre */
#define GAS_DENSITY 5e27
#define LIQUID_DENSITY 1e28
#define HEAVIEST (1000 * HS_DALTON)
#define HEAVY (200 * HS_DALTON)
#define MOST_ENERGY (1e4 * HS_ELECTRONVOLT) /* that an atom carries */
#define AVERAGING 0.01 /* rows that are means over their interval fluctuate less */

enum { FEWEST_ROWS = 2 * HS_SERIES_TAPS, FEWEST_ATOMS = 8, SAMPLES_TO_COMPARE = 2000 };

/* Series that symmetry makes alike, with the means of what they show. */
typedef struct {
    const char *noun, *quantities;
    size_t value, members;
    double count, variance, zero, top, halfway, change, repeats, rounding, unevenness;
    double least, most, offset; /* variances; the largest squared mean over the variance */
    double certainty;           /* the largest mean, in its standard errors */
} group;

static group gather(const hs_series *series, size_t first, size_t count, const char *noun,
                    const char *quantities)
{
    group g = {noun, quantities, .least = INFINITY};
    for (size_t v = first; v < first + count; v++)
        g.members +=
            hs_series_count(&series[v]) >= FEWEST_ROWS && hs_series_variance(&series[v]) > 0;
    for (size_t v = first; v < first + count; v++) {
        const hs_series *s = &series[v];
        double variance = hs_series_variance(s), share = 1 / (double)HS_MAX(g.members, 1);
        if (!(hs_series_count(s) >= FEWEST_ROWS && variance > 0))
            continue;
        g.value = v;
        g.count = hs_series_count(s);
        g.variance += share * variance;
        g.zero += share * hs_series_power_at_zero(s);
        g.top += share * hs_series_power_at_top(s);
        g.halfway += share * hs_series_power_halfway(s);
        g.change += share * hs_series_change(s);
        g.rounding += share * hs_series_rounding(s);
        g.repeats += share * s->repeats;
        g.unevenness = fmax(g.unevenness, hs_series_unevenness(s));
        g.least = fmin(g.least, variance);
        g.most = fmax(g.most, variance);
        g.certainty = fmax(g.certainty, fabs(hs_series_mean(s)) / hs_series_error(s));
        g.offset = fmax(g.offset, pow(hs_series_mean(s), 2) / variance);
    }
    return g;
}

/* A short series shows only whether its rows are wholly unrelated. */
static bool is_long(const group *g)
{
    return g->members > 0 && g->count > HS_ROWS_TO_JUDGE;
}

static double steps_a_row(const hs_survey *s)
{
    return (s->last_step - s->first_step) / (double)(s->taken - 1);
}

/* Over all the steps between them, which leaves the integral as it is. */
static bool are_means(const hs_survey *s)
{
    for (size_t i = 0; i < s->rows->fluxes; i++)
        if (s->rows->parts->evidence[i].meaning.averaged != steps_a_row(s))
            return false;
    return true;
}

/* Sampling folds the power beyond the highest frequency back onto zero. That is judged by the power
 * at the highest one, counted twice as far as the spectrum is still falling there. Rows that repeat
 * hide it. */
static bool judge_sampling(const hs_survey *s, const group *g)
{
    const char *how = s->rows->parts->facts.more_rows;
    double folded = g->top + fmin(g->top, fmax(0, g->halfway - g->top));
    if (g->unevenness >= MOST_UNEVEN)
        return hs_task_doubt(
            s->task, "outlier", g->quantities,
            "the %s fluctuates far more in one part of the run than in another: it is a "
            "running average, or has a glitch, or changes its unit; write the flux itself, and "
            "keep a steady part (--skip)",
            g->noun);
    bool sparse =
        folded > (is_long(g) ? MOST_FOLDED : 0.5) * g->zero || g->repeats > 0.4 * g->count;
    if (sparse && is_long(g) && g->rounding > COARSE * g->variance)
        return hs_task_doubt(s->task, "sparse", g->quantities,
                             "the %s has too few digits to resolve it; write more", g->noun);
    if (sparse && !are_means(s))
        return hs_task_doubt(
            s->task, "sparse", g->quantities,
            "the rows are too far apart to resolve the flux, so its integral comes out too "
            "high; write them more often%s%s. If each is the mean over its interval, "
            "give --accept sparse",
            how ? ": " : "", how ? how : "");
    return true;
}

/* Stiff bonds make most of the variance of a flux, and a run gives their period as few steps as it
 * can. So in rows that far apart the flux must jump, unless they catch the bonds in one phase. */
static bool judge_vibrations(const hs_survey *s, const group *g)
{
    double steps = steps_a_row(s), inner = s->task->facts.bond_steps;
    return !(is_long(g) && steps * inner >= SHORTEST_PERIOD && g->change < g->variance) ||
           are_means(s) ||
           hs_task_doubt(
               s->task, "sparse", g->quantities,
               "the log shows flexible bonds, but the %s shows no vibration: if rows "
               "%.0f steps apart keep time with one, it passes for a slow relaxation; "
               "write a row every %.0f steps. If no bond is that fast, give --accept sparse",
               g->noun, steps, ceil(SHORTEST_PERIOD / inner / 2));
}

/* A part of the stress that outlasts the run shows as a mean, which no estimator counts. */
static bool judge_relaxation(const hs_survey *s, const group *shear)
{
    return !is_long(shear) || shear->offset > 1 || shear->certainty < HS_CERTAIN ||
           hs_task_doubt(s->task, "unrelaxed", shear->quantities,
                         "the shear stress averages %.0f errors from 0, so a part of it does not "
                         "relax, as in a glass or under a shear; run a fluid in equilibrium for "
                         "longer",
                         shear->certainty);
}

static bool judge_symmetry(const hs_survey *s, const group *g)
{
    if (is_long(g) && g->offset > 1 &&
        !hs_task_doubt(s->task, "driven", g->quantities,
                       "the %s averages more than it fluctuates, but in a fluid in equilibrium it "
                       "averages 0; check the columns, and that the centre of mass is at rest",
                       g->noun))
        return false;
    return g->most < MOST_UNLIKE * g->least ||
           g->count * g->variance < SAMPLES_TO_COMPARE * g->zero ||
           hs_task_doubt(
               s->task, "anisotropic", g->quantities,
               "the components of the %s differ in size by a factor of %.2g, and the result "
               "is their mean; check the columns, or import one at a time",
               g->noun, sqrt(g->most / g->least));
}

/* The variance of the total of a flux, in the stream's units. */
static double total_variance(const hs_survey *s, const group *g, const hs_state *state)
{
    const hs_units *u = s->task->units;
    const hs_scale *scale = &s->rows->scales[g->value];
    double unit =
        g->value >= HS_G_X ? u->energy * u->length / u->time : u->pressure * pow(u->length, 3);
    return g->variance *
           pow(unit * pow(state->volume, scale->volume) * pow(state->atoms, scale->atoms), 2);
}

static bool refuse_size(const hs_survey *s, const group *g, double ratio, const char *option)
{
    return hs_task_doubt(
        s->task, HS_WRONG_UNIT, g->value < HS_G_X ? "p eta zeta" : g->quantities,
        "the %s fluctuates %.2g times %s than that of any matter at this temperature; give "
        "its unit with %s-unit or its form with %s-form, and check the volume",
        g->noun, sqrt(ratio < 1 ? 1 / ratio : ratio), ratio < 1 ? "less" : "more", option, option);
}

/* V <P_xy^2> / kT is the shear modulus at infinite frequency, which is at least the n kT of the
 * atoms' motion alone. */
static bool judge_stress_size(const hs_survey *s, const group *g, const hs_state *state)
{
    const hs_units *u = s->task->units;
    double kT = state->temperature * u->boltzmann, volume = state->volume * pow(u->length, 3);
    double modulus = total_variance(s, g, state) / (volume * kT);
    double least = AVERAGING * fmax(state->atoms, FEWEST_ATOMS) * kT / volume;
    return u->reduced || (modulus >= least && modulus <= STIFFEST) ||
           refuse_size(s, g, modulus / (modulus < least ? least : STIFFEST), "--stress");
}

/* An ideal gas has <J_x^2> = 5 N (kT)^3 / 2m. A total that is less than that of a liquid of heavy
 * atoms may well be a flux per volume or per atom. */
static bool judge_heat_size(const hs_survey *s, const group *g, const hs_state *state)
{
    const hs_units *u = s->task->units;
    double kT = state->temperature * u->boltzmann, volume = state->volume * pow(u->length, 3);
    double variance = total_variance(s, g, state), gas = 2.5 * pow(kT, 3);
    double least = AVERAGING * fmax(state->atoms, FEWEST_ATOMS) * gas / HEAVIEST;
    double most = DENSEST * volume * pow(MOST_ENERGY + 10 * kT, 2) * kT / HS_DALTON;
    if (!u->reduced && (variance < least || variance > most))
        return refuse_size(s, g, variance / (variance < least ? least : most), "--heat-flux");
    double atoms = state->atoms > 0 ? state->atoms : volume * (u->reduced ? 0.5 : LIQUID_DENSITY);
    double mass = state->mass > 0 ? state->mass * u->mass : u->reduced ? 1 : HEAVY;
    return !s->rows->scales[g->value].guessed || variance >= atoms * gas / mass / 2 ||
           (state->volume == 1 && state->atoms <= 1) ||
           hs_task_doubt(s->task, "form", "kappa",
                         "the heat flux is taken as the total over the box, but is small for that; "
                         "give --heat-flux-form per-volume, per-atom or total");
}

/* The motion of the atoms alone gives a modulus of n kT, which is then the pressure too. Any of the
 * witnesses of n serves, if it is far over that of a gas. */
static bool is_kinetic(const hs_survey *s, const group *shear, const hs_state *state)
{
    const hs_units *u = s->task->units;
    double kT = state->temperature * u->boltzmann, volume = state->volume * pow(u->length, 3);
    double atoms = total_variance(s, shear, state) / (kT * kT);
    double pressure = hs_series_mean(&s->trace) * u->pressure;
    const double counts[] = {state->atoms,
                             hs_atoms_of_energy(u, s->task->kinetic_energy, state->temperature),
                             s->rows->scales[HS_G_XX].volume == 1 ? pressure * volume / kT : 0};
    for (size_t k = 0; !u->reduced && k < HS_COUNT(counts); k++)
        if (counts[k] > GAS_DENSITY * volume && fabs(atoms / counts[k] - 1) < SAME_MODULUS)
            return true;
    return false;
}

/* In an isotropic fluid, half the difference of two normal stresses is a shear stress. */
static bool judge_wholeness(const hs_survey *s, const group *shear, const group *normal,
                            const group *trace, const hs_state *state)
{
    const hs_part *part = s->rows->parts;
    if (part->facts.of_centroids ||
        strncmp(part->evidence->name.text, "stress_cv", strlen("stress_cv")) == 0)
        return hs_task_doubt(
            s->task, "form", "eta",
            "a path integral's shear stress lacks the kinetic part, which matters in "
            "a soft fluid; with one bead of i-PI, take stress_md");
    if (is_long(shear) && is_kinetic(s, shear, state))
        return hs_task_doubt(
            s->task, "form", "p eta zeta",
            "the shear stress fluctuates as the motion of the atoms alone makes it, "
            "though the fluid is dense; have the whole virial computed");
    group diagonal = *normal;
    diagonal.variance = 0.75 * (normal->variance - trace->variance);
    return !is_long(shear) || !trace->members ||
           total_variance(s, &diagonal, state) <
               MOST_UNLIKE_SHEARS * total_variance(s, shear, state) ||
           hs_task_doubt(s->task, "anisotropic", "eta",
                         "the off-diagonal stress fluctuates far less than the differences of the "
                         "diagonal; check the columns, and that all have the whole virial");
}

static bool judge_currents(const hs_survey *s)
{
    const hs_columns *c = &s->rows->columns;
    for (size_t k = 0; k < c->current_count; k++) {
        bool charge = strcmp(c->currents[k].text, HS_CHARGE_CURRENT) == 0;
        group g = gather(s->series, HS_FIRST_CURRENT + 3 * k, 3, "current",
                         charge ? "sigma" : "D_MS sigma");
        if (g.members && !judge_sampling(s, &g))
            return false;
        g.quantities = g.offset > 1 ? "kappa D_MS sigma" : g.quantities;
        if (g.members && !judge_symmetry(s, &g))
            return false;
    }
    return true;
}

bool hs_survey_judge(const hs_survey *s, const hs_state *state)
{
    group shear = gather(s->series, HS_G_XY, 3, "shear stress", "eta");
    group normal = gather(s->series, HS_G_XX, 3, "normal stress", "eta zeta");
    group trace = gather(&s->trace, 0, 1, "pressure", "zeta");
    group heat = gather(s->series, HS_G_X, 3, "heat flux", "kappa");
    const char *how = s->rows->parts->facts.more_rows;
    if (how && s->taken < FEWEST_ROWS)
        hs_note("%s has only %zu rows, and a flux needs thousands; %s", s->first.file, s->taken,
                how);
    const group *sized = shear.members ? &shear : &normal;
    double density = state->atoms / (state->volume * pow(s->task->units->length, 3));
    return hs_judge_dynamics(s, state) &&
           (!shear.members || (judge_wholeness(s, &shear, &normal, &trace, state) &&
                               judge_vibrations(s, &shear) && judge_sampling(s, &shear) &&
                               judge_symmetry(s, &shear) && judge_relaxation(s, &shear))) &&
           (!normal.members || (shear.members && trace.members) || judge_sampling(s, &normal)) &&
           (!trace.members || judge_sampling(s, &trace)) &&
           (!is_long(sized) || judge_stress_size(s, sized, state)) &&
           (!heat.members ||
            (judge_vibrations(s, &heat) && judge_sampling(s, &heat) && judge_symmetry(s, &heat) &&
             (!is_long(&heat) || judge_heat_size(s, &heat, state)))) &&
           judge_currents(s) &&
           (s->task->units->reduced || density <= DENSEST ||
            hs_task_doubt(s->task, HS_WRONG_UNIT, "all",
                          "no matter has %.2g atoms in a cubic nanometre; "
                          "check the unit of the volume",
                          density * 1e-27));
}
