/* Pressure and transport coefficients from the Helfand moments. */
#include "base/memory.h"
#include "cli/tool.h"
#include "helfand/states.h"

enum { PLATEAU, PAPER };
static const char *const methods[] = {"plateau", "paper", NULL};
static int method = PLATEAU;
static hs_helfand_choices choices;

static const hs_option options[] = {
    {"method", .argument = "NAME", .choice = &method, .choices = methods,
     .help = "the estimator of the slopes"},
    {"curve", .flag = &choices.curve, .help = "write variance and running slope against the lag"},
    {"first-lag", .argument = "T", .number = &choices.first_lag,
     .help = "start the window here, instead of finding the plateau"},
    {"last-lag", .argument = "T", .number = &choices.last_lag,
     .help = "and end it here (default: twice the first lag)"},
    {"interval", .argument = "T", .number = &choices.interval,
     .help = "length of a trajectory of the paper's method (default: 400 frames)"},
    {0}};

static bool run(hs_job *job)
{
    choices.paper = method == PAPER;
    if (choices.last_lag == 0)
        choices.last_lag = 2 * choices.first_lag;
    if (choices.last_lag > 0 && !(choices.first_lag > 0 && choices.first_lag < choices.last_lag))
        return hs_misuse(job, "--last-lag needs a smaller --first-lag");
    if (choices.paper && (choices.curve || choices.last_lag > 0))
        return hs_misuse(job, "--method paper has no window and no --curve; it takes --interval");
    HS_SCOPED(hs_result_free) hs_result result = {0};
    hs_reader *reader = hs_job_input(job);
    return reader && hs_helfand(reader, &choices, &result) &&
           hs_result_write(&result, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-helfand",
    .summary = "Pressure, viscosities, heat conductivity and diffusion from Helfand moments.",
    .details = "Reads trajectories, or its own results to analyse them again. One row a state:\n"
               "density particles kT p eta zeta eta_l kappa D D_infinite status.",
    .example = "hs-sim -n 0.5 --time 2000 | hs-helfand",
    .options = options,
    .run = run};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
