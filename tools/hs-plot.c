#include "base/memory.h"
#include "cli/range.h"
#include "cli/tool.h"
#include "plot/compose.h"
#include "plot/gnuplot.h"

#include <math.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static hs_request request;
static hs_page page;
static const char *path, *q_list, *x_range, *y_range;
static long shells, columns;
static bool script_alone;

static const hs_option options[] = {
    {"output", 'o', "FILE", "write FILE.png, .svg or .pdf (default: draw in the terminal)",
     .text = &path},
    {"x", .argument = "COLUMN", .help = "the horizontal axis", .text = &request.x},
    {"y", .argument = "NAMES", .help = "the columns or panels to draw, with commas between",
     .text = &request.y},
    {"shells", .argument = "K", .integer = &shells, .min = 1, .max = HS_MAX_LEGEND,
     .help = "draw the K smallest q (default: 4; of a fit, 1)"},
    {"q", .argument = "LIST", .help = "draw the shells nearest to these q instead, as in 3,5/nm",
     .text = &q_list},
    {"split", .flag = &request.split, .help = "give each density its own panels"},
    {"labels", .argument = "NAMES", .help = "of the inputs in the legend, with commas between",
     .text = &request.labels},
    {"title", .argument = "TEXT", .help = "a line above the figure", .text = &page.title},
    {"x-range", .argument = "FROM:TO",
     .help = "of every panel, as in 1ps:5ps; one end may be left out", .text = &x_range},
    {"y-range", .argument = "FROM:TO", .help = "likewise", .text = &y_range},
    {"log-x", .flag = &page.bounds[0].log, .help = "a logarithmic horizontal axis"},
    {"log-y", .flag = &page.bounds[1].log, .help = "a logarithmic vertical axis"},
    {"columns", .argument = "K", .integer = &columns, .min = 1, .max = HS_MAX_PANELS,
     .help = "panels side by side in a file (default: from their number)"},
    {"script", .flag = &script_alone,
     .help = "print the gnuplot script, data included, and draw nothing"},
    {0}};

static size_t terminal_width(void)
{
    struct winsize size;
    bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? HS_MIN(HS_MAX(size.ws_col, 40), 132) : 80;
}

/* A unit at the end holds for the whole list. */
static bool read_q(hs_range *q)
{
    size_t length = strcspn(q_list, "/");
    HS_AUTO char *numbers = hs_format("%.*s", (int)length, q_list);
    hs_unit unit = hs_unit_parse(q_list + length, strlen(q_list + length));
    request.q_in_si = q_list[length];
    if (request.q_in_si && !hs_unit_is(unit, (hs_dimension){.length = -1}))
        return hs_fail("--q takes a unit such as /nm, not '%s'", q_list + length);
    if (!numbers || !hs_range_parse(q, "--q", numbers, 0, INFINITY))
        return false;
    for (size_t k = 0; request.q_in_si && k < q->count; k++)
        q->values[k] *= unit.size;
    return true;
}

static bool read_options(hs_range *q)
{
    if (q_list && shells)
        return hs_fail("give --shells or --q, not both");
    if (q_list && !read_q(q))
        return false;
    request.q = q->values;
    request.q_count = q->count;
    request.shells = shells;
    request.ascii = !path;
    page.columns = columns;
    page.characters = terminal_width();
    return hs_picture_format_of(path, &page.format) &&
           hs_bounds_parse(&page.bounds[0], "--x-range", x_range) &&
           hs_bounds_parse(&page.bounds[1], "--y-range", y_range);
}

static bool run(hs_job *job)
{
    HS_SCOPED(hs_range_free) hs_range q = {0};
    if (!read_options(&q))
        return hs_misuse(job, "%s", hs_error());
    HS_SCOPED(hs_inputs_free) hs_inputs inputs = {0};
    HS_SCOPED(hs_figure_free) hs_figure figure = {0};
    if (!hs_job_has_input(job) || !(script_alone || hs_gnuplot_check(path)) || !hs_job_input(job) ||
        !hs_inputs_read(job->reader, &inputs) || !hs_compose(&inputs, &request, &figure))
        return false;
    if (!script_alone)
        return hs_gnuplot_draw(&figure, &page, path);
    HS_SCOPED(hs_sink_close) hs_sink *sink = hs_sink_open(job->output.fd, job->output.name, false);
    return sink && hs_script_write(sink, &figure, &page);
}

static const hs_tool tool = {
    .name = "hs-plot",
    .summary = "Draw any result, or a plain table, with gnuplot.",
    .details = "The kind of result chooses the panels. Several inputs overlay: theory as lines,\n"
               "and data as points with their errors.",
    .example = "hs-sim | hs-corr -q | hs-fft | hs-polefit | hs-plot -o poles.png",
    .options = options,
    .no_stream = true,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
