#include "base/memory.h"
#include "cli/tool.h"
#include "crystal/limits.h"
#include "extrap/report.h"
#include "extrap/size.h"
#include "extrap/zero_frequency.h"
#include "mixture/limits.h"

#include <math.h>
#include <sys/stat.h>

static const char *const methods[] = {"average", "paper", NULL};
static int method = HS_LIMITS_BY_AVERAGE;
static bool size;
static const char *compare, *thermo;
static double most_q = NAN, given[3] = {NAN, NAN, NAN};

static const hs_option options[] = {
    {"size", .flag = &size, .help = "take results of hs-helfand to an infinite box"},
    {"method", .argument = "NAME", .choice = &method, .choices = methods, .help = "the estimator"},
    {"max-q", .argument = "Q", .number = &most_q, .dimension = HS_WAVE_NUMBER,
     .help = "leave out larger q (default: from the data)"},
    {"compare", .argument = "FILE", .text = &compare, .unrecorded = true,
     .help = "set this result of hs-helfand beside the limits"},
    {"thermo", .argument = "FILE", .text = &thermo, .unrecorded = true,
     .help = "for that, a table with c_s, c_p and gamma (default: those of hard spheres)"},
    {"c-s", .number = &given[HS_O_C_S], .dimension = HS_SPEED,
     .help = "or the adiabatic speed of sound"},
    {"c-p", .number = &given[HS_O_C_P], .help = "the heat capacity at constant pressure, per mass"},
    {"gamma", .number = &given[HS_O_GAMMA], .min = 1,
     .help = "and the ratio of the heat capacities"},
    {0}};

static bool read_tables(const hs_job *job, hs_result_list *tables)
{
    return (!thermo || hs_other_tables_read(tables, thermo, &job->overrides)) &&
           hs_other_tables_read(tables, compare, &job->overrides);
}

static bool write_limits(hs_job *job, const hs_limit_rows *rows, const hs_boxes *boxes)
{
    HS_SCOPED(hs_result_free) hs_result limits = {0};
    return hs_limits_report(rows, boxes, compare, &limits) &&
           (boxes->kind != HS_BOXES_PHONONS || hs_label_moduli(&limits.table)) &&
           (method != HS_LIMITS_BY_PAPER || hs_header_set(&limits.header, "method", "paper")) &&
           hs_result_write(&limits, job->command, &job->output);
}

static bool to_infinite_box(hs_job *job)
{
    if (compare || method != HS_LIMITS_BY_AVERAGE || most_q > 0)
        return hs_misuse(job, "--size takes no --compare, --method or --max-q; its result can be "
                              "named after --compare");
    hs_reader *reader = hs_job_input(job);
    HS_SCOPED(hs_boxes_free) hs_boxes boxes = {0};
    HS_SCOPED(hs_limit_rows_free) hs_limit_rows rows = {0};
    return reader && hs_boxes_read(&boxes, NULL, reader) && hs_add_size_limits(&boxes, &rows) &&
           write_limits(job, &rows, &boxes);
}

static bool to_zero_q(hs_job *job)
{
    /* Where one run feeds both routes, a named pipe must be opened before the poles can come, and
     * a file is whole only after them. */
    struct stat file;
    bool early = compare && stat(compare, &file) == 0 && S_ISFIFO(file.st_mode);
    hs_reader *reader = hs_job_input(job);
    HS_SCOPED(hs_result_list_free) hs_result_list tables = {0};
    HS_SCOPED(hs_boxes_free) hs_boxes boxes = {0}, memory = {0};
    if (!reader || (early && !read_tables(job, &tables)) || !hs_boxes_read(&boxes, &memory, reader))
        return false;
    hs_boxes *first = boxes.count ? &boxes : &memory;
    if (compare && first->kind == HS_BOXES_STRUCTURE)
        return hs_misuse(job, "--compare is for poles; set S0 beside that of hs-eos instead");
    bool crystal = boxes.kind == HS_BOXES_PHONONS;
    hs_comparison other;
    if (compare &&
        !((early || read_tables(job, &tables)) &&
          hs_other_route(&tables, given, boxes.count && !crystal, &first->header, &other)))
        return false;
    hs_limit_study study = {&boxes, (hs_limit_method)method, fmin(most_q, INFINITY),
                            compare ? &other : NULL};
    HS_SCOPED(hs_limit_rows_free) hs_limit_rows rows = {0};
    if (crystal ? !hs_add_crystal_limits(&study, &boxes, &rows)
                : boxes.count && !(hs_add_limits(&study, &rows) &&
                                   hs_add_mixture_limits(&study, &boxes, &rows)))
        return false;
    study.boxes = &memory;
    return (!memory.count || hs_add_memory_limits(&study, &rows)) &&
           write_limits(job, &rows, first);
}

static bool run(hs_job *job)
{
    if (!compare && (thermo || given[0] > 0 || given[1] > 0 || given[2] > 0))
        return hs_misuse(job, "--thermo, --c-s, --c-p and --gamma serve --compare; give that too");
    return size ? to_infinite_box(job) : to_zero_q(job);
}

static const hs_tool tool = {
    .name = "hs-extrap",
    .summary = "Limits at q = 0, from one box or several; or in an infinite box.",
    .details =
        "Reads hs-polefit, hs-memory or hs-corr --static; with --size, hs-helfand.\n"
        "Writes quantity value value_err status stat_err; with --compare, helfand and z too.",
    .example = "hs-sim | hs-corr -q --energy | hs-fft | hs-memory | hs-extrap",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
