/* Extended XYZ: a count, a line of key=value pairs, and a line for each atom. */
#include "base/memory.h"
#include "base/words.h"
#include "formats/snapshot.h"
#include "io/number.h"
#include "stream/system.h"
#include "units/units.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *lattice, *properties, *periodic;
    const char *units;     /* the text of a key `units`, such as a JSON object */
    const char *time_unit; /* of a key of its own */
    const char *remark;    /* i-PI's */
    const char *virial, *stress;
    bool named_time;
} description;

/* Takes a key or value: bare, or within quotes, brackets or braces. It is moved one byte to the
 * front to make room for its NUL, so a byte that is done with must come before it. */
static char *take_token(char **cursor, bool is_key)
{
    char *from = *cursor, *start = from - 1, *to = start, quote = 0;
    for (int depth = 0; *from; from++) {
        if (*from == '\\' && from[1])
            *to++ = *++from;
        else if (quote ? *from == quote : *from == '"' || (*from == '\'' && from == *cursor))
            quote = (char)(quote ? 0 : *from);
        else if (!quote && strchr("[{]}", *from))
            depth += strchr("[{", *from) ? 1 : -1, *to++ = ' ';
        else if (!quote && depth <= 0 && strchr(is_key ? " \t=" : " \t", *from))
            break;
        else
            *to++ = *from;
    }
    *to = '\0';
    *cursor = from + strspn(from, " \t");
    return start;
}

static bool split_list(hs_cells *cells, const char *text)
{
    HS_AUTO char *copy = hs_format("%s", text);
    for (char *c = copy; c && (c = strchr(c, ','));)
        *c = ' ';
    return copy && hs_cells_split(cells, copy, ' ');
}

static bool is(const char *text, const char *name)
{
    return strcasecmp(text, name) == 0;
}

/* The size of a unit of that dimension, or NaN. */
static double size_of(const char *text, size_t length, hs_dimension dimension)
{
    hs_unit unit = hs_unit_parse(text, length);
    return hs_unit_is(unit, dimension) ? unit.size : NAN;
}

/* The unit in time_fs, Time(ps) or time[ns], whose brackets have become blanks; or NaN. */
static double unit_in_time_key(const char *key)
{
    if (strncasecmp(key, "time", 4) != 0 || !key[4] || !strchr("_ (/", key[4]))
        return NAN;
    return size_of(key + 5, strlen(key + 5), (hs_dimension){.time = 1});
}

static void take_number(hs_snapshot *s, description *d, const char *key, double number)
{
    double unit = unit_in_time_key(key);
    if (unit > 0 || (is(key, "time") && !d->named_time)) {
        s->stamp.time = number;
        s->time_unit = unit > 0 ? unit : 0;
        d->named_time = unit > 0;
    }
    if (strcmp(key, "Temperature") == 0)
        s->thermometer = number;
    if (is(key, "energy"))
        s->potential = number;
    /* OVITO and LAMMPS count steps in `Timestep`; in lower case it may be the integrator's. */
    if ((is(key, "step") || strcmp(key, "Timestep") == 0) && number == floor(number))
        s->stamp.step = number;
    if (is(key, "hs_temperature") && number > 0)
        s->temperature = number;
}

static bool take_pair(hs_snapshot *s, description *d, const char *key, const char *value)
{
    double number;
    if (is(key, "Lattice"))
        d->lattice = value;
    else if (is(key, "Properties"))
        d->properties = value;
    else if (is(key, "pbc"))
        d->periodic = value;
    else if (is(key, "hs_positions"))
        s->unwrapped = is(value, "unwrapped");
    else if (is(key, "hs_units"))
        return hs_word_set(&s->facts.units, value);
    else if (is(key, "units"))
        d->units = value;
    else if (is(key, "time_unit") || is(key, "time_units"))
        d->time_unit = value;
    else if (is(key, "ipi_comment"))
        d->remark = value;
    else if (is(key, "virial"))
        d->virial = value;
    else if (is(key, "stress"))
        d->stress = value;
    else if (hs_parse_number(value, &number) && isfinite(number))
        take_number(s, d, key, number);
    return true;
}

static bool take_pairs(hs_snapshot *s, description *d, char *cursor)
{
    for (cursor += strspn(cursor, " \t"); *cursor;) {
        const char *key = take_token(&cursor, true);
        if (*cursor != '=')
            continue;
        cursor += 1 + strspn(cursor + 1, " \t");
        if (!take_pair(s, d, key, take_token(&cursor, false)))
            return false;
    }
    return true;
}

/* The entry of a list such as {"energy": "eV", "time": "fs"}: 0 if there is none. */
static bool take_entry(const char *list, const char *name, hs_dimension dimension, double *size)
{
    for (const char *at = strcasestr(list, name); at; at = strcasestr(at + 1, name)) {
        const char *after = at + strlen(name) + strspn(at + strlen(name), "\"' ");
        if ((at > list && !strchr("\"' ,{", at[-1])) || (*after != ':' && *after != '='))
            continue;
        after += 1 + strspn(after + 1, "\"' ");
        int length = (int)strcspn(after, "\"',} ");
        *size = size_of(after, (size_t)length, dimension);
        return *size > 0 || hs_fail("the unit of %s, '%.*s', is not known here; convert the file",
                                    name, HS_MIN(length, 40), after);
    }
    return true;
}

static bool take_units(hs_snapshot *s, const description *d)
{
    const hs_dimension time = {.time = 1}, length = {.length = 1},
                       speed = {.length = 1, .time = -1};
    double time_unit = d->time_unit ? size_of(d->time_unit, strlen(d->time_unit), time) : 0;
    if (isnan(time_unit))
        return hs_fail("the unit of time, '%.40s', is not known here; convert the file",
                       d->time_unit);
    if (d->units && hs_words_have("lj real metal si", d->units))
        hs_word_set(&s->facts.units, d->units);
    else if (d->units &&
             !(take_entry(d->units, "time", time, &time_unit) &&
               take_entry(d->units, "length", length, &s->length_unit) &&
               take_entry(d->units, "positions", length, &s->length_unit) &&
               take_entry(d->units, "velocity", speed, &s->speed_unit) &&
               take_entry(d->units, "velocities", speed, &s->speed_unit) &&
               take_entry(d->units, "energy", (hs_dimension){.energy = 1}, &s->energy_unit)))
        return false;
    if (!d->named_time)
        s->time_unit = time_unit;
    const char *step = d->remark ? strstr(d->remark, "Step:") : NULL;
    const char *bead = d->remark ? strstr(d->remark, "Bead:") : NULL;
    s->bead = bead ? (double)strtol(bead + strlen("Bead:"), NULL, 10) : 0;
    if (step && isnan(s->stamp.step))
        s->stamp.step = strtod(step + strlen("Step:"), NULL);
    return true;
}

static bool read_tensor(hs_cells *scratch, const char *text, double tensor[3][3])
{
    bool ok = text && split_list(scratch, text) && scratch->count == 9;
    for (size_t i = 0; ok && i < 9; i++) {
        hs_numeral numeral = {0};
        ok = hs_cell_numeral(scratch->cell[i], &numeral) && isfinite(numeral.value);
        tensor[i / 3][i % 3] = numeral.value;
    }
    return ok;
}

/* Of nine numbers, or NaN. */
static double trace_of(hs_cells *scratch, const char *text)
{
    double t[3][3];
    return read_tensor(scratch, text, t) ? t[0][0] + t[1][1] + t[2][2] : NAN;
}

/* LAMMPS writes the units of its run, and GPUMD Angstrom, fs and eV. Each starts the line in its
 * own way. Other writers keep to ASE's Angstrom and eV, with times as their user likes. */
static void know_writer(hs_snapshot *s, const description *d, const char *line)
{
    s->facts.usual = "real";
    if (*s->facts.units.text || strncmp(line, "Timestep=", strlen("Timestep=")) == 0)
        return;
    if (s->energy_unit == 0)
        s->energy_unit = HS_ELECTRONVOLT;
    if (s->time_unit > 0 || strncmp(line, "Time=", strlen("Time=")) != 0 || !isnan(s->stamp.step))
        return;
    s->time_unit = HS_FEMTOSECOND;
    s->speed_unit = HS_ANGSTROM / HS_FEMTOSECOND;
    s->time_unit_guessed = !d->virial && !strstr(d->properties, ":unwrapped_position:") &&
                           !strstr(d->properties, ":energy_atom:");
    /* GPUMD's stress has the kinetic part, and its virial has not. */
    double volume = hs_box_volume((const double(*)[3])s->box);
    s->kinetic =
        fmax(0, (trace_of(&s->cells, d->stress) * volume - trace_of(&s->cells, d->virial)) / 2);
}

static bool set_box(hs_snapshot *s, const description *d)
{
    if (!d->lattice)
        return hs_fail("there is no periodic box; write extended XYZ, with Lattice=\"ax ay az bx "
                       "by bz cx cy cz\" on this line, or have CP2K write DCD");
    if (d->periodic && strpbrk(d->periodic, "Ff0"))
        return hs_fail("the box is not periodic (pbc is '%.30s'); wave vectors need pbc=\"T T T\"",
                       d->periodic);
    return read_tensor(&s->cells, d->lattice, s->box) ||
           hs_fail("the Lattice is not nine numbers; mend it");
}

static bool take_property(hs_snapshot *s, const char *name, size_t width)
{
    static const struct {
        const char *name;
        hs_role role;
        size_t width;
    } known[] = {{"pos", HS_ROLE_POSITION, 3},
                 {"positions", HS_ROLE_POSITION, 3},
                 {"unwrapped_position", HS_ROLE_POSITION, 3},
                 {"unwrapped_positions", HS_ROLE_POSITION, 3},
                 {"x_centroid", HS_ROLE_POSITION, 3},
                 {"momenta", HS_ROLE_VELOCITY, 3},
                 {"vel", HS_ROLE_VELOCITY, 3},
                 {"velo", HS_ROLE_VELOCITY, 3},
                 {"velocities", HS_ROLE_VELOCITY, 3},
                 {"velocity", HS_ROLE_VELOCITY, 3},
                 {"mass", HS_ROLE_MASS, 1},
                 {"masses", HS_ROLE_MASS, 1},
                 {"charge", HS_ROLE_CHARGE, 1},
                 {"charges", HS_ROLE_CHARGE, 1},
                 {"initial_charges", HS_ROLE_CHARGE, 1},
                 {"q", HS_ROLE_CHARGE, 1},
                 {"energies", HS_ROLE_ENERGY, 1},
                 {"energy_atom", HS_ROLE_ENERGY, 1},
                 {"local_energy", HS_ROLE_ENERGY, 1},
                 {"pe", HS_ROLE_ENERGY, 1},
                 {"mol", HS_ROLE_MOLECULE, 1},
                 {"mol-id", HS_ROLE_MOLECULE, 1},
                 {"species", HS_ROLE_ELEMENT, 1},
                 {"Z", HS_ROLE_ATOMIC_NUMBER, 1},
                 {"type", HS_ROLE_TYPE, 1},
                 {"id", HS_ROLE_ID, 1}};
    for (size_t i = 0; i < HS_COUNT(known); i++) {
        hs_role role = known[i].role;
        /* ASE keeps the momenta up to date, and carries any other array along unchanged. */
        const char *wanted =
            role == HS_ROLE_ENERGY && s->energy_name ? s->energy_name : known[i].name;
        bool unwrapped = strncmp(wanted, "unwrapped", strlen("unwrapped")) == 0;
        if (!is(name, wanted) || (role == HS_ROLE_VELOCITY && s->momenta) ||
            (role == HS_ROLE_POSITION && s->column[role] && !unwrapped && !is(name, "x_centroid")))
            continue;
        s->unwrapped |= unwrapped;
        if (width != known[i].width)
            return hs_fail("the property %s has %zu columns, not %zu; mend the Properties", name,
                           width, known[i].width);
        for (size_t k = 0; k < width; k++)
            s->column[role + k] = s->width + k + 1;
        s->momenta |= is(name, "momenta");
    }
    s->width += width;
    return true;
}

static bool set_columns(hs_snapshot *s, const char *properties)
{
    memset(s->column, 0, sizeof s->column);
    s->width = 0;
    s->momenta = false;
    if (!hs_cells_split(&s->cells, properties, ':'))
        return false;
    for (size_t i = 0; i < s->cells.count; i += 3) {
        int64_t width;
        if (i + 3 > s->cells.count || !hs_parse_integer(s->cells.cell[i + 2], &width) || width < 1)
            return hs_fail("the Properties are not triples such as pos:R:3; mend them");
        if (width > HS_MAX_COLUMNS - (int64_t)s->width)
            return hs_fail("more than the limit of %d columns", HS_MAX_COLUMNS);
        if (!take_property(s, s->cells.cell[i], (size_t)width))
            return false;
    }
    return s->column[HS_ROLE_POSITION] || hs_fail("the Properties have no pos:R:3; add positions");
}

/* The unit in i-PI's "name{unit}", or NaN. */
static double ipi_unit(const char *line, const char *name)
{
    const char *at = strstr(line, name);
    at = at ? at + strlen(name) : "";
    return strncmp(at, "atomic_unit}", strlen("atomic_unit}")) == 0
               ? HS_BOHR
               : size_of(at, strcspn(at, "}"), (hs_dimension){.length = 1});
}

/* "# CELL(abcABC): a b c alpha beta gamma Step: 0 Bead: 0 positions{angstrom} cell{angstrom}" */
static bool take_ipi(hs_snapshot *s, const char *line)
{
    double side[3], cosine[3], cell_unit = ipi_unit(line, " cell{");
    char *at = strchr(line, ':') + 1;
    s->length_unit = ipi_unit(line, strstr(line, " x_centroid{") ? " x_centroid{" : " positions{");
    for (size_t k = 0; k < 3; k++)
        side[k] = strtod(at, &at) * cell_unit / s->length_unit;
    for (size_t k = 0; k < 3; k++)
        cosine[k] = sin((90 - strtod(at, &at)) * M_PI / 180);
    double sine = sqrt(1 - cosine[2] * cosine[2]), y = (cosine[0] - cosine[1] * cosine[2]) / sine;
    const double directions[3][3] = {
        {1}, {cosine[2], sine}, {cosine[1], y, sqrt(1 - cosine[1] * cosine[1] - y * y)}};
    bool ok = true;
    for (size_t i = 0; i < 9; i++)
        ok &= isfinite(s->box[i / 3][i % 3] = side[i / 3] * directions[i / 3][i % 3]);
    return ok || hs_fail("i-PI's line needs a cell, and positions or x_centroid, with their units; "
                         "name the file of positions");
}

hs_read hs_xyz_read(hs_source *source, hs_snapshot *s)
{
    char *line;
    hs_read status = hs_snapshot_start(source, s, &line);
    if (status != HS_READ_WHOLE)
        return status;
    if (!hs_snapshot_count(source, s, line))
        return HS_READ_BAD;
    if ((status = hs_snapshot_line(source, &line)) != HS_READ_WHOLE)
        return status;
    HS_AUTO char *pairs = hs_format(" %s", line);
    description d = {.properties = "species:S:1:pos:R:3"};
    s->unwrapped = s->time_unit_guessed = false;
    s->length_unit = s->speed_unit = s->energy_unit = s->potential = s->kinetic = 0;
    bool ipi = strncmp(line, "# CELL(abcABC):", strlen("# CELL(abcABC):")) == 0;
    d.remark = ipi ? line : NULL;
    if (!pairs || !take_pairs(s, &d, pairs) || !take_units(s, &d) ||
        !(ipi ? take_ipi(s, line) : set_box(s, &d)) || !set_columns(s, d.properties))
        return hs_source_fail(source, "%s", hs_error());
    know_writer(s, &d, line);
    return hs_snapshot_atoms(source, s);
}
