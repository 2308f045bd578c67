/* Pressure and transport coefficients from the Helfand moments. */
#include "base/memory.h"
#include "cli/tool.h"
#include "helfand/states.h"

static int method = HS_METHOD_AUTO;
static hs_helfand_choices choices;

static const hs_option options[] = {
    {"method", .argument = "NAME", .choice = &method, .choices = hs_method_names,
     .help = "the estimator of the slopes"},
    {"onsager", .flag = &choices.onsager, .help = "add the matrix of all currents and the heat"},
    {"crystal", .flag = &choices.crystal,
     .help = "a cubic crystal, with its axes along the box's: add eta11, eta12 and eta44"},
    {"curve", .flag = &choices.curve, .help = "write variance and running slope against the lag"},
    {"first-lag", .argument = "T", .number = &choices.first_lag, .dimension = HS_TIME,
     .help = "take the slope from this lag on, such as 2ps, instead of finding its limit"},
    {"last-lag", .argument = "T", .number = &choices.last_lag, .dimension = HS_TIME,
     .help = "and up to this one (default: twice the first lag)"},
    {"interval", .argument = "T", .number = &choices.interval, .dimension = HS_TIME,
     .help = "length of a trajectory of the paper's method (default: 400 frames)"},
    {0}};

static bool run(hs_job *job)
{
    choices.method = (hs_method)method;
    if (choices.last_lag > 0 && !(choices.first_lag > 0 && choices.first_lag < choices.last_lag))
        return hs_misuse(job, "--last-lag needs a smaller --first-lag");
    if (method == HS_METHOD_PAPER && (choices.curve || choices.first_lag > 0))
        return hs_misuse(job, "--method paper has no window and no --curve; it takes --interval");
    if (method == HS_METHOD_SPECTRUM && choices.first_lag > 0)
        return hs_misuse(job, "--method spectrum has no window; leave it out to give --first-lag");
    if (choices.onsager && (method == HS_METHOD_PAPER || choices.curve))
        return hs_misuse(job, "--onsager does not go with --curve or --method paper");
    HS_SCOPED(hs_result_free) hs_result result = {0};
    hs_reader *reader = hs_job_input(job);
    return reader && hs_helfand(reader, &choices, &result) &&
           hs_result_write(&result, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-helfand",
    .summary = "Pressure, viscosities, conductivities and diffusion from Helfand moments.",
    .details = "Reads trajectories, or its own results to analyse them again. One row a state:\n"
               "density particles kT p eta zeta eta_l kappa D D_infinite status, then X_status\n"
               "for each. A mixture adds D_NAME, D_MS, sigma and sigma_NE.",
    .example = "hs-sim -n 0.5 --time 2000 | hs-helfand",
    .options = options,
    .run = run};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
