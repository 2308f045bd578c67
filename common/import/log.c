/* Fluxes from the thermo output in a LAMMPS log. The commands that it echoes give the units, the
 * time step, and whether extensive columns were divided by the number of atoms. */
#include "base/memory.h"
#include "import/rows.h"
#include "io/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_LINES_BETWEEN_ROWS = 20000000 };

typedef enum { NORM_UNKNOWN, NORM_DEFAULT, NORM_YES, NORM_NO } norm;

typedef struct {
    hs_word units;
    double timestep, atoms;
    norm norm;
} settings;

typedef struct {
    hs_rows *rows;
    hs_task *task;
    hs_cells words;
    settings now, chosen;    /* as the log goes on, and for the rows that are kept */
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

static bool has(const hs_cells *words, size_t index, const char *word)
{
    return index < words->count && strcmp(words->cell[index], word) == 0;
}

static void take_positive(const hs_cells *words, size_t index, double *value)
{
    double number;
    if (index < words->count && hs_parse_number(words->cell[index], &number) && number > 0)
        *value = number;
}

/* A command with a variable in it is echoed again with the value. */
static void take_setting(settings *s, const hs_cells *w)
{
    static const double usual_timestep[HS_UNIT_SYSTEMS] = {0.005, 1, 0.001, 1e-8};
    bool command = has(w, 0, "units") && w->count > 1, report = has(w, 0, "Unit") && w->count == 4;
    if ((command || report) && *w->cell[command ? 1 : 3] != '$' &&
        hs_word_set(&s->units, w->cell[command ? 1 : 3]) && command) {
        int system = hs_units_find(s->units.text);
        s->timestep = system < 0 ? 0 : usual_timestep[system];
    }
    if (has(w, 0, "read_restart"))
        s->timestep = 0;
    if (has(w, 0, "timestep"))
        take_positive(w, 1, &s->timestep);
    if (has(w, 0, "Time") && has(w, 1, "step"))
        take_positive(w, 3, &s->timestep);
    if (has(w, 0, "thermo_style"))
        s->norm = NORM_DEFAULT;
    for (size_t i = 1; has(w, 0, "thermo_modify") && i < w->count && *w->cell[i] != '#'; i++)
        if (has(w, i, "norm"))
            s->norm = has(w, i + 1, "no") || has(w, i + 1, "off") || has(w, i + 1, "false")
                          ? NORM_NO
                          : NORM_YES;
    if (has(w, 0, "Loop") && has(w, 12, "atoms"))
        take_positive(w, 11, &s->atoms);
}

static bool begin_run(reading *r, hs_place place)
{
    hs_columns *columns = &r->rows->columns;
    r->run++;
    r->width = 0;
    if (r->first && (r->run < r->first || r->run > r->last))
        return true;
    bool one_line = strncmp(r->words.cell[0], "---", 3) != 0;
    if (!one_line)
        hs_set_error("the thermo output is in the style multi or yaml; write it with "
                     "'thermo_modify line one'");
    if (!one_line ||
        !hs_columns_find(columns, (const char *const *)r->words.cell, r->words.count)) {
        free(r->complaint);
        r->complaint = hs_format("%s, line %ld: %s", place.file, place.line, hs_error());
        return r->complaint && (!r->first || hs_fail("%s", r->complaint));
    }
    if (r->first && r->kept &&
        (r->now.timestep != r->chosen.timestep || r->now.norm != r->chosen.norm))
        return hs_place_fail(place, "uneven time steps, or another thermo_modify norm: this run "
                                    "is not set up as the one before; narrow --log-run");
    for (size_t i = 0; i < columns->wanted; i++) {
        const char *name = r->words.cell[columns->list[i].column];
        r->prefix[columns->list[i].value] = (char)(*name && name[1] == '_' ? *name : 0);
    }
    r->width = r->words.count;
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

static bool read_lines(reading *r)
{
    hs_source *source = r->task->source;
    bool names_due = false;
    char *line;
    for (long idle = 0; idle < MOST_LINES_BETWEEN_ROWS; idle++) {
        int status = hs_source_line(source, &line, NULL);
        if (status <= 0)
            return status == 0 || hs_task_salvage(r->task, "rows");
        if (r->width && hs_source_line_cut(source) && strncmp(line, "Loop", 4) != 0)
            return hs_source_fail(source, "the last row is cut short") ||
                   hs_task_salvage(r->task, "rows");
        if (!hs_cells_split(&r->words, line, ' '))
            return false;
        const hs_cells *w = &r->words;
        hs_place place = {r->task->file, hs_source_line_number(source)};
        size_t rows = r->rows->count;
        take_setting(&r->now, w);
        if (has(w, 0, "Loop") || has(w, 0, "LAMMPS")) {
            r->chosen.atoms = r->width ? r->now.atoms : r->chosen.atoms;
            r->width = 0;
        } else if (w->count > 0 && (names_due || has(w, 0, "Step")) && !has(w, 0, "WARNING:")) {
            names_due = false;
            if (!begin_run(r, place))
                return false;
        } else if (r->width && !take_row(r, place)) {
            return false;
        }
        names_due |= strstr(line, "Per MPI rank memory") || strstr(line, "Memory usage per proc");
        idle = r->rows->count == rows ? idle : 0;
    }
    return hs_source_fail(source, "%d lines without a row; cut the run out of the log",
                          MOST_LINES_BETWEEN_ROWS);
}

/* With norm, thermo divides an extensive compute by the number of atoms, and leaves a variable
 * as it is. What it does to a fix depends on what that averages. */
static bool settle_norm(const reading *r, hs_moment moment, int form)
{
    const settings *s = &r->chosen;
    bool reduced = r->task->units->reduced;
    bool divides = s->norm == NORM_YES || (s->norm != NORM_NO && reduced);
    char prefix = r->prefix[moment];
    if (form >= 0 || !divides || (prefix != 'c' && prefix != 'f'))
        return true;
    if (prefix == 'f' || s->norm == NORM_UNKNOWN)
        return hs_place_fail(r->heading,
                             "LAMMPS may have divided the heat flux by the number of atoms "
                             "(thermo_modify norm); give --heat-flux-form per-atom or total");
    r->rows->per_atom[moment] = true;
    return true;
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
    if (!hs_task_settle_units(task, r.heading, *units ? units : NULL, HS_LJ))
        return false;
    bool per_atom = rows->per_atom[HS_G_X];
    memset(rows->per_atom, 0, sizeof rows->per_atom);
    for (hs_moment m = HS_G_X; m < HS_MOMENTS; m++)
        if (!settle_norm(&r, m, task->options->heat_flux_form))
            return false;
    double timestep = r.chosen.timestep;
    if (r.start > 0 && (per_atom != rows->per_atom[HS_G_X] ||
                        (timestep > 0 && rows->timestep > 0 && timestep != rows->timestep)))
        return hs_place_fail(r.heading, "uneven time steps, or another thermo_modify norm: this "
                                        "log is not set up as the one before; import them apart");
    rows->timestep = timestep > 0 ? timestep : rows->timestep;
    rows->atoms = r.chosen.atoms > 0 ? r.chosen.atoms : rows->atoms;
    return true;
}
