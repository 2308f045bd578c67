#include "fluxes/energies.h"

#include <math.h>

#define CANONICAL 0.75 /* a share of the variance that only a thermostat gives */

enum { FEWEST_ENERGIES = 40, FEWEST_TEMPERATURES = 400 };

double hs_atoms_of_energy(const hs_units *u, double kinetic, double temperature)
{
    return kinetic * u->energy / (1.5 * u->boltzmann * temperature);
}

static bool doubt_friction(hs_task *task, const char *sign)
{
    return hs_task_doubt(
        task, "thermostat", HS_OF_TRANSPORT,
        "%s; friction slows all transport. If the thermostat scales all velocities "
        "alike, as Nose-Hoover's and Bussi's (CSVR) do, only zeta and sound are "
        "spoilt: give --accept thermostat",
        sign);
}

/* Without a thermostat the total energy may drift, but hardly fluctuates. The work of Nose-Hoover
 * is smooth, but for the rounding of the file. */
static bool judge_total(const hs_survey *s)
{
    hs_task *task = s->task;
    const hs_facts *facts = &s->rows->parts->facts;
    const hs_series *total = &s->series[HS_TOTAL_ENERGY], *kinetic = &s->series[HS_KINETIC_ENERGY];
    bool friction = facts->names_thermostats;
    hs_word *shown = task->facts.coupled;
    if (*shown[HS_THERMOSTAT].text || *shown[HS_FRICTION].text ||
        (*shown[HS_BAROSTAT].text && !friction) ||
        (!hs_energy_wanders(total, kinetic) && !hs_budget_is_steered(&s->budget)))
        return true;
    hs_word_set(&shown[friction ? HS_FRICTION : HS_THERMOSTAT], "a total energy that wanders");
    double variance = hs_series_local_variance(kinetic);
    double rounding = 3 * (hs_series_rounding(total) + hs_series_rounding(kinetic) +
                           hs_series_rounding(&s->series[HS_POTENTIAL_ENERGY]));
    const char *sign =
        hs_series_is_rough(total, variance) && hs_series_power_at_top(total) > rounding
            ? "the total energy takes random steps, as under a Langevin thermostat"
        : hs_series_hides_roughness(rounding, variance)
            ? "the energy is not conserved, and has too few digits to show why"
        : facts->writers & (HS_CP2K | HS_IPI)
            ? "the energy is not conserved, perhaps by a thermostat for each atom (MASSIVE, GLE)"
            : NULL;
    return friction || !sign || doubt_friction(task, sign);
}

/* Without a thermostat, the temperature of a liquid has about half the canonical variance. i-PI's
 * counts all the atoms' motions, so there the canonical one is known. */
static bool judge_temperature(const hs_survey *s, double atoms)
{
    const hs_series *t = &s->series[HS_TEMPERATURE_VALUE];
    if (hs_series_count(t) >= FEWEST_TEMPERATURES &&
        1.5 * atoms * hs_series_local_variance(t) > CANONICAL * pow(hs_series_mean(t), 2))
        return doubt_friction(s->task, "the temperature fluctuates as under a thermostat");
    hs_note("%s: a thermostat may go unnoticed; have i-PI write both temperature and potential",
            s->first.file);
    return true;
}

bool hs_judge_energies(const hs_survey *s, double atoms)
{
    hs_task *task = s->task;
    const hs_facts *facts = &s->rows->parts->facts;
    const hs_series *kinetic = &s->series[HS_KINETIC_ENERGY];
    if (hs_series_count(kinetic) > 0)
        task->kinetic_energy = hs_series_mean(kinetic);
    double moving = hs_atoms_of_energy(task->units, hs_series_mean(kinetic),
                                       hs_series_mean(&s->series[HS_TEMPERATURE_VALUE]));
    if (facts->writers & HS_GPUMD && moving > 1 && moving < (1 - HS_SAME_STATE) * facts->atoms)
        hs_word_set(&task->facts.coupled[HS_WALL], "the kinetic energy");
    if (hs_series_count(&s->series[HS_TOTAL_ENERGY]) >= FEWEST_ENERGIES &&
        hs_series_count(kinetic) >= FEWEST_ENERGIES)
        return judge_total(s);
    return !(facts->writers & HS_IPI) ||
           judge_temperature(s, atoms > 0 || !isfinite(moving) ? atoms : moving);
}
