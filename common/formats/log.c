/* The thermo output in a LAMMPS log: a section for each run. */
#include "base/memory.h"
#include "formats/keywords.h"
#include "io/number.h"

#include <string.h>

enum { MOST_LINES_BETWEEN_ROWS = 20000000 };

typedef struct {
    hs_listing listing;
    hs_script script;
    hs_cells words, names; /* the latest line; the heading of the latest run */
    hs_cells candidate;    /* a line that may be the next heading */
    double values[HS_MAX_COLUMNS + 1];
    double step;       /* of the latest row */
    size_t rows;       /* of the run */
    long heading_line; /* of the candidate, once it is known to be one */
    bool names_due, possible, running, row_waits;
} reading;

static void release(hs_listing *listing)
{
    reading *r = (reading *)listing;
    hs_script_free(&r->script);
    hs_cells_free(&r->words);
    hs_cells_free(&r->names);
    hs_cells_free(&r->candidate);
}

static hs_read begin_run(reading *r)
{
    hs_listing *listing = &r->listing;
    hs_cells old = r->names;
    r->names = r->candidate;
    r->candidate = old;
    listing->place.line = r->heading_line;
    r->heading_line = 0;
    r->rows = 0;
    r->running = true;
    r->names_due = r->possible = false;
    r->script.facts.paced = 0;
    listing->facts = hs_script_facts(&r->script);
    listing->minimization = r->script.minimizing;
    listing->refusal = listing->minimization ? "this is a minimization, not dynamics"
                       : strncmp(r->names.cell[0], "---", 3) == 0
                           ? "the thermo output is in the style multi or yaml; write it with "
                             "'thermo_modify line one'"
                       : r->names.count > HS_MAX_COLUMNS ? "the thermo output has too many columns"
                                                         : NULL;
    listing->width = 0;
    for (size_t i = 0; !listing->refusal && i < r->names.count; i++)
        if (!hs_listing_label(listing, r->names.cell[i], ""))
            return HS_READ_BAD;
    return hs_keywords_of_thermo(listing, &r->script) ? HS_READ_HEADING : HS_READ_BAD;
}

/* Warnings and the output of fixes stand between the rows. A lost row shows in the steps. */
static bool is_row(reading *r)
{
    bool ok = r->words.count == r->listing.width;
    for (size_t i = 0; ok && i < r->words.count; i++)
        ok = hs_parse_number(r->words.cell[i], &r->values[i]);
    r->listing.place.line = hs_source_line_number(r->listing.source);
    if (ok && hs_has_word(&r->names, 0, "Step")) {
        /* A run that was killed went on for up to one more interval. */
        hs_facts *facts = &r->listing.facts;
        facts->first_step = r->rows++ ? facts->first_step : (r->step = r->values[0]);
        facts->last_step = 2 * r->values[0] - r->step;
        r->step = r->values[0];
    }
    return ok;
}

/* The reports after a run are about that run. */
static bool take_outside(reading *r, const char *line)
{
    const hs_cells *w = &r->words;
    int taken = hs_script_take(&r->script, line);
    hs_facts *facts = &r->listing.facts;
    const hs_facts *now = &r->script.facts;
    if (taken > 0 && (hs_has_word(w, 0, "Loop") || hs_has_word(w, 0, "Performance:"))) {
        facts->last_step = r->rows > 0 ? r->step : 0;
        facts->atoms = now->atoms;
        facts->paced = now->paced;
        facts->pace_tolerance = now->pace_tolerance;
        facts->physical = now->physical;
        facts->units = *facts->units.text ? facts->units : now->units;
    }
    r->possible =
        taken > 0 && hs_cells_numbers(w) == 0 &&
        (hs_has_word(w, 0, "Step") || (r->names.count > 0 && hs_has_word(w, 0, r->names.cell[0])));
    return taken >= 0 && (!r->possible || hs_cells_split(&r->candidate, line, ' '));
}

/* The heading of a run follows the report of its memory. A run with 'pre no' has none, and a script
 * may print anything: there a heading is a line of names with a row of as many numbers below it.
 * Returns 1 for a row, 0 for any other line, or -1. */
static int take_line(reading *r, const char *line)
{
    const hs_cells *w = &r->words;
    long number = hs_source_line_number(r->listing.source);
    if (w->count == 0)
        return 0;
    if (hs_has_word(w, 0, "WARNING:")) {
        hs_script_warn(&r->script, w);
        return 0;
    }
    if ((hs_has_word(w, 0, "Loop") && hs_has_word(w, 1, "time")) || strstr(line, "LAMMPS ("))
        r->running = r->possible = r->names_due = false;
    if (r->names_due) {
        r->heading_line = number;
        return hs_cells_split(&r->candidate, line, ' ') ? 0 : -1;
    }
    r->names_due = strstr(line, "Per MPI rank memory") || strstr(line, "Memory usage per proc");
    if (r->possible && w->count == r->candidate.count && hs_cells_numbers(w) == w->count) {
        r->heading_line = number - 1;
        r->row_waits = true;
        return 0;
    }
    if (r->running)
        return is_row(r);
    return take_outside(r, line) ? 0 : -1;
}

static hs_read next(hs_listing *listing)
{
    reading *r = (reading *)listing;
    hs_source *source = listing->source;
    for (long idle = 0; idle < MOST_LINES_BETWEEN_ROWS; idle++) {
        if (r->heading_line)
            return listing->open ? HS_READ_CLOSED : begin_run(r);
        bool waited = r->row_waits;
        r->row_waits = false;
        if (waited && is_row(r))
            return HS_READ_WHOLE;
        char *line;
        int status = hs_source_line(source, &line, NULL);
        if (status <= 0)
            return status == 0 ? HS_READ_END : HS_READ_CUT;
        if (r->running && hs_source_line_cut(source) && strncmp(line, "Loop", 4) != 0) {
            hs_source_error(source, "the last row is cut short");
            return HS_READ_CUT;
        }
        if ((status = hs_cells_split(&r->words, line, ' ') ? take_line(r, line) : -1) != 0)
            return status > 0 ? HS_READ_WHOLE : HS_READ_BAD;
    }
    return hs_source_fail(source, "%d lines without a row; cut the run out of the log",
                          MOST_LINES_BETWEEN_ROWS);
}

bool hs_log_continue(hs_listing *log, const hs_script *script)
{
    return !script->goes_on || hs_script_copy(&((reading *)log)->script, script);
}

hs_listing *hs_log_listing(void)
{
    reading *r = hs_alloc(1, sizeof *r);
    if (r)
        r->listing = (hs_listing){.next = next,
                                  .release = release,
                                  .values = r->values,
                                  .has_runs = true,
                                  .script = &r->script};
    return (hs_listing *)r;
}
