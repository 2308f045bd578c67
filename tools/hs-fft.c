#include "base/memory.h"
#include "cli/tool.h"
#include "spectrum/spectrum.h"
#include "spectrum/sums.h"

static int window = HS_NO_WINDOW;
static bool sums_alone;

static const hs_option options[] = {
    {"window", .argument = "NAME", .choice = &window, .choices = hs_window_names,
     .help = "the lag window"},
    {"sums", .flag = &sums_alone, .help = "write the sum rules at each q, not the spectra"},
    {0}};

static bool transform(hs_job *job, const hs_result *correlation)
{
    HS_SCOPED(hs_result_free) hs_result spectrum = {0};
    const hs_table *sums;
    if (!hs_spectra(correlation, (hs_window)window, &spectrum) ||
        !(sums = hs_check_sums(correlation, &spectrum)))
        return false;
    if (!sums_alone)
        return hs_result_write(&spectrum, job->command, &job->output);
    return hs_result_write_annex(&spectrum, sums, "sum-rules", job->command, &job->output);
}

static bool run(hs_job *job)
{
    return hs_job_each_result(job, "correlation", transform);
}

static const hs_tool tool = {
    .name = "hs-fft",
    .summary = "Spectra of the collective correlations, with the sum rules checked.",
    .details = "Reads the columns q t F Cl Ct. Writes q omega S Jl Jt, with errors.",
    .example = "hs-sim | hs-corr -q | hs-fft | hs-polefit",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
