/* LAMMPS text dumps, of the styles atom and custom. */
#include "base/memory.h"
#include "base/words.h"
#include "formats/snapshot.h"
#include "io/number.h"

#include <math.h>
#include <string.h>

enum { MOST_HEAD_LINES = 1000 };

/* What follows "ITEM: NAME" if the line is that item, or NULL. */
static const char *item(const char *line, const char *name)
{
    size_t length = strlen(name);
    line += strspn(line, " \t");
    if (strncmp(line, "ITEM: ", 6) != 0 || strncmp(line + 6, name, length) != 0)
        return NULL;
    line += 6 + length;
    return !*line || *line == ' ' || *line == '\t' ? line : NULL;
}

static hs_read read_value(hs_source *source, hs_snapshot *s, char **line)
{
    hs_read status = hs_snapshot_line(source, line);
    if (status != HS_READ_WHOLE || !(s->unread = strstr(*line, "ITEM:")))
        return status;
    hs_source_error(source, "the frame is cut short");
    return HS_READ_CUT;
}

static hs_read read_numbers(hs_source *source, hs_snapshot *s, double *values, size_t count)
{
    char *line;
    hs_read status = read_value(source, s, &line);
    if (status != HS_READ_WHOLE)
        return status;
    bool ok = hs_cells_split(&s->cells, line, ' ') && s->cells.count == count;
    for (size_t i = 0; ok && i < count; i++)
        ok = hs_parse_number(s->cells.cell[i], &values[i]) && isfinite(values[i]);
    return ok ? HS_READ_WHOLE
              : hs_source_fail(source, "%zu finite number%s due, not '%.60s'; mend the frame",
                               count, count == 1 ? " was" : "s were", line);
}

/* The rows give the bounds of the box that holds the tilted cell, and then xy, xz and yz. */
static void set_bounded_box(hs_snapshot *s, double rows[3][4])
{
    double xy = rows[0][2], xz = rows[1][2], yz = rows[2][2];
    double below[3] = {fmin(0, xy) + fmin(0, xz), fmin(0, yz), 0};
    double above[3] = {fmax(0, xy) + fmax(0, xz), fmax(0, yz), 0};
    memset(s->box, 0, sizeof s->box);
    for (int k = 0; k < 3; k++) {
        s->origin[k] = rows[k][0] - below[k];
        s->box[k][k] = fmax(0, rows[k][1] - above[k] - s->origin[k]);
    }
    s->box[1][0] = xy;
    s->box[2][0] = xz;
    s->box[2][1] = yz;
}

static hs_read read_box(hs_source *source, hs_snapshot *s, const char *flags)
{
    bool general = strstr(flags, "abc origin"), tilted = strstr(flags, "xy xz yz");
    if (strpbrk(flags, "fsm"))
        return hs_source_fail(source,
                              "the box is not periodic (%.40s); wave vectors need 'boundary p p p'",
                              flags + 1);
    double rows[3][4] = {{0}};
    for (int k = 0; k < 3; k++) {
        hs_read status = read_numbers(source, s, rows[k], general ? 4 : tilted ? 3 : 2);
        if (status != HS_READ_WHOLE)
            return status;
        memcpy(s->box[k], rows[k], sizeof s->box[k]);
        s->origin[k] = rows[k][3];
    }
    if (!general)
        set_bounded_box(s, rows);
    return HS_READ_WHOLE;
}

static size_t column_of(const hs_cells *names, const char *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(names->cell[i], name) == 0)
            return i + 1;
    return 0;
}

/* Takes three columns, such as vx vy vz for the pattern "v?", if all are there. Adds the number
 * that are to `seen`. */
static bool take_vector(hs_snapshot *s, const char *pattern, hs_role role, int *seen)
{
    size_t found[3];
    for (int k = 0; k < 3; k++) {
        char name[8] = "";
        for (size_t i = 0; pattern[i]; i++)
            name[i] = pattern[i] == '?' ? "xyz"[k] : pattern[i];
        found[k] = column_of(&s->cells, name);
        *seen += found[k] != 0;
    }
    if (!found[0] || !found[1] || !found[2])
        return false;
    memcpy(&s->column[role], found, sizeof found);
    return true;
}

/* A compute has whatever name the user gave it. These are the usual ones. */
static size_t energy_column(const hs_snapshot *s)
{
    if (s->energy_name)
        return column_of(&s->cells, s->energy_name);
    for (size_t i = 0; i < s->cells.count; i++)
        if (hs_words_have("pe c_pe c_PE c_myPE c_peatom c_pe_atom c_pea v_pe", s->cells.cell[i]))
            return i + 1;
    return 0;
}

static bool set_columns(hs_source *source, hs_snapshot *s, const char *names)
{
    /* A wrapped position with its image keeps more digits than an unwrapped one. */
    static const struct {
        const char *pattern;
        bool scaled, unwrapped, images;
    } forms[] = {{"?", false, true, true},   {"?s", true, true, true},
                 {"?u", false, true, false}, {"?su", true, true, false},
                 {"?", false, false, false}, {"?s", true, false, false}};
    for (const char *c = names; *c; c++)
        if ((*c < ' ' || *c > '~') && *c != '\t')
            return hs_source_fail(source, "a column's name is not plain ASCII; type it again");
    if (!hs_cells_split(&s->cells, names, ' '))
        return false;
    if ((s->width = s->cells.count) > HS_MAX_COLUMNS)
        return hs_source_fail(source, "more than the limit of %d columns", HS_MAX_COLUMNS);
    int positions = 0, velocities = 0, images = 0;
    for (size_t f = 0; f < HS_COUNT(forms); f++) {
        memset(s->column, 0, sizeof s->column);
        s->scaled = forms[f].scaled;
        s->unwrapped = forms[f].unwrapped;
        if ((!forms[f].images || take_vector(s, "i?", HS_ROLE_IMAGE, &images)) &&
            take_vector(s, forms[f].pattern, HS_ROLE_POSITION, &positions))
            break;
    }
    bool moving = take_vector(s, "v?", HS_ROLE_VELOCITY, &velocities);
    bool placed = s->column[HS_ROLE_POSITION];
    if ((positions && !placed) || (velocities && !moving) || (!placed && !moving))
        return hs_source_fail(source,
                              "the columns lack a whole position or velocity; dump all three of "
                              "x y z (or xu, xs, xsu) and of vx vy vz");
    s->column[HS_ROLE_ID] = column_of(&s->cells, "id");
    s->column[HS_ROLE_MASS] = column_of(&s->cells, "mass");
    s->column[HS_ROLE_CHARGE] = column_of(&s->cells, "q");
    s->column[HS_ROLE_MOLECULE] = column_of(&s->cells, "mol");
    s->column[HS_ROLE_ENERGY] = energy_column(s);
    s->column[HS_ROLE_ELEMENT] = column_of(&s->cells, "element");
    size_t type = column_of(&s->cells, "type");
    s->column[HS_ROLE_TYPE] = type ? type : column_of(&s->cells, "typelabel");
    return true;
}

static hs_read read_word(hs_source *source, hs_snapshot *s, bool is_count)
{
    char *line;
    hs_read status = read_value(source, s, &line);
    if (status != HS_READ_WHOLE)
        return status;
    if (is_count)
        return hs_snapshot_count(source, s, line) ? HS_READ_WHOLE : HS_READ_BAD;
    line += strspn(line, " \t");
    line[strcspn(line, " \t")] = '\0';
    return hs_word_set(&s->facts.units, line) ? HS_READ_WHOLE
                                              : hs_source_fail(source, "a name of units was due");
}

/* Reads the lines of one item. Those of an unknown item are passed over one by one. */
static hs_read read_item(hs_source *source, hs_snapshot *s, char *line, bool *boxed)
{
    const char *flags = item(line, "BOX BOUNDS");
    *boxed |= flags != NULL;
    if (flags)
        return read_box(source, s, flags);
    if (item(line, "TIMESTEP") && !isnan(s->stamp.step)) {
        s->unread = line;
        hs_source_error(source, "the frame before this one has no line 'ITEM: ATOMS'");
        return HS_READ_CUT;
    }
    if (item(line, "TIMESTEP"))
        return read_numbers(source, s, &s->stamp.step, 1);
    if (item(line, "TIME"))
        return read_numbers(source, s, &s->stamp.time, 1);
    if (item(line, "NUMBER OF ATOMS") || item(line, "UNITS"))
        return read_word(source, s, !item(line, "UNITS"));
    if (item(line, "NUMBER OF"))
        return hs_source_fail(source, "this dump lists no atoms; use the style atom or custom");
    return HS_READ_WHOLE;
}

hs_read hs_dump_read(hs_source *source, hs_snapshot *s)
{
    char *line;
    hs_read status = hs_snapshot_start(source, s, &line);
    if (status == HS_READ_WHOLE && !strstr(line, "ITEM:"))
        return hs_source_fail(source,
                              "'ITEM:' was due, not '%.40s'; check the number of atoms of the "
                              "frame before",
                              line);
    bool boxed = false;
    s->count = 0;
    for (int lines = 0; status == HS_READ_WHOLE && !item(line, "ATOMS"); lines++) {
        if (lines == MOST_HEAD_LINES)
            return hs_source_fail(source, "'ITEM: ATOMS' does not come; this is not a text dump");
        status = read_item(source, s, line, &boxed);
        if (status == HS_READ_WHOLE)
            status = hs_snapshot_line(source, &line);
    }
    if (status != HS_READ_WHOLE)
        return status;
    if (!boxed || s->count == 0 || isnan(s->stamp.step))
        return hs_source_fail(source, "the frame lacks its TIMESTEP, NUMBER OF ATOMS or BOX "
                                      "BOUNDS; mend or remove it");
    return set_columns(source, s, item(line, "ATOMS")) ? hs_snapshot_atoms(source, s) : HS_READ_BAD;
}
