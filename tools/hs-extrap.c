#include "base/memory.h"
#include "cli/tool.h"
#include "extrap/limits.h"

#include <math.h>
#include <sys/stat.h>

static const char *const methods[] = {"average", "paper", NULL};
static int method = HS_LIMITS_BY_AVERAGE;
static const char *compare, *thermo;
static double most_q = NAN, given[3] = {NAN, NAN, NAN};

static const hs_option options[] = {
    {"method", .argument = "NAME", .choice = &method, .choices = methods, .help = "the estimator"},
    {"max-q", .argument = "Q", .number = &most_q,
     .help = "leave out larger q (default: from the data)"},
    {"compare", .argument = "FILE", .text = &compare, .unrecorded = true,
     .help = "set this result of hs-helfand beside the limits"},
    {"thermo", .argument = "FILE", .text = &thermo, .unrecorded = true,
     .help = "for that, a table with c_s, c_p and gamma (default: those of hard spheres)"},
    {"c-s", .number = &given[HS_O_C_S], .help = "or the adiabatic speed of sound"},
    {"c-p", .number = &given[HS_O_C_P], .help = "the heat capacity at constant pressure, per mass"},
    {"gamma", .number = &given[HS_O_GAMMA], .min = 1,
     .help = "and the ratio of the heat capacities"},
    {0}};

static bool read_tables(hs_result_list *tables)
{
    return (!thermo || hs_other_tables_read(tables, thermo)) &&
           hs_other_tables_read(tables, compare);
}

static bool run(hs_job *job)
{
    if (!compare && (thermo || given[0] > 0 || given[1] > 0 || given[2] > 0))
        return hs_misuse(job, "--thermo, --c-s, --c-p and --gamma serve --compare; give that too");
    /* Where one run feeds both routes, a named pipe must be opened before the poles can come, and
     * a file is whole only after them. */
    struct stat file;
    bool early = compare && stat(compare, &file) == 0 && S_ISFIFO(file.st_mode);
    hs_reader *reader = hs_job_input(job);
    HS_SCOPED(hs_result_list_free) hs_result_list tables = {0};
    HS_SCOPED(hs_boxes_free) hs_boxes boxes = {0};
    if (!reader || (early && !read_tables(&tables)) || !hs_boxes_read(&boxes, reader))
        return false;
    if (compare && boxes.structure)
        return hs_misuse(job, "--compare is for poles; set S0 beside that of hs-eos instead");
    hs_measure other[HS_LIMITS];
    if (compare &&
        !((early || read_tables(&tables)) && hs_other_route(&tables, given, &boxes.header, other)))
        return false;
    for (size_t i = 0; i < tables.count; i++)
        if (!hs_header_add_commands(&boxes.header, &tables.results[i].header))
            return false;
    HS_SCOPED(hs_result_free) hs_result limits = {0};
    return hs_find_limits(&boxes, (hs_limit_method)method, fmin(most_q, INFINITY),
                          compare ? other : NULL, &limits) &&
           hs_result_write(&limits, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-extrap",
    .summary = "The limits at q = 0 of the poles, or of S(q), from one box or several.",
    .details =
        "Writes quantity value value_err status stat_err; with --compare, helfand and z too.",
    .example = "hs-sim | hs-corr -q | hs-fft | hs-polefit | hs-extrap",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
