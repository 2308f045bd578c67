#include "base/memory.h"
#include "cli/tool.h"
#include "sim/checkpoint.h"
#include "sim/configuration.h"
#include "sim/simulate.h"

#include <math.h>
#include <string.h>

enum { ALL, MOMENTS };
enum { SINGLE, DOUBLE };

/* These two defaults yield to --start, so the plan must show whether they were given. */
#define PARTICLES 500
#define DENSITY 0.471
#define QUOTE(x) #x
#define DEFAULT(x) " (default " QUOTE(x) ")"

static hs_plan plan = {
    .density = NAN, .runs = 8, .seed = 1, .equilibration = NAN, .time = NAN, .dt = NAN};
static const char *start;
static double packing = NAN;
static hs_repeats species;
static hs_execution execution = {.checkpoint_seconds = 60};
static int fields = ALL, precision = SINGLE;

enum { DENSITY_OPTION = 1 };
static hs_option options[] = {
    {"particles", 'N', "N", "number of spheres" DEFAULT(PARTICLES), .integer = &plan.particles,
     .min = 2, .max = HS_EDMD_MAX_SPHERES},
    {"density", 'n', "DENSITY", "spheres per unit volume" DEFAULT(DENSITY), .number = &plan.density,
     .min = HS_EDMD_MIN_DENSITY, .max = 1.414},
    {"packing", 0, "Y", "the share of the volume that the spheres fill, in place of -n",
     .number = &packing, .min = 1e-9, .max = 0.7404},
    {"species", 0, "FRACTION:DIAMETER:MASS",
     "a kind of sphere; repeat it for a mixture of A, B, ...", .repeats = &species},
    {"runs", 0, "K", "independent runs", .integer = &plan.runs, .min = 1, .max = HS_MAX_RUN_NUMBER},
    {"first-run", 0, "K", "number of the first run, to split a command into jobs",
     .integer = &plan.first_run, .max = HS_MAX_RUN_NUMBER},
    {"time", 0, "T",
     "length of a run, after equilibration (default: 1.5e7 collisions, or 40 relaxation times of "
     "the box if that is longer)",
     .number = &plan.time, .max = HS_MAX_TIME},
    {"dt", 0, "T", "time between frames (default: enough for ten shells of wave vectors)",
     .number = &plan.dt, .min = HS_MIN_DT, .max = HS_MAX_TIME},
    {"equilibrate", 0, "T", "time before the first frame (default: from the state point)",
     .number = &plan.equilibration, .max = HS_MAX_TIME},
    {"seed", 0, "SEED", "different seeds give independent runs", .integer = &plan.seed,
     .max = 0x1p63},
    {"crystal", .help = "start from an fcc lattice, as at densities from 1 on",
     .flag = &plan.crystal},
    {"start", 0, "FILE", "start from the last positions in this checkpoint or trajectory",
     .text = &start},
    {"fields", 0, "WHICH", "what a frame holds", .choice = &fields,
     .choices = (const char *const[]){"all", "moments", NULL}},
    {"precision", 0, "WIDTH", "of the positions and velocities written", .choice = &precision,
     .choices = (const char *const[]){"single", "double", NULL}},
    {"threads", 0, "K", "runs to advance at once (default: one for each processor)",
     .integer = &execution.threads, .unrecorded = true},
    {"checkpoint", 0, "FILE", "save to this file, and resume from it if it exists",
     .text = &execution.checkpoint, .unrecorded = true},
    {"checkpoint-every", 0, "SECONDS", "time between saves",
     .number = &execution.checkpoint_seconds, .min = 0.01, .unrecorded = true},
    {0}};

static bool run(hs_job *job)
{
    if (start && plan.crystal)
        return hs_misuse(job, "give --start or --crystal, not both");
    if (execution.checkpoint && strcmp(execution.checkpoint, "-") == 0)
        return hs_misuse(job, "--checkpoint takes the name of a file");
    if (execution.checkpoint && plan.runs > HS_MAX_KEPT_RUNS)
        return hs_misuse(job, "a checkpoint holds at most %d runs; split them with --first-run",
                         HS_MAX_KEPT_RUNS);
    if (!isnan(packing) && !isnan(plan.density))
        return hs_misuse(job, "give --packing or -n, not both");
    if (species.count > 0 && !hs_blend_parse(&plan.blend, species.items, species.count))
        return hs_misuse(job, "%s", hs_error());
    plan.packing = isnan(packing) ? 0 : packing;
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state positions = {0};
    if (start && !hs_configuration_load(start, &plan, &positions))
        return false;
    plan.particles = plan.particles > 0 ? plan.particles : PARTICLES;
    plan.density = isnan(plan.density) ? DENSITY : plan.density;
    plan.moments_only = fields == MOMENTS;
    plan.doubles = precision == DOUBLE;
    if (!hs_plan_complete(&plan))
        return hs_misuse(job, "%s", hs_error());
    hs_plan_warn(&plan);
    execution.output = &job->output;
    execution.command = job->command;
    return hs_simulate(&plan, &execution);
}

static const hs_tool tool = {
    .name = "hs-sim",
    .summary = "Simulate hard spheres, and write their trajectory with its Helfand moments.",
    .details = "The dynamics is exact and event-driven, in a periodic cube. kT is 1, and without\n"
               "--species so are diameter and mass.\n"
               "HS_SIMD=scalar, avx2 or avx512 forces an instruction set.",
    .example = "hs-sim -N 500 -n 0.471 | hs-corr -q | hs-fft | hs-polefit",
    .options = options,
    .no_input = true,
    .run = run};

int main(int argc, char **argv)
{
    /* The range of -n is that of unit spheres. That of a mixture is checked with its plan. */
    for (int k = 1; k < argc; k++)
        if (strncmp(argv[k], "--species", 9) == 0 || strncmp(argv[k], "--start", 7) == 0)
            options[DENSITY_OPTION].min = options[DENSITY_OPTION].max = 0;
    return hs_tool_main(&tool, argc, argv);
}
