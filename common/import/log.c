/* Fluxes from the thermo output in a LAMMPS log. */
#include "base/memory.h"
#include "import/rows.h"
#include "import/script.h"
#include "io/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_LINES_BETWEEN_ROWS = 20000000 };

typedef struct {
    hs_rows *rows;
    hs_task *task;
    hs_cells words, names; /* the latest line; the heading of the latest run, or a candidate */
    bool names_due, candidate, running;
    hs_script now, chosen;   /* as the log goes on, and for the rows that are kept */
    long first, last;        /* the runs asked for, or 0 */
    long run, kept, matches; /* the current run, the one kept last, and those with the columns */
    size_t start, width;     /* the first row from this file; the columns of a run being kept */
    hs_place heading;
    char prefix[HS_MOMENTS]; /* of each flux's column: c, f or v */
    char *complaint;         /* of the latest run that lacked a column */
} reading;

static void reading_free(reading *r)
{
    hs_cells_free(&r->words);
    hs_cells_free(&r->names);
    free(r->complaint);
}

bool hs_log_runs(const char *text, long *first, long *last)
{
    *first = *last = 0;
    if (!text)
        return true;
    char *end;
    *first = *last = strtol(text, &end, 10);
    if (*end == ':')
        *last = strtol(end + 1, &end, 10);
    return (!*end && *first >= 1 && *last >= *first) ||
           hs_fail("--log-run takes a number from 1, or a range such as 2:5, not '%.40s'", text);
}

static bool begin_run(reading *r, hs_place place)
{
    hs_columns *columns = &r->rows->columns;
    r->run++;
    r->width = 0;
    r->running = true;
    r->names_due = r->candidate = false;
    if (r->first && (r->run < r->first || r->run > r->last))
        return true;
    bool one_line = strncmp(r->names.cell[0], "---", 3) != 0;
    if (r->now.minimizing)
        hs_set_error("this is a minimization, not dynamics");
    else if (!one_line)
        hs_set_error("the thermo output is in the style multi or yaml; write it with "
                     "'thermo_modify line one'");
    if (r->now.minimizing || !one_line ||
        !hs_columns_find(columns, (const char *const *)r->names.cell, r->names.count)) {
        if (r->now.minimizing && r->complaint && !r->first)
            return true;
        free(r->complaint);
        r->complaint = hs_format("%s, line %ld: %s", place.file, place.line, hs_error());
        return r->complaint && (!r->first || hs_fail("%s", r->complaint));
    }
    if (r->first && r->kept &&
        (r->now.timestep != r->chosen.timestep || r->now.norm != r->chosen.norm))
        return hs_place_fail(place, "uneven time steps, or another thermo_modify norm: this run "
                                    "is not set up as the one before; narrow --log-run");
    for (size_t i = 0; i < columns->wanted; i++) {
        const char *name = r->names.cell[columns->list[i].column];
        r->prefix[columns->list[i].value] = (char)(*name && name[1] == '_' ? *name : 0);
    }
    r->width = r->names.count;
    r->heading = place;
    r->matches++;
    return true;
}

/* Warnings and the output of fixes stand between the rows. A lost row shows in the steps. */
static bool take_row(reading *r, hs_place place)
{
    const hs_columns *columns = &r->rows->columns;
    double cells[HS_MOST_SOURCES];
    for (size_t i = 0; i < columns->count; i++)
        if (r->words.count != r->width ||
            !hs_parse_number(r->words.cell[columns->list[i].column], &cells[i]))
            return true;
    if (r->kept != r->run && !r->first)
        r->rows->count = r->start;
    r->kept = r->run;
    r->chosen = r->now;
    return hs_rows_add(r->rows, cells, place);
}

/* The heading of a run follows the report of its memory. A run with 'pre no' has none, and a script
 * may print anything: there a heading is a line of names with a row of as many numbers below it. */
static bool take_line(reading *r, const char *line, hs_place place)
{
    const hs_cells *w = &r->words;
    if (w->count == 0 || hs_has_word(w, 0, "WARNING:"))
        return true;
    if ((hs_has_word(w, 0, "Loop") && hs_has_word(w, 1, "time")) || strstr(line, "LAMMPS (")) {
        hs_script_take(&r->now, w);
        r->chosen.atoms = r->width ? r->now.atoms : r->chosen.atoms;
        r->width = 0;
        r->running = r->candidate = false;
        return true;
    }
    if (r->names_due)
        return hs_cells_split(&r->names, line, ' ') && begin_run(r, place);
    r->names_due = strstr(line, "Per MPI rank memory") || strstr(line, "Memory usage per proc");
    if (r->candidate && w->count == r->names.count && hs_cells_numbers(w) == w->count &&
        !begin_run(r, (hs_place){place.file, place.line - 1}))
        return false;
    if (r->running)
        return !r->width || take_row(r, place);
    r->candidate =
        hs_script_take(&r->now, w) && hs_cells_numbers(w) == 0 &&
        (hs_has_word(w, 0, "Step") || (r->run > 0 && hs_has_word(w, 0, r->names.cell[0])));
    return !r->candidate || hs_cells_split(&r->names, line, ' ');
}

static bool read_lines(reading *r)
{
    hs_source *source = r->task->source;
    char *line;
    for (long idle = 0; idle < MOST_LINES_BETWEEN_ROWS; idle++) {
        int status = hs_source_line(source, &line, NULL);
        if (status <= 0)
            return status == 0 || hs_task_salvage(r->task, "rows");
        if (r->width && hs_source_line_cut(source) && strncmp(line, "Loop", 4) != 0)
            return hs_source_fail(source, "the last row is cut short") ||
                   hs_task_salvage(r->task, "rows");
        size_t rows = r->rows->count;
        if (!hs_cells_split(&r->words, line, ' ') ||
            !take_line(r, line, (hs_place){r->task->file, hs_source_line_number(source)}))
            return false;
        idle = r->rows->count == rows ? idle : 0;
    }
    return hs_source_fail(source, "%d lines without a row; cut the run out of the log",
                          MOST_LINES_BETWEEN_ROWS);
}

/* With norm, thermo divides an extensive compute by the number of atoms, and leaves a variable
 * as it is. What it does to a fix depends on what that averages. */
static bool settle_norm(const reading *r, size_t moment, int *form, bool *doubtful)
{
    hs_norm norm = r->chosen.norm;
    bool divides = norm == HS_NORM_YES || (norm != HS_NORM_NO && r->task->units->reduced);
    bool heat = moment >= HS_G_X;
    int given = hs_given_form(r->task->options, moment);
    char prefix = r->prefix[moment];
    *form = -1;
    if ((given != HS_TOTAL && !(heat && given < 0)) || (prefix != 'c' && prefix != 'f'))
        return true;
    if (divides && prefix == 'c' && norm != HS_NORM_UNKNOWN)
        *form = HS_PER_ATOM;
    else if (divides && given < 0)
        return hs_place_fail(r->heading,
                             "LAMMPS may have divided the heat flux by the number of atoms "
                             "(thermo_modify norm); give --heat-flux-form per-atom or total");
    else
        *doubtful |= (divides || norm == HS_NORM_UNKNOWN) && !(heat && given == HS_TOTAL);
    return true;
}

static bool settle_forms(const reading *r)
{
    int forms[HS_MOMENTS];
    bool doubtful = false;
    for (size_t m = 0; m < HS_MOMENTS; m++)
        if (!settle_norm(r, m, &forms[m], &doubtful))
            return false;
    if (doubtful)
        hs_note("%s does not show whether LAMMPS divided a flux by the number of atoms "
                "(thermo_modify norm); taking it as the total. If it did, give the form per-atom",
                r->task->file);
    return hs_rows_set_forms(r->rows, forms, r->heading);
}

bool hs_rows_read_log(hs_rows *rows, hs_task *task)
{
    HS_SCOPED(reading_free) reading r = {.rows = rows, .task = task, .start = rows->count};
    if (!hs_log_runs(task->options->log_run, &r.first, &r.last) || !read_lines(&r))
        return false;
    if (r.last > r.run)
        return hs_fail("%s has %ld runs; choose among them with --log-run", task->file, r.run);
    if (!r.kept)
        return hs_fail("%s%s", r.complaint ? r.complaint : task->file,
                       r.complaint ? "" : " has no rows of thermo output, one line to a step");
    if (!r.first && r.matches > 1)
        hs_note("%s: %ld of its %ld runs have these columns; taking only run %ld. To choose or "
                "join others, give --log-run K or K:L",
                task->file, r.matches, r.run, r.kept);
    const char *units = r.chosen.units.text;
    if (!hs_task_settle_units(task, r.heading, *units ? units : NULL, HS_LJ) || !settle_forms(&r))
        return false;
    if (r.chosen.flat)
        hs_note("%s: this run has two dimensions, but all formulas here are for three", task->file);
    double timestep = r.chosen.timestep;
    if (timestep > 0 && rows->timestep > 0 && timestep != rows->timestep)
        return hs_place_fail(r.heading, "uneven time steps: this log has another time step than "
                                        "the one before; import them apart");
    rows->timestep = timestep > 0 ? timestep : rows->timestep;
    rows->atoms = r.chosen.atoms > 0 ? r.chosen.atoms : rows->atoms;
    return true;
}
