#include "base/memory.h"
#include "cli/tool.h"
#include "corr/collective.h"
#include "corr/shells.h"

#include <math.h>

static bool collective;
static long shells = 10;
static double max_lag = NAN;

static const hs_option options[] = {
    {"collective", 'q', .flag = &collective, .help = "F, Cl and Ct against q and t"},
    {"shells", .argument = "K", .integer = &shells, .min = 1, .max = HS_MAX_SHELLS,
     .help = "with -q, the number of shells of wave vectors"},
    {"max-lag", .argument = "T", .number = &max_lag,
     .help = "the longest time lag (default: from the data)"},
    {0}};

static bool run(hs_job *job)
{
    if (!collective)
        return hs_misuse(job, "give -q");
    hs_reader *reader = hs_job_input(job);
    HS_SCOPED(hs_result_free) hs_result result = {0};
    return reader &&
           hs_collective_correlations(reader, &(hs_collective_options){(size_t)shells, max_lag},
                                      &result) &&
           hs_result_write(&result, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-corr",
    .summary = "Correlation functions of a trajectory.",
    .example = "hs-sim | hs-corr -q | hs-fft | hs-polefit",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
