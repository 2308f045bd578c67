#include "base/memory.h"
#include "cli/tool.h"
#include "import/import.h"
#include "stream/trajectory.h"
#include "units/systems.h"

static hs_import_options chosen = HS_IMPORT_DEFAULTS;

static hs_repeats currents;

static const char *const wrappings[] = {"wrapped", "unwrapped", NULL};
static const char *const forms[] = {"per-volume", "total", "per-atom", NULL};

static const hs_option options[] = {
    {"units", .argument = "NAME", .choice = &chosen.units, .choices = hs_unit_names,
     .help = "units of the file and of bare numbers here, unless it states them"},
    {"timestep", .argument = "T", .number = &chosen.timestep, .dimension = HS_TIME,
     .physical = &chosen.timestep_si, .help = "time step of the integrator, as in 0.005 or 2fs"},
    {"dt", .argument = "T", .number = &chosen.dt, .dimension = HS_TIME, .physical = &chosen.dt_si,
     .help = "time between frames or rows"},
    {"temperature", .argument = "T", .number = &chosen.temperature, .dimension = HS_TEMPERATURE,
     .physical = &chosen.temperature_si,
     .help = "in kelvin, or reduced; for fluxes, else the mean of its column"},
    {"mass", .argument = "M", .text = &chosen.mass,
     .help = "one for all, or by species: 16,1 or 1=16,2=1 or O=16,H=1"},
    {"charge", .argument = "Q", .text = &chosen.charge,
     .help = "by species: 1=1,2=-1 or Na=1,Cl=-1"},
    {"topology", .argument = "FILE", .text = &chosen.topology,
     .help = "masses, charges and molecules: a TPR, PSF, PRMTOP or LAMMPS data file"},
    {"select", .argument = "A,B", .text = &chosen.select,
     .help = "keep these elements, types, atom names or molecules"},
    {"molecules", .flag = &chosen.molecules, .help = "write the centres of mass of the molecules"},
    {"energy", .argument = "NAME", .text = &chosen.energy,
     .help = "column of each atom's potential energy, if it is not c_pe or energies"},
    {"breathing", .flag = &chosen.breathing,
     .help = "the box changes, though not between the first two frames"},
    {"skip", .argument = "K", .integer = &chosen.skip, .max = 1e15,
     .help = "leave out the first K frames or rows"},
    {"salvage", .flag = &chosen.salvage, .help = "keep the whole frames or rows of a cut file"},
    {"ignore-times", .flag = &chosen.ignore_times,
     .help = "take frames or rows as --dt apart, whatever the file says"},
    {"positions", .argument = "FORM", .choice = &chosen.positions, .choices = wrappings,
     .help = "take the positions as they are, and do not unwrap them"},
    {"keep-drift", .flag = &chosen.keep_drift,
     .help = "remove no drift of the centre of mass, or of the pressure"},
    {"stress", .argument = "A,B,...", .text = &chosen.stress,
     .help = "columns of the pressure tensor: xy,xz,yz or xx,yy,zz,xy,xz,yz"},
    {"heat-flux", .argument = "A,B,C", .text = &chosen.heat_flux,
     .help = "columns of the heat flux"},
    {"current", .argument = "NAME=A,B,C", .repeats = &currents,
     .help = "columns of the sum of a species' velocities; may repeat"},
    {"charge-current", .argument = "A,B,C", .text = &chosen.charge_current,
     .help = "columns of the sum of charge times velocity"},
    {"stress-unit", .argument = "U", .text = &chosen.stress_unit,
     .help = "such as GPa, for columns that name none"},
    {"heat-flux-unit", .argument = "U", .text = &chosen.heat_flux_unit,
     .help = "such as W/m^2 or eV*A/ps, likewise"},
    {"volume", .argument = "V", .number = &chosen.volume, .dimension = HS_VOLUME,
     .physical = &chosen.volume_si, .help = "of the box, for fluxes; else from its column"},
    {"particles", .argument = "N", .integer = &chosen.particles, .min = 1, .max = HS_MAX_PARTICLES,
     .help = "their number, for fluxes: gives the density"},
    {"stress-form", .argument = "FORM", .choice = &chosen.stress_form, .choices = forms,
     .help = "if it is not per volume, as a pressure is"},
    {"heat-flux-form", .argument = "FORM", .choice = &chosen.heat_flux_form, .choices = forms,
     .help = "if it is not the total, as compute heat/flux gives"},
    {"log-run", .argument = "K[:L]", .text = &chosen.log_run,
     .help = "runs of a LAMMPS log; else the last that has the columns"},
    {0}};

static bool run(hs_job *job)
{
    chosen.currents = currents.items;
    chosen.current_count = currents.count;
    if (!hs_import_check(&chosen))
        return hs_misuse(job, "%s", hs_error());
    return hs_job_has_input(job) && hs_header_set(&job->overrides, "command", job->command) &&
           hs_import(job->files, job->file_count, &chosen, &job->output, &job->overrides,
                     &job->misused);
}

static const hs_tool tool = {
    .name = "hs-import",
    .summary = "Turn other programs' trajectories and fluxes into a trajectory stream.",
    .details =
        "Particles: LAMMPS dumps, extended XYZ, and through MDAnalysis XTC, TRR, DCD and more.\n"
        "Fluxes: GROMACS .edr and .xvg, LAMMPS logs and fix ave/time files, CSV and other\n"
        "tables. Name both kinds of one run for one result. Physical units come out as SI.",
    .example = "hs-import --timestep 0.005 dump.lammpstrj.gz | hs-corr -q | hs-fft | hs-polefit",
    .options = options,
    .run = run};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
