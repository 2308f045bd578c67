/* The output of a task: its header, with doubts and sources. */
#include "settle/task.h"

#include "base/memory.h"
#include "io/number.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { HOTTEST_REDUCED = 30, HOT_REDUCED = 5, TEXT_SIZE = 800 };

void hs_task_free(hs_task *task)
{
    hs_writer_close(&task->writer);
    hs_header_free(&task->header);
    hs_topology_free(&task->topology);
}

bool hs_task_doubt(hs_task *task, const char *word, const char *quantities, const char *advice, ...)
{
    char text[TEXT_SIZE];
    va_list args;
    va_start(args, advice);
    vsnprintf(text, sizeof text, advice, args);
    va_end(args);
    if (hs_doubt_accepted(task->extra, word))
        return true;
    return hs_doubt_raise(&task->header, word, quantities, "%s", text) &&
           (!task->writer || hs_trajectory_doubt(task->writer, word, quantities, text));
}

bool hs_task_from(hs_task *task, const char *name, const char *source, ...)
{
    char key[HS_WORD_SIZE], text[TEXT_SIZE];
    va_list args;
    va_start(args, source);
    vsnprintf(text, sizeof text, source, args);
    va_end(args);
    snprintf(key, sizeof key, "from.%s", name);
    return hs_header_set(&task->header, key, text);
}

bool hs_task_salvage(hs_task *task, const char *things)
{
    if (!task->options->salvage)
        return hs_fail("%s; --salvage keeps the whole %s", hs_error(), things);
    hs_note("%s; keeping the whole %s", hs_error(), things);
    task->salvaged = true;
    return true;
}

static bool set_positive(hs_header *header, const char *key, double value)
{
    return value == 0 || hs_header_set_number(header, key, hs_round_digits(value, 12));
}

/* A thermostat that scales all velocities alike changes the other fluxes by a part in N. */
static bool doubt_dynamics(hs_task *task)
{
    static const struct {
        const char *word, *quantities, *advice;
    } doubts[HS_COUPLINGS] = {
        [HS_THERMOSTAT] = {"thermostat", "zeta sound_modes",
                           "a thermostat, which makes the energy and with it the pressure wander; "
                           "for the bulk viscosity and sound, run at constant energy"},
        [HS_FRICTION] =
            {"thermostat", HS_OF_TRANSPORT,
             "a thermostat whose friction and noise slow all transport; run at constant "
             "energy, or with Nose-Hoover. If its time is far over every relaxation, "
             "give --accept thermostat"},
        [HS_BAROSTAT] = {"barostat", "eta zeta kappa shear_modes sound_modes",
                         "a barostat, which acts on the very stress that is measured; run at "
                         "constant volume"},
        [HS_DRIVE] = {"driven", "all",
                      "a force or a source that drives the system, but these formulas are for "
                      "equilibrium; take a run without it"},
        [HS_ELASTIC_STEP] =
            {"timestep", HS_OF_TRANSPORT,
             "a time step that changes; run with a fixed one, or name one run with --log-run"},
        [HS_WALL] = {"confined", "p " HS_OF_TRANSPORT,
                     "walls, or atoms that are held still, but these formulas are for a fluid that "
                     "fills a periodic box"},
        [HS_DOUBLE_STEP] = {"timestep", "all",
                            "that two integrators move the same atoms, each by a whole step; unfix "
                            "one, and run again"},
        [HS_NEW_MODEL] =
            {"unsteady", "all",
             "that the forces, the masses, the box or a formula changed on the way; name "
             "the runs after that with --log-run"},
        [HS_COPIES] = {"unsteady", HS_OF_TRANSPORT,
                       "copies of a box, which move alike until chaos parts them; --skip some tens "
                       "of relaxation times"},
        [HS_STRANGE] = {"driven", "all",
                        "an influence that is not known here to be harmless; if the atoms still "
                        "follow Newton's equations in equilibrium, give --accept driven"}};
    const hs_word *shown = task->facts.coupled;
    for (hs_coupling c = 0; c < HS_COUPLINGS; c++)
        if (*shown[c].text && !(c == HS_THERMOSTAT && *shown[HS_FRICTION].text) &&
            !(c == HS_COPIES && task->options->skip > 0) &&
            !hs_task_doubt(task, doubts[c].word, doubts[c].quantities, "%s shows %s", shown[c].text,
                           doubts[c].advice))
            return false;
    return !task->facts.flat ||
           hs_task_doubt(task, "two-dimensions", "all",
                         "this run has two dimensions, but all formulas here are for three");
}

static bool check_reduced(hs_task *task, double temperature)
{
    if (task->certainty == HS_UNITS_KNOWN || !task->units->reduced || temperature <= HOT_REDUCED)
        return true;
    hs_set_error("a temperature of %g looks like kelvin; give --units (lj, if it is not)",
                 temperature);
    return temperature > HOTTEST_REDUCED ? hs_fail("%s: %s", task->file, hs_error())
                                         : hs_task_doubt(task, "units", "all", "%s", hs_error());
}

bool hs_task_start(hs_task *task, hs_system *system, double temperature, double mass)
{
    const hs_units *units = task->units;
    system->kT = hs_round_digits(temperature * units->boltzmann, 15);
    HS_SCOPED(hs_header_free) hs_header header = {0};
    return check_reduced(task, temperature) && doubt_dynamics(task) &&
           hs_header_set(&header, "model", "imported") &&
           hs_header_set(&header, "units", units->reduced ? "lj" : "si") &&
           set_positive(&header, "temperature", temperature) &&
           set_positive(&header, "mass", mass * units->mass) &&
           hs_header_copy(&header, &task->header) && hs_header_override(&header, task->extra) &&
           (task->writer = hs_trajectory_open(task->output, system, &header));
}

bool hs_task_end(hs_task *task)
{
    return hs_writer_end(task->writer, task->salvaged ? HS_SALVAGED : HS_COMPLETE);
}

/* FNV-1a over whole words, with a shift so that the high bits reach the low ones. */
int64_t hs_fold_run_id(int64_t run_id, const double *values, size_t count)
{
    uint64_t hash = (uint64_t)run_id;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        hash = (hash ^ bits) * 0x100000001b3;
        hash ^= hash >> 29;
    }
    return (int64_t)(hash & INT64_MAX);
}
