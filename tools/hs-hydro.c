/* The correlations that linear hydrodynamics predicts. */
#include "base/memory.h"
#include "cli/piped.h"
#include "cli/range.h"
#include "cli/tool.h"
#include "prediction/predict.h"

#include <math.h>

enum { EXACT, SMALL_Q };
static const char *const forms[] = {"exact", "small-q", NULL};
static int form = EXACT;
static long particles, shells = 10;
static const char *wave_numbers;
static double given[HS_PROPERTIES] = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
static hs_prediction prediction;

static const hs_option options[] = {
    {"density", 'n', "DENSITY", .number = &given[HS_P_DENSITY],
     .help = "the state, which also picks a row of the files named (default: that of the input, or "
             "0.471)"},
    {"particles", 'N', "N", .integer = &particles, .min = 2,
     .help = "size of the box (default: that of the input, or the first of 500, 4000, ... that is "
             "hydrodynamic)"},
    {"eta", .number = &given[HS_P_ETA], .dimension = HS_VISCOSITY, .help = "shear viscosity"},
    {"zeta", .number = &given[HS_P_ZETA], .dimension = HS_VISCOSITY, .max = INFINITY,
     .help = "bulk viscosity"},
    {"kappa", .number = &given[HS_P_KAPPA], .dimension = HS_CONDUCTIVITY,
     .help = "heat conductivity"},
    {"c-s", .number = &given[HS_P_C_S], .dimension = HS_SPEED, .help = "adiabatic speed of sound"},
    {"c-p", .number = &given[HS_P_C_P], .help = "heat capacity at constant pressure, per mass"},
    {"gamma", .number = &given[HS_P_GAMMA], .min = 1, .help = "ratio of the heat capacities"},
    {"form", .argument = "NAME", .choice = &form, .choices = forms, .help = "the solution"},
    {"shells", .argument = "K", .integer = &shells, .min = 1, .max = 1000,
     .help = "shells of wave vectors"},
    {"q", .argument = "LIST", .text = &wave_numbers,
     .help = "wave numbers instead, such as 0.3 or 0.1:0.5:0.1"},
    {"dt", .argument = "T", .number = &prediction.dt, .dimension = HS_TIME,
     .help = "time between rows (default: resolves the fastest mode)"},
    {"max-lag", .argument = "T", .number = &prediction.max_lag, .dimension = HS_TIME,
     .help = "the last time (default: outlasts the slowest mode)"},
    {0}};

static bool run(hs_job *job)
{
    HS_SCOPED(hs_range_free) hs_range q = {0};
    if (wave_numbers && !hs_range_parse(&q, "q", wave_numbers, 1e-30, 1e30))
        return hs_misuse(job, "%s", hs_error());
    for (size_t i = 1; i < q.count; i++)
        if (q.values[i] <= q.values[i - 1])
            return hs_misuse(job, "the values of --q must rise");
    prediction.q = q.values;
    prediction.count = q.values ? q.count : (size_t)shells;
    prediction.small_q = form == SMALL_Q;
    given[HS_P_PARTICLES] = particles ? (double)particles : NAN;

    bool fed = job->file_count || (isnan(given[HS_P_DENSITY]) && hs_input_is_piped());
    if (!fed && job->overrides.count)
        return hs_misuse(job, "--set changes the header of an input, and there is none");
    if (!fed && job->physical)
        return hs_misuse(job, "--%s has a unit, and hard spheres have none; give a bare number",
                         job->physical);
    hs_reader *reader = fed ? hs_job_input(job) : NULL;
    HS_SCOPED(hs_medium_free) hs_medium medium = {0};
    HS_SCOPED(hs_result_free) hs_result result = {0};
    return (reader || !fed) && hs_medium_find(given, reader, &medium) &&
           hs_hydro_predict(&medium, &prediction, &result) &&
           hs_result_write(&result, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-hydro",
    .summary = "The correlations of density and currents that linear hydrodynamics predicts.",
    .details = "Coefficients come from the options, then from results of hs-helfand and hs-eos in\n"
               "the input, then from the theory of hard spheres. With --density, standard input\n"
               "is read only if it is named, as -. Columns, as from hs-corr -q --energy:\n"
               "q t F Cl Ct Fm Fe Fme Clm Cle.",
    .example = "hs-sim | hs-helfand | hs-hydro | hs-fft",
    .options = options,
    .run = run};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
