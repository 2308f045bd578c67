/* Pools the results of independent jobs. */
#include "base/memory.h"
#include "cli/tool.h"
#include "merge/merge.h"

static bool run(hs_job *job)
{
    HS_SCOPED(hs_result_free) hs_result merged = {0};
    hs_reader *reader = hs_job_input(job);
    return reader && hs_merge(reader, &merged) &&
           hs_result_write(&merged, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-merge",
    .summary = "Pool results of hs-corr or hs-helfand from independent jobs, or pieces of one.",
    .details =
        "The output is what one analysis of all the runs would give, and can be merged again.\n"
        "Different states or grids, and a run that comes twice, are refused.",
    .example = "hs-merge job-*.tsv | hs-fft | hs-polefit",
    .run = run};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
