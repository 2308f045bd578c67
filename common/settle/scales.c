/* The units and the times of a task. */
#include "base/memory.h"
#include "formats/outputs.h"
#include "io/number.h"
#include "settle/task.h"

#include <math.h>
#include <string.h>

#define SAME_TIME 0.02 /* of an interval, for times that were rounded */

static int system_of(const hs_task *task)
{
    return task->units               ? (int)(task->units - hs_unit_systems)
           : *task->facts.units.text ? hs_units_find(task->facts.units.text)
                                     : task->options->units;
}

static bool learn_units(hs_task *task, const hs_facts *facts, hs_place place)
{
    const char *stated = facts->units.text;
    int system = system_of(task), found = *stated ? hs_units_find(stated) : system;
    if (*stated && found < 0)
        return hs_place_fail(place,
                             "the units '%.20s' are not known here; convert the file to lj, "
                             "real, metal or si",
                             stated);
    if (system >= 0 && (found != system || (facts->physical && system == HS_LJ)))
        return hs_place_fail(place, "the file's units are %s, not %s; %s",
                             *stated ? stated : "physical", hs_unit_names[system],
                             task->options->units < 0 ? "import the parts apart"
                                                      : "leave --units out");
    if (*stated)
        task->facts.units = facts->units;
    return true;
}

bool hs_task_learn(hs_task *task, const hs_facts *facts, hs_place place)
{
    hs_facts *all = &task->facts;
    if (!learn_units(task, facts, place))
        return false;
    if (facts->atoms > 0 && all->atoms > 0 && facts->atoms != all->atoms)
        return hs_place_fail(place,
                             "this run has %.0f atoms, and the one before %.0f; import them apart",
                             facts->atoms, all->atoms);
    if (facts->usual && (!all->usual || (facts->usual_holds && !all->usual_holds))) {
        all->usual = facts->usual;
        all->usual_holds = facts->usual_holds;
    }
    bool outranked =
        facts->stale_head && all->last_step > 0 && (all->timestep > 0 || all->paced > 0);
    if ((facts->timestep > 0 || facts->paced > 0) && !outranked) {
        all->timestep = facts->timestep;
        all->timestep_is_default = facts->timestep_is_default;
        all->paced = facts->paced;
        all->pace_tolerance = facts->pace_tolerance;
    }
    if (facts->last_step > 0) {
        all->first_step =
            all->last_step > 0 ? fmin(all->first_step, facts->first_step) : facts->first_step;
        all->last_step = fmax(all->last_step, facts->last_step);
    }
    if (facts->volume > 0) {
        all->box_moved |=
            facts->box_moved ||
            (all->volume > 0 && fabs(facts->volume / all->volume - 1) > HS_SAME_VOLUME);
        all->volume = facts->volume;
    }
    all->writers |= facts->writers;
    all->miscounted |= facts->miscounted;
    all->shells |= facts->shells;
    all->recharged |= facts->recharged;
    all->components = fmax(all->components, facts->components);
    all->physical |= facts->physical;
    all->flat |= facts->flat;
    all->bonded |= facts->bonded;
    all->bond_steps = fmax(all->bond_steps, facts->bond_steps);
    all->atoms = fmax(all->atoms, facts->atoms);
    all->types = fmax(all->types, facts->types);
    hs_facts_add_couplings(all, facts);
    if (facts->integrated > 0 && facts->integrated < facts->atoms)
        hs_word_set(&all->coupled[HS_WALL], "an integrator for one group alone");
    if (facts->fixes_unseen && !all->fixes_unseen)
        hs_note(
            "%s may not show all the commands of its run, so a thermostat or a barostat would go "
            "unnoticed",
            place.file);
    all->fixes_unseen |= facts->fixes_unseen;
    return true;
}

static bool convert_option(hs_task *task, const char *name, double value, bool si, double unit,
                           double *into)
{
    if (si && task->units->reduced)
        return hs_fail("%s has a unit, but the units are reduced; give a bare number", name);
    *into = si ? hs_round_digits(value / unit, 14) : value;
    return si || value == 0 || hs_task_need_units(task, NULL, name, "all");
}

bool hs_task_settle_units(hs_task *task, bool hinted)
{
    const hs_import_options *o = task->options;
    const hs_facts *facts = &task->facts;
    int system = system_of(task);
    const char *source = *facts->units.text || facts->usual_holds ? "file" : "default";
    if (system >= 0 && !*facts->units.text)
        source = "option";
    if (system < 0) {
        bool physical = hinted || facts->physical || o->dt_si || o->timestep_si || o->volume_si ||
                        o->temperature_si || o->stress_unit || o->heat_flux_unit;
        system = facts->usual ? hs_units_find(facts->usual) : physical ? HS_SI : HS_LJ;
        task->certainty = !facts->usual && physical ? HS_UNITS_LACKING : HS_UNITS_ASSUMED;
    }
    const hs_units *u = task->units = &hs_unit_systems[system];
    if (task->certainty == HS_UNITS_ASSUMED && u->reduced && !facts->usual_holds)
        hs_note("%s does not state its units; taking lj (reduced, so that numbers pass as they "
                "are). For others, give --units",
                task->file);
    task->temperature = o->temperature;
    return (task->certainty == HS_UNITS_LACKING
                ? hs_task_from(task, "units", "file or option: each number has its own")
                : hs_task_from(task, "units", "%s: %s", source, hs_unit_names[system])) &&
           (!o->temperature_si ||
            convert_option(task, "--temperature", o->temperature, true, 1, &task->temperature)) &&
           convert_option(task, "--dt", o->dt, o->dt_si, u->time, &task->dt) &&
           convert_option(task, "--timestep", o->timestep, o->timestep_si, u->time,
                          &task->timestep) &&
           convert_option(task, "--volume", o->volume, o->volume_si, pow(u->length, 3),
                          &task->volume);
}

/* Without facts, it is an option, in the units of the files together. */
bool hs_task_need_units(hs_task *task, const hs_facts *facts, const char *what,
                        const char *quantities)
{
    const char *taken = hs_unit_names[task->units - hs_unit_systems];
    const hs_facts *own = facts ? facts : &task->facts;
    if (task->certainty == HS_UNITS_LACKING)
        return hs_fail("%s: %.80s has no unit, though the run has physical ones; give --units%s",
                       task->file, what, facts ? "" : ", or a unit with the number");
    if (own->usual_holds && strcmp(own->usual, taken) == 0)
        return true;
    if (facts && facts->usual_holds)
        return hs_task_doubt(task, "units", quantities,
                             "%.80s is taken in the units %s, but its file has %s; check --units",
                             what, taken, facts->usual);
    return task->certainty == HS_UNITS_KNOWN || task->units->reduced ||
           hs_task_doubt(
               task, "units", quantities,
               "nothing states the unit of %.80s, which is taken as in the units %s; give "
               "--units%s",
               what, taken,
               facts ? " (real has fs and atm, metal ps and bar)" : ", or a unit with the number");
}

static double paced_timestep(const hs_task *task, const hs_facts *facts)
{
    double paced = facts->paced / task->units->time;
    for (int digits = 1; digits < 6; digits++)
        if (fabs(hs_round_digits(paced, digits) - paced) <= facts->pace_tolerance * paced)
            return hs_round_digits(paced, digits);
    return paced;
}

double hs_task_timestep(const hs_task *task, const hs_facts *facts)
{
    double paced = facts->paced / task->units->time;
    if (!(paced > 0) || fabs(facts->timestep - paced) <= (facts->pace_tolerance + 1e-3) * paced)
        return facts->timestep;
    return facts->pace_tolerance < SAME_TIME / 2 ? paced_timestep(task, facts) : 0;
}

static double own_interval(const hs_task *task, const hs_clock *clock, const hs_facts *facts)
{
    return facts->interval > 0 && !task->options->ignore_times ? facts->interval / task->units->time
                                                               : hs_clock_interval(clock);
}

/* A program that converts a file may number its frames as steps. */
void hs_task_learn_clock(hs_task *task, const hs_clock *clock, const hs_facts *facts)
{
    double interval = own_interval(task, clock, facts), steps = hs_clock_steps(clock);
    bool counted = steps > 1 || (steps == 1 && facts->writers & (HS_CP2K | HS_IPI));
    if (interval > 0 && counted && hs_task_timestep(task, &task->facts) == 0)
        task->facts.timestep = hs_round_digits(interval / steps, 10);
}

static bool refuse_time(const hs_task *task, const hs_clock *clock)
{
    if (task->dt > 0)
        return hs_place_fail(clock->latest.place,
                             "neither the particles nor the fluxes have times, and "
                             "one --dt cannot serve both; give --timestep");
    if (hs_clock_steps(clock) > 0)
        return hs_place_fail(clock->latest.place,
                             "no time step is known: the file counts steps, %g at a time; give the "
                             "integrator's --timestep, or --dt",
                             hs_clock_steps(clock));
    return hs_place_fail(clock->latest.place,
                         "no time step is known: the file has no steps or times; "
                         "give --dt, the time between frames or rows");
}

bool hs_task_interval(hs_task *task, const hs_clock *clock, const hs_facts *facts, const char *key,
                      const char *quantities, double *dt)
{
    double steps = hs_clock_steps(clock), own = own_interval(task, clock, facts);
    double timestep = hs_task_timestep(task, &task->facts),
           stated = own > 0 ? own : steps * timestep;
    /* Of two kinds of file, --dt is for the one that has no times. */
    bool by_dt = task->dt > 0 && (!task->joint || (stated == 0 && !task->dt_used));
    double given = by_dt ? task->dt : steps * task->timestep;
    task->dt_used |= by_dt;
    *dt = hs_round_digits(given > 0 ? given : stated, 10);
    if (!(*dt > 0 && isfinite(*dt)))
        return refuse_time(task, clock);
    if (task->timestep > 0 && steps == 0)
        hs_note("%s counts no steps, so --timestep is not used", clock->first.place.file);
    if (given > 0)
        return hs_task_from(task, key, "option") &&
               (stated == 0 || fabs(given - stated) <= SAME_TIME * stated ||
                hs_task_doubt(task, "timestep", task->joint && !by_dt ? "all" : quantities,
                              "by the file the spacing is %g, but by the option it is %g, which is "
                              "used; check the option and --units. If the file's times mean "
                              "nothing, give --ignore-times",
                              stated, given));
    if (own > 0)
        return hs_task_from(task, key, "file") &&
               (steps * timestep == 0 || fabs(steps * timestep - own) <= SAME_TIME * own ||
                hs_task_doubt(task, "timestep", task->joint ? "all" : quantities,
                              "the times advance by %g, but the steps by %g of %g each; check that "
                              "the files are of one run, and --units",
                              own, steps, timestep));
    if (task->logged_times[1] > 0 && task->facts.timestep == 0)
        return hs_task_from(task, key, "file: the times in its table of the state");
    bool paced = timestep != task->facts.timestep;
    if (paced && task->facts.timestep > 0)
        hs_note("%s: its commands show a time step of %g, but its line 'Performance' one of %g, "
                "which is used",
                task->file, task->facts.timestep, timestep);
    return hs_task_from(task, key, "%s",
                        paced                             ? "file: its line Performance"
                        : task->facts.timestep_is_default ? "default: that of LAMMPS"
                                                          : "file: its time step") &&
           (task->joint || hs_task_need_units(task, facts, "the time step", quantities));
}

static bool check_steps(hs_task *task, const hs_clock *clock, const char *quantities)
{
    const hs_facts *log = &task->facts;
    return log->last_step == 0 ||
           !(clock->first.step < log->first_step || clock->latest.step > log->last_step) ||
           hs_task_doubt(
               task, "other-run", quantities,
               "the log covers the steps %.0f to %.0f, but the data %.0f to %.0f, so its time step "
               "and "
               "fixes may not be theirs; name the logs of all parts, or the right --log-run",
               log->first_step, log->last_step, clock->first.step, clock->latest.step);
}

bool hs_task_check_span(hs_task *task, double ratio, double most, const char *things)
{
    return (ratio > 1 / most && ratio < most) ||
           hs_task_doubt(
               task, "timestep", task->dt_used ? "all" : HS_OF_MOTION,
               "the %s last %.2g times as long as the table. --dt is the time between frames "
               "or rows, not the time step, and a DCD does not show a restart that changed it. "
               "If one file covers only a part of the run, give --accept timestep",
               things, ratio);
}

bool hs_task_check_logged_span(hs_task *task, double intervals, double dt, const char *things)
{
    const double *times = task->logged_times;
    return times[1] == 0 || hs_task_check_span(task, intervals * dt / (times[1] - times[0]),
                                               1.1 + 2 / (intervals + 1), things);
}

bool hs_log_agrees(hs_level logged, double value)
{
    return !(logged.mean > 0) ||
           fabs(logged.mean - value) <= HS_SAME_STATE * value + 3 * logged.error;
}

static bool check_option(hs_task *task, const char *name, double given, hs_level logged)
{
    return given == 0 || hs_log_agrees(logged, given) ||
           hs_task_doubt(task, name, HS_OF_FLUXES,
                         "the log's %s averages %.4g, but --%s is %g, which is used; give the "
                         "mean of this run",
                         name, logged.mean, name, given);
}

void hs_task_match_dump(hs_task *task, const hs_script *script, bool taken)
{
    int match =
        task->joint && script ? hs_script_output_like(script, HS_DUMP, task->file).match : 0;
    for (size_t k = !taken; k < 2; k++)
        task->dump_matches[k] = HS_MAX(task->dump_matches[k], match);
}

hs_level hs_task_logged_volume(const hs_task *task, double first, double last)
{
    hs_level level = hs_course_level(&task->logged_volume, first, last);
    return level.mean > 0 || task->facts.box_moved ? level : (hs_level){.mean = task->facts.volume};
}

bool hs_task_check_log(hs_task *task, const hs_clock *clock, const char *quantities)
{
    double first = clock->first.step, last = clock->latest.step;
    hs_level heat = hs_course_level(&task->logged_temperature, first, last);
    if (task->dump_matches[0] < task->dump_matches[1] &&
        !hs_task_doubt(task, "other-run", HS_OF_MOTION " kappa",
                       "by the log, the frames are of another run than the fluxes; import them "
                       "apart, or give --log-run"))
        return false;
    if (task->logged_states && clock->runs_from_top > 0 &&
        !hs_task_doubt(task, "unsteady", "all",
                       "the file holds several runs, and the log shows that their states differ; "
                       "import them apart (--skip leaves out the start)"))
        return false;
    return check_steps(task, clock, quantities) &&
           check_option(task, "temperature", task->temperature, heat) &&
           check_option(task, "volume", task->volume, hs_task_logged_volume(task, first, last)) &&
           (!hs_is_warming(heat, task->facts.atoms) ||
            hs_task_doubt(task, "unsteady", "all",
                          "the log's temperature goes from about %.3g to %.3g, so this is not one "
                          "state; keep a steady part (--skip leaves out the start)",
                          heat.mean - heat.change / 2, heat.mean + heat.change / 2));
}
