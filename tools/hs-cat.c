#include "base/memory.h"
#include "cli/tool.h"
#include "export/export.h"
#include "result/display.h"
#include "stream/copy.h"

#include <unistd.h>

static bool header, salvage, pretty, list;
static int format = -1;

static const char *const formats[] = {[HS_TO_XYZ] = "xyz", [HS_TO_LAMMPS] = "lammps", NULL};

static const hs_option options[] = {
    {"header", .flag = &header, .help = "print the header alone, and check the rest"},
    {"salvage", .flag = &salvage, .help = "keep the whole records of a cut or damaged stream"},
    {"pretty", .flag = &pretty, .help = "show results as on a terminal: aligned and rounded"},
    {"list", .flag = &list, .help = "the same, one quantity a line, with its unit and status"},
    {"to", .argument = "FORMAT", .choice = &format, .choices = formats,
     .help = "write a trajectory for other programs"},
    {0}};

static bool show_results(hs_reader *reader, const hs_output *output)
{
    for (;;) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        int got = hs_result_read(reader, NULL, &result);
        if (got <= 0 || !(list ? hs_result_display_list : hs_result_display)(&result, output))
            return got == 0;
    }
}

static bool result_to_terminal(hs_reader *reader, const hs_output *output)
{
    const hs_header *first = hs_reader_header(reader);
    return isatty(output->fd) && !output->text && !output->binary && !output->gzip && !salvage &&
           !hs_header_is(first, "kind", "trajectory") && !hs_header_is(first, "kind", "checkpoint");
}

static bool run(hs_job *job)
{
    if (header + salvage + pretty + list + (format >= 0) > 1)
        return hs_misuse(job, "give one of --header, --salvage, --pretty, --list and --to");
    if (format >= 0 && job->output.binary)
        return hs_misuse(job, "--to writes text; leave --binary out");
    hs_reader *reader = hs_job_input(job);
    if (!reader || hs_reader_next(reader) < 0)
        return false;
    hs_reader_again(reader);
    if (format >= 0)
        return hs_export(reader, (hs_export_format)format, &job->output);
    if (header)
        return hs_print_headers(reader, &job->output);
    if (pretty || list || result_to_terminal(reader, &job->output))
        return show_results(reader, &job->output);
    return hs_copy_streams(reader, &job->output, salvage);
}

static const hs_tool tool = {
    .name = "hs-cat",
    .summary = "Convert, inspect and check streams.",
    .details = "It exits with 1 unless every stream is whole.",
    .example = "hs-sim --time 1 | hs-cat --text | less",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
