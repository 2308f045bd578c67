#include "base/memory.h"
#include "cli/tool.h"
#include "memory/coefficients.h"

#include <math.h>

static hs_memory_options chosen = {.lag = NAN};

static const hs_option options[] = {
    {"curve", .flag = &chosen.curve, .help = "write the coefficients against frequency"},
    {"lag", .argument = "T", .number = &chosen.lag, .dimension = HS_TIME,
     .help = "end the memory near this time (default: where it has died out)"},
    {"density", 'n', "DENSITY", .key = "density", .help = "if the input does not say it"},
    {0}};

static bool analyse(hs_job *job, const hs_result *spectrum)
{
    HS_SCOPED(hs_result_free) hs_result result = {0};
    return hs_memory_coefficients(spectrum, chosen, &result) &&
           hs_result_write(&result, job->command, &job->output);
}

static bool run(hs_job *job)
{
    return hs_job_each_result(job, "spectrum", analyse);
}

static const hs_tool tool = {
    .name = "hs-memory",
    .summary = "Viscosities and heat conductivity at zero frequency, one row a q.",
    .details = "Reads the spectra of hs-fft. Writes q eta eta_l kappa status, with errors.\n"
               "Without the energy mode of hs-corr -q --energy, it gives eta alone.",
    .example = "hs-sim -n 0.884 | hs-corr -q --energy | hs-fft | hs-memory | hs-extrap",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
