#include "fluxes/dynamics.h"

#include "fluxes/energies.h"

#include <math.h>
#include <string.h>

#define MOST_ATOMS 1.3 /* by the kinetic energy, over their number */
#define HELD 0.15      /* the power of the pressure at the lowest frequencies, over its greatest */

enum { FEWEST_PRESSURES = 2000 };

/* A barostat holds the mean of the pressure over any long time. */
static void find_barostat(const hs_survey *s)
{
    hs_word *shown = &s->task->facts.coupled[HS_BAROSTAT];
    const hs_series *trace = &s->trace;
    bool known = hs_series_count(&s->series[HS_VOLUME_VALUE]) > 0 || s->task->joint ||
                 hs_task_logged_volume(s->task, NAN, NAN).mean > 0;
    if (!*shown->text && !known && hs_series_count(trace) > FEWEST_PRESSURES &&
        hs_series_power_at_bottom(trace) < HELD * hs_series_power_at_zero(trace))
        hs_word_set(shown, "a pressure whose mean is held");
}

/* With path integrals, i-PI sums its columns *_md over the beads. Their springs, like a
 * thermostat, make the energy wander. */
static bool judge_beads(const hs_survey *s, const hs_state *state)
{
    const hs_evidence *first = s->rows->parts->evidence;
    const hs_evidence *kinetic = first + s->rows->fluxes + HS_KINETIC_ENERGY - HS_STEP;
    if (strncmp(first->name.text, "stress_md", strlen("stress_md")) != 0)
        return true;
    double beads = hs_atoms_of_energy(s->task->units, hs_series_mean(&s->series[HS_KINETIC_ENERGY]),
                                      state->temperature) /
                   state->atoms;
    bool counted =
        state->atoms > 0 && strncmp(kinetic->name.text, "kinetic_md", strlen("kinetic_md")) == 0;
    bool judged = hs_series_count(&s->series[HS_TOTAL_ENERGY]) > 0;
    if (counted  ? beads > 1.5
        : judged ? *s->task->facts.coupled[HS_THERMOSTAT].text != 0
                 : s->rows->parts->facts.beads_hinted)
        return hs_task_doubt(
            s->task, "form", "p eta zeta",
            "the columns %s several beads, and stress_md is their sum; take stress_cv%s",
            counted ? "show" : "may be those of",
            counted ? "" : ", or with one bead give --accept form");
    if (!counted && !judged)
        hs_note("%s: with several beads, stress_md is their sum; take stress_cv", s->first.file);
    return true;
}

/* A fluid has one pressure in all directions, unless it has a surface. */
static bool judge_pressures(const hs_survey *s)
{
    for (size_t a = HS_G_XX; a <= HS_G_ZZ; a++) {
        const hs_series *one = &s->series[a], *other = &s->series[a == HS_G_ZZ ? HS_G_XX : a + 1];
        double count = fmin(hs_series_count(one), hs_series_count(other));
        double error = hypot(hs_series_error(one), hs_series_error(other));
        if (count > FEWEST_PRESSURES && error > 0 &&
            fabs(hs_series_mean(one) - hs_series_mean(other)) > HS_CERTAIN * error)
            return hs_task_doubt(s->task, "anisotropic", "eta zeta",
                                 "the mean pressure differs between directions, as in a film, a "
                                 "strained solid or a glass; take a fluid that fills the box");
    }
    return true;
}

static bool judge_topology(const hs_survey *s, const hs_state *state)
{
    double atoms = hs_atoms_of_energy(s->task->units, s->task->kinetic_energy, state->temperature);
    return s->task->topology.count == 0 || !(atoms > MOST_ATOMS * state->atoms) ||
           hs_task_doubt(
               s->task, "particles", HS_OF_FLUXES,
               "the kinetic energy is that of %.0f atoms or more, but the topology has %.0f; "
               "give that of the whole box",
               atoms, state->atoms);
}

bool hs_judge_dynamics(const hs_survey *s, const hs_state *state)
{
    find_barostat(s);
    return hs_judge_energies(s, state->atoms) && judge_topology(s, state) &&
           judge_beads(s, state) && judge_pressures(s);
}
