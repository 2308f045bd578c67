#include "import/import.h"

#include "base/memory.h"
#include "base/words.h"
#include "fluxes/ledger.h"
#include "fluxes/witness.h"
#include "io/number.h"
#include "particles/frames.h"
#include "particles/molecules.h"
#include "settle/by_species.h"

#include <math.h>

/* The files by what they hold. A log beside other files of rows, or beside particles with no flux
 * asked for, only tells of the run. */
typedef struct {
    hs_task task;
    hs_files particles, rows, logs, states;
    hs_ledgers ledgers;
    hs_script witness;
    hs_fluxes *fluxes;
} job;

static void job_free(job *j)
{
    hs_fluxes_free(&j->fluxes);
    hs_script_free(&j->witness);
    hs_files_free(&j->particles);
    hs_files_free(&j->rows);
    hs_files_free(&j->logs);
    hs_files_free(&j->states);
    hs_ledgers_free(&j->ledgers);
    hs_task_free(&j->task);
}

static bool has_particle_options(const hs_import_options *o)
{
    return o->positions >= 0 || o->select || o->molecules || o->breathing || o->energy;
}

bool hs_import_check(const hs_import_options *o)
{
    if (o->dt > 0 && o->timestep > 0)
        return hs_fail("give --dt or --timestep, not both");
    if (o->ignore_times && !(o->dt > 0))
        return hs_fail("--ignore-times needs --dt");
    if ((o->heat_flux_form >= 0 || o->heat_flux_unit) && !o->heat_flux)
        return hs_fail("--heat-flux-form and --heat-flux-unit need --heat-flux");
    if ((o->stress_form >= 0 || o->stress_unit) && !o->stress)
        return hs_fail("--stress-form and --stress-unit need --stress");
    const char *selected = o->select;
    if (selected && hs_words_next(&selected) == 0)
        return hs_fail("--select takes names, as in O or Na,Cl");
    HS_SCOPED(hs_by_species_free) hs_by_species masses = {0};
    HS_SCOPED(hs_by_species_free) hs_by_species charges = {0};
    long first, last;
    return hs_columns_check(o) && hs_scale_check(o) && hs_masses_parse(&masses, o->mass) &&
           hs_charges_parse(&charges, o->charge) && hs_log_runs(o->log_run, &first, &last);
}

static bool add_file(job *j, const char *path, hs_source *source)
{
    hs_file file;
    return hs_file_look(&file, path, source) &&
           hs_files_add(file.format <= HS_FOREIGN_FILE         ? &j->particles
                        : file.format == HS_LOG_FILE           ? &j->logs
                        : hs_is_ledger(&file, j->task.options) ? &j->states
                                                               : &j->rows,
                        &file);
}

/* The faults of the options that show once the kinds of file are known. */
static bool check_fit(const job *j, bool fluxes)
{
    const hs_import_options *o = j->task.options;
    HS_SCOPED(hs_by_species_free) hs_by_species masses = {0};
    if (!fluxes && (o->volume > 0 || o->particles > 0 || (o->log_run && j->logs.count == 0)))
        return hs_fail("--volume, --particles and --log-run go with --stress or --heat-flux; a "
                       "trajectory has its own box and atoms");
    if (j->particles.count == 0 && has_particle_options(o))
        return hs_fail("--positions, --select, --molecules, --breathing and --energy are for "
                       "particles, not for fluxes");
    return hs_masses_parse(&masses, o->mass) &&
           (j->particles.count > 0 || masses.count == 0 ||
            hs_fail("with fluxes, --mass takes the mean mass alone"));
}

/* Whether the topology has several kinds of molecule. */
static bool is_mixed(const hs_topology *t, bool *mixed)
{
    HS_SCOPED(hs_roster_free) hs_roster roster = {0};
    HS_SCOPED(hs_molecules_free) hs_molecules molecules = {0};
    if (!hs_roster_of_topology(&roster, t) || !hs_molecules_find(&molecules, &roster, t))
        return false;
    *mixed = molecules.kind_count > 1;
    return true;
}

static bool state_of_topology(hs_task *task, hs_state *state, hs_company *company)
{
    const hs_topology *t = &task->topology;
    const hs_units *u = task->units;
    if (t->count == 0)
        return true;
    if (state->atoms > 0 && state->atoms != (double)t->count)
        return hs_fail(
            "the fluxes are of %.0f atoms, and the topology has %zu; name the files of one run",
            state->atoms, t->count);
    state->atoms = (double)t->count;
    if (task->logged_volume.count == 0 &&
        task->facts.volume == 0) /* else a log knows better than the file that its run began with */
        state->volume = hs_box_volume(t->box) *
                        pow(t->length_unit > 0 && !u->reduced ? t->length_unit / u->length : 1, 3);
    for (size_t i = 0; t->mass && !t->masses_guessed && !task->options->mass && i < t->count; i++)
        state->mass += t->mass[i] / state->atoms * (u->reduced ? 1 : HS_DALTON / u->mass);
    company->known = true;
    return is_mixed(t, &company->mixed);
}

static bool import_fluxes_alone(hs_task *task, hs_fluxes *fluxes, hs_ledgers *ledgers)
{
    const hs_import_options *o = task->options;
    HS_SCOPED(hs_by_species_free) hs_by_species masses = {0};
    hs_system system = {0};
    hs_company company = {0};
    double stated = task->facts.atoms;
    hs_state state = {.atoms = o->particles > 0 ? (double)o->particles : stated};
    bool shares;
    if (!hs_masses_parse(&masses, o->mass) ||
        !hs_task_settle_units(task, hs_fluxes_name_units(fluxes)) ||
        !hs_ledgers_hear(ledgers, task, state.atoms) || !hs_fluxes_survey(fluxes, NULL) ||
        !state_of_topology(task, &state, &company))
        return false;
    state.mass = o->mass ? masses.common : state.mass;
    if (!hs_fluxes_describe(fluxes, &state, &system, &company, &shares))
        return false;
    system.particles = state.atoms <= HS_MAX_PARTICLES ? (size_t)state.atoms : 0;
    system.volume = hs_round_digits(state.volume * pow(task->units->length, 3), 15);
    return (state.atoms == 0 ||
            hs_task_from(task, "particles", "%s", o->particles > 0 ? "option" : "file")) &&
           (stated == 0 || stated == state.atoms || !hs_fluxes_are_per_atom(fluxes) ||
            hs_task_doubt(task, "particles", HS_OF_FLUXES,
                          "a flux is per atom, and the file has %.0f, but --particles is %.0f, "
                          "which is used; leave it out",
                          stated, state.atoms)) &&
           hs_task_start(task, &system, state.temperature, state.mass) && hs_fluxes_finish(fluxes);
}

static bool import(job *j, bool *misused)
{
    hs_task *task = &j->task;
    const hs_import_options *o = task->options;
    bool particles = j->particles.count > 0, asked = hs_options_name_fluxes(o);
    if (asked && j->rows.count == 0) { /* the fluxes can only be in those */
        j->rows = j->states;
        j->states = (hs_files){0};
    }
    bool witness = j->logs.count > 0 && (j->rows.count > 0 || (particles && !asked));
    hs_files *rows = j->rows.count > 0 || witness ? &j->rows : &j->logs;
    if (!particles && rows->count == 0)
        return hs_fail("%s seems to hold the state alone; name the run's stress or trajectory too, "
                       "or say where its fluxes are, with --stress or --heat-flux",
                       j->states.count ? j->states.list->name : "the input");
    for (size_t i = 0; i < j->states.count; i++)
        hs_note("%s gives no flux, only the state of the run", j->states.list[i].name);
    task->file = (particles ? &j->particles : rows)->list->name;
    task->joint = particles && rows->count > 0;
    if (asked && rows->count == 0)
        return hs_fail("%s is a trajectory, and fluxes cannot be rebuilt from it; --stress and "
                       "--heat-flux name columns of a table or a log",
                       task->file);
    if ((*misused = !check_fit(j, rows->count > 0)))
        return false;

    return (!o->topology || hs_topology_read(&task->topology, o->topology)) &&
           (!witness ||
            hs_witness_read(&j->witness, task, &j->logs, rows->count ? rows : &j->particles)) &&
           hs_ledgers_read(&j->ledgers, task, &j->states) &&
           (rows->count == 0 ||
            (j->fluxes = hs_fluxes_read(task, rows, witness ? &j->witness : NULL))) &&
           (particles ? hs_import_frames(task, &j->particles, j->fluxes, &j->ledgers)
                      : import_fluxes_alone(task, j->fluxes, &j->ledgers)) &&
           hs_task_end(task);
}

bool hs_import(const char *const *paths, size_t count, const hs_import_options *options,
               const hs_output *output, const hs_header *extra, bool *misused)
{
    HS_SCOPED(job_free) job j = {.task = {.options = options, .output = output, .extra = extra}};
    bool ok = hs_import_check(options);
    *misused = !ok;
    for (size_t i = 0; ok && i < HS_MAX(count, 1); i++)
        ok = add_file(&j, count ? paths[i] : "-", NULL);
    return ok && import(&j, misused);
}

bool hs_import_files(const char *const *paths, size_t count, const hs_import_options *options,
                     const hs_output *output, const hs_header *extra)
{
    return hs_import(paths, count, options, output, extra, &(bool){false});
}

bool hs_import_source(hs_source *source, const hs_import_options *options, const hs_output *output,
                      const hs_header *extra)
{
    HS_SCOPED(job_free) job j = {.task = {.options = options, .output = output, .extra = extra}};
    bool misused;
    return hs_import_check(options) && add_file(&j, hs_source_name(source), source) &&
           import(&j, &misused);
}
