/* Takes the rows of a listing: of all its sections, or in a log of those that are asked for. */
#include "base/memory.h"
#include "fluxes/rows.h"
#include "formats/keywords.h"

#include <math.h>
#include <string.h>

/* Rows without end, as from a small gzip file, must not fill the disk. */
enum { MOST_ROWS = 1000000000, MOST_REPEATS = 1000000 };

typedef struct {
    hs_rows *rows;
    hs_task *task;
    hs_listing *listing;
    hs_part *part;
    hs_evidence due[HS_MOST_SOURCES + HS_STATE_VALUES]; /* of the current section */
    hs_place heading;
    long first, last;        /* the runs asked for, or 0 */
    long run, kept, matches; /* the current run, the one kept last, and those with the columns */
    bool wanted, closed;     /* the current run; any that is kept */
    char *complaint;         /* of the latest run that lacked a column */
    double latest[HS_MOST_SOURCES + HS_STATE_VALUES];
    size_t repeats;
    int matched_before; /* the dumps of the runs taken from earlier logs */
} gathering;

static void gathering_free(gathering *g)
{
    hs_listing_close(&g->listing);
    free(g->complaint);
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

static void describe_columns(gathering *g)
{
    const hs_columns *c = &g->rows->columns;
    hs_evidence *e = g->due;
    for (size_t i = 0; i < c->count; i++, e++) {
        *e = hs_evidence_of(g->listing, c->fluxes[i].column, c->fluxes[i].value);
        e->share = c->fluxes[i].share;
        e->charged =
            e->value >= HS_FIRST_CURRENT &&
            strcmp(c->currents[(e->value - HS_FIRST_CURRENT) / 3].text, HS_CHARGE_CURRENT) == 0;
    }
    for (size_t value = HS_STEP; value < HS_VALUES; value++, e++) {
        bool sides = value == HS_VOLUME_VALUE && c->box[0] != HS_ABSENT;
        size_t column = sides ? c->box[0] : c->state[value - HS_STEP];
        *e = column == HS_ABSENT ? (hs_evidence){.value = value}
                                 : hs_evidence_of(g->listing, column, value);
        e->power = sides ? 3 : 1;
    }
}

static bool begin_section(gathering *g)
{
    hs_listing *listing = g->listing;
    hs_columns found = {0};
    bool log = listing->has_runs, of_state = g->rows->of_state;
    g->wanted = false;
    if (of_state && !log)
        g->first = g->last = 0;
    if (log)
        hs_task_match_dump(g->task, listing->script, false);
    g->heading = (hs_place){listing->place.file, log ? listing->place.line : 0};
    if (++g->run < g->first || (g->first && g->run > g->last))
        return true;
    if (listing->refusal)
        hs_set_error("%s", listing->refusal);
    if (listing->refusal || !(of_state ? hs_columns_find_state(&found, listing)
                                       : hs_columns_find(&found, g->task->options, listing))) {
        if (listing->minimization && g->complaint && !g->first)
            return true;
        free(g->complaint);
        g->complaint = hs_format("%s: %s", hs_place_text(g->heading).text, hs_error());
        return g->complaint && ((log && !g->first) || hs_fail("%s", g->complaint));
    }
    if (g->rows->fluxes > 0 && found.count != g->rows->fluxes)
        return hs_place_fail(g->heading, "other columns match here than before; name each one");
    bool numbered = strcmp(listing->labels->name, "1") == 0;
    if (g->rows->width > 0 && listing->width != g->rows->width && (numbered || g->rows->numbered))
        return hs_place_fail(g->heading,
                             "it has %zu columns, and the file before %zu, so they are not parts "
                             "of one table; name only those",
                             listing->width, g->rows->width);
    g->rows->width = listing->width;
    g->rows->numbered = numbered;
    if (listing->unnamed)
        hs_note("%s: no line above the rows names all %zu columns, so no unit or order that stands "
                "there is used; check them against --units and the columns' numbers",
                g->heading.file, listing->width);
    g->rows->columns = found;
    g->rows->fluxes = found.count;
    describe_columns(g);
    g->matches++;
    g->wanted = true;
    return true;
}

static bool same_scale(const hs_evidence *a, const hs_evidence *b)
{
    return a->value == b->value && a->origin == b->origin &&
           hs_meanings_agree(a->meaning, b->meaning);
}

static bool refuse_unlike(const gathering *g)
{
    return hs_place_fail(g->heading,
                         "uneven time steps, or another thermo_modify norm or formula: this "
                         "run is not set up as the one before; narrow --log-run");
}

/* At the first row of a section. Unless runs were asked for, it takes the place of the one before.
 */
static bool adopt(gathering *g)
{
    hs_part *part = g->part;
    size_t count = g->rows->fluxes + HS_STATE_VALUES;
    bool joins = g->first && g->kept;
    for (size_t i = 0; joins && i < g->rows->fluxes; i++)
        if (!same_scale(&part->evidence[i], &g->due[i]))
            return refuse_unlike(g);
    if (!part->evidence && !(part->evidence = hs_alloc(count, sizeof *part->evidence)))
        return false;
    memcpy(part->evidence, g->due, count * sizeof *g->due);
    part->heading = g->heading;
    free(part->title);
    if (!(part->title = hs_format("%.4096s", g->listing->title ? g->listing->title : "")))
        return false;
    if (!joins)
        g->rows->count = part->first;
    if (g->listing->has_runs && !joins)
        g->task->dump_matches[0] = g->matched_before;
    if (g->listing->has_runs)
        hs_task_match_dump(g->task, g->listing->script, true);
    g->kept = g->run;
    return true;
}

static hs_read read_volume(gathering *g, double *volume)
{
    double box[3][3] = {{0}};
    hs_read status = HS_READ_WHOLE;
    for (size_t k = 0; k < 9 && status == HS_READ_WHOLE; k++)
        if (g->rows->columns.box[k] != HS_ABSENT)
            status = hs_listing_cell(g->listing, g->rows->columns.box[k], &box[k / 3][k % 3]);
    *volume = hs_box_volume((const double(*)[3])box);
    return status;
}

static hs_read read_cells(gathering *g, double *cells)
{
    const hs_columns *c = &g->rows->columns;
    hs_read status = HS_READ_WHOLE;
    for (size_t i = 0; i < c->count + HS_STATE_VALUES && status == HS_READ_WHOLE; i++) {
        size_t column = i < c->count ? c->fluxes[i].column : c->state[i - c->count];
        cells[i] = NAN;
        if (g->due[i].power == 3)
            status = read_volume(g, &cells[i]);
        else if (column != HS_ABSENT)
            status = hs_listing_cell(g->listing, column, &cells[i]);
        if (status == HS_READ_WHOLE && i < c->count && !isfinite(cells[i]))
            return hs_place_fail(g->listing->place,
                                 "column %s is empty or not finite; a flux cannot be integrated "
                                 "over a gap, so keep the rows on one side of it",
                                 g->due[i].name.text);
    }
    return status;
}

static hs_read take_row(gathering *g)
{
    hs_rows *rows = g->rows;
    hs_place place = g->listing->place;
    double cells[HS_COUNT(g->latest)] = {0};
    size_t count = rows->fluxes + HS_STATE_VALUES, size = count * sizeof *cells;
    hs_read status = read_cells(g, cells);
    if (status != HS_READ_WHOLE || (g->kept != g->run && !adopt(g)))
        return status == HS_READ_CUT ? status : HS_READ_BAD;
    g->repeats =
        memcmp((const char *)cells, (const char *)g->latest, size) == 0 ? g->repeats + 1 : 0;
    memcpy(g->latest, cells, size);
    if (g->repeats == MOST_REPEATS)
        return hs_place_fail(place, "the same row %d times; this is no flux", MOST_REPEATS);
    if (rows->count == MOST_ROWS)
        return hs_place_fail(place, "more than the limit of %d rows; split the file", MOST_ROWS);
    if (rows->count == g->part->first)
        g->part->start = cells[rows->fluxes + isnan(cells[rows->fluxes])];
    double *stored = hs_rows_append(rows);
    if (!stored)
        return HS_READ_BAD;
    memcpy(stored, cells, size);
    stored[count] = (double)place.line;
    return HS_READ_WHOLE;
}

static bool close_section(gathering *g)
{
    hs_facts *kept = &g->part->facts, now = g->listing->facts;
    if (g->kept != g->run)
        return true;
    if (g->first && g->closed) {
        if (now.norm != kept->norm || !hs_facts_share_timestep(&now, kept))
            return refuse_unlike(g);
        hs_facts_join_runs(&now, kept);
    }
    *kept = now;
    g->closed = true;
    return true;
}

static bool read_sections(gathering *g, const hs_script *script)
{
    for (hs_read status; (status = hs_listing_next(g->listing)) != HS_READ_END;) {
        if (script && status == HS_READ_HEADING) {
            g->listing->script = script;
            if (!hs_keywords_of_fix(g->listing, script, g->listing->place.file))
                return false;
        }
        if (status == HS_READ_WHOLE && g->wanted)
            status = take_row(g);
        g->listing->ended |= status == HS_READ_CUT;
        if (status == HS_READ_BAD || (status == HS_READ_CUT && !hs_task_salvage(g->task, "rows")) ||
            (status == HS_READ_HEADING && !begin_section(g)) ||
            (status == HS_READ_CLOSED && !close_section(g)))
            return false;
    }
    return true;
}

bool hs_rows_read(hs_rows *rows, hs_task *task, hs_file *file, const hs_script *script, bool last)
{
    HS_SCOPED(gathering_free)
    gathering g = {.rows = rows, .task = task, .matched_before = task->dump_matches[0]};
    bool log = file->format == HS_LOG_FILE;
    if (!hs_reserve(&rows->parts, &rows->part_capacity, rows->part_count + 1, sizeof *rows->parts))
        return false;
    g.part = &rows->parts[rows->part_count++];
    *g.part = (hs_part){.first = rows->count};
    if (!hs_log_runs(task->run_chosen ? NULL : task->options->log_run, &g.first, &g.last) ||
        !hs_file_open(file) || !(g.listing = hs_listing_open(file->source, file->format)))
        return false;
    g.listing->place.file = file->name;
    if ((log && !hs_log_continue(g.listing, &rows->carried)) || !read_sections(&g, script) ||
        (log && !hs_script_copy(&rows->carried, g.listing->script)))
        return false;
    g.part->count = rows->count - g.part->first;
    if (g.first && !g.listing->has_runs)
        return hs_fail("%s is no LAMMPS log; leave --log-run out", file->name);
    if (g.last > g.run)
        return hs_fail("%s has %ld runs; choose among them with --log-run", file->name, g.run);
    if (!g.kept) {
        hs_set_error("%s%s", g.complaint ? g.complaint : file->name,
                     g.complaint ? ""
                     : log       ? " has no rows of thermo output, one line to a step"
                                 : " has no whole row");
        rows->part_count--;
        return log && rows->carried.goes_on && !last;
    }
    if (!g.first && g.matches > 1)
        hs_note("%s: %ld of its %ld runs have these columns; taking only run %ld. To choose or "
                "join others, give --log-run K or K:L",
                file->name, g.matches, g.run, g.kept);
    hs_facts facts = g.part->facts;
    if (rows->of_state && !facts.usual_holds) /* it says nothing of the units of other files */
        facts.usual = NULL;
    task->run_chosen |= rows->of_state && g.listing->has_runs;
    return hs_task_learn(task, &facts, g.part->heading);
}
