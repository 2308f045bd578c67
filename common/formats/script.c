#include "formats/script.h"

#include "base/memory.h"
#include "base/words.h"
#include "io/number.h"
#include "units/systems.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_DEFINITIONS = 4096, LONGEST_DEFINITION = 4096 };

#define SECONDS_A_DAY 86400.0

bool hs_has_word(const hs_cells *words, size_t index, const char *word)
{
    return index < words->count && strcmp(words->cell[index], word) == 0;
}

size_t hs_find_word(const hs_cells *words, size_t first, const char *word)
{
    while (first < words->count && !hs_has_word(words, first, word))
        first++;
    return first;
}

bool hs_lists_word(const hs_cells *words, size_t first, const char *word)
{
    return hs_find_word(words, first, word) < words->count;
}

size_t hs_inputs_end(const hs_cells *fix)
{
    size_t end = HS_FIRST_AVERAGED;
    while (end < fix->count && fix->cell[end][0] && fix->cell[end][1] == '_')
        end++;
    return end;
}

static void forget(hs_script *s, size_t index)
{
    hs_cells_free(&s->definitions[index].words);
    free(s->definitions[index].line);
    s->definitions[index] = s->definitions[--s->count];
}

void hs_script_free(hs_script *s)
{
    while (s->count > 0)
        forget(s, 0);
    free(s->definitions);
    hs_cells_free(&s->thermo);
    hs_cells_free(&s->words);
    *s = (hs_script){0};
}

static size_t index_of(const hs_script *s, hs_defined kind, const char *id)
{
    size_t i = 0;
    while (i < s->count &&
           (s->definitions[i].kind != kind || !hs_has_word(&s->definitions[i].words, 1, id)))
        i++;
    return i;
}

const hs_cells *hs_script_find(const hs_script *s, hs_defined kind, const char *id)
{
    size_t i = index_of(s, kind, id);
    return i < s->count ? &s->definitions[i].words : NULL;
}

/* A # starts a comment anywhere outside quotes. */
static char *without_comment(const char *line)
{
    size_t length = 0;
    for (char quote = 0; line[length] && (quote || line[length] != '#'); length++)
        if (quote ? line[length] == quote : line[length] == '"' || line[length] == '\'')
            quote = (char)(quote ? 0 : line[length]);
    return hs_format("%.*s", (int)length, line);
}

/* A command with a variable in it is echoed again with the value, so that echo does not count. */
static bool is_command(const hs_cells *w, const char *name, size_t arguments)
{
    return hs_has_word(w, 0, name) && w->count == arguments + 1 && *w->cell[1] != '$';
}

static bool take_positive(const hs_cells *words, size_t index, double *value)
{
    double number;
    bool ok = index < words->count && hs_parse_number(words->cell[index], &number) && number > 0 &&
              isfinite(number);
    if (ok)
        *value = number;
    return ok;
}

/* Single and triple quotes become the double ones that cells know. */
static void requote(char *line)
{
    for (char *at; (at = strstr(line, "\"\"\""));)
        memmove(at, at + 2, strlen(at + 2) + 1);
    for (char *open = line, *close;
         (open = strpbrk(open, "'\"")) && (close = strchr(open + 1, *open)); open = close + 1) {
        for (char *inner = open + 1; inner < close; inner++)
            *inner = (char)(*inner == '"' ? '\'' : *inner);
        *open = *close = '"';
    }
}

static bool define(hs_script *s, hs_defined kind, const char *line)
{
    if (!hs_reserve(&s->definitions, &s->capacity, s->count + 1, sizeof *s->definitions))
        return false;
    hs_definition *added = &s->definitions[s->count++];
    *added = (hs_definition){.kind = kind, .line = hs_format("%s", line)};
    if (added->line)
        requote(added->line);
    return added->line && hs_cells_split(&added->words, added->line, ' ');
}

bool hs_script_copy(hs_script *to, const hs_script *from)
{
    hs_script_free(to);
    *to = (hs_script){.facts = from->facts,
                      .silent = from->silent,
                      .forces = from->forces,
                      .replay = from->replay,
                      .unstressed = from->unstressed,
                      .goes_on = from->goes_on,
                      .thermometer = from->thermometer,
                      .barometer = from->barometer};
    for (size_t i = 0; i < from->count; i++)
        if (!define(to, from->definitions[i].kind, from->definitions[i].line))
            return false;
    return true;
}

static bool take_definition(hs_script *s, const char *line)
{
    static const char *const makes[] = {"compute", "fix", "variable", "dump"};
    static const char *const undoes[] = {"uncompute", "unfix", "variable", "undump"};
    const hs_cells *w = &s->words;
    if (hs_has_word(w, 0, "group") && w->count > 3)
        snprintf(s->grouping.text, HS_WORD_SIZE, "%s", w->cell[2]);
    if (w->count == 5 && hs_has_word(w, 1, "atoms") && hs_has_word(w, 3, "group") &&
        s->count < MOST_DEFINITIONS) {
        char report[4 * HS_WORD_SIZE];
        snprintf(report, sizeof report, "group %.63s %.63s %s", w->cell[4], w->cell[0],
                 s->grouping.text);
        if (index_of(s, HS_GROUP, w->cell[4]) < s->count)
            forget(s, index_of(s, HS_GROUP, w->cell[4]));
        return define(s, HS_GROUP, report);
    }
    for (hs_defined kind = HS_COMPUTE; w->count >= 2 && kind <= HS_DUMP; kind++) {
        /* A restart file lists its fixes as "fix style: nvt, fix ID: 1". */
        bool made = hs_has_word(w, 0, makes[kind]) && w->count >= 4 && !strchr(w->cell[1], ':');
        bool undone =
            hs_has_word(w, 0, undoes[kind]) && (kind != HS_VARIABLE || hs_has_word(w, 2, "delete"));
        size_t old = made || undone ? index_of(s, kind, w->cell[1]) : s->count;
        if (old < s->count)
            forget(s, old);
        if (made && s->count < MOST_DEFINITIONS && strlen(line) <= LONGEST_DEFINITION)
            return define(s, kind, line);
    }
    return true;
}

static void take_echo(hs_script *s, const hs_cells *w)
{
    if (!is_command(w, "echo", 1))
        return;
    s->silent |= hs_has_word(w, 1, "none") || hs_has_word(w, 1, "screen");
    if (s->silent) {
        s->facts.timestep = 0;
        s->facts.norm = HS_NORM_UNKNOWN;
    }
}

static void take_settings(hs_script *s, const hs_cells *w)
{
    static const double usual_timestep[HS_UNIT_SYSTEMS] = {0.005, 1, 0.001, 1e-8};
    hs_facts *f = &s->facts;
    if (is_command(w, "units", 1) && hs_word_set(&f->units, w->cell[1])) {
        int system = hs_units_find(f->units.text);
        f->timestep = system < 0 ? 0 : usual_timestep[system];
        f->timestep_is_default = true;
    }
    if (hs_has_word(w, 0, "read_restart"))
        f->timestep = 0;
    if (is_command(w, "timestep", 1) && take_positive(w, 1, &f->timestep))
        f->timestep_is_default = false;
    if (is_command(w, "dimension", 1))
        f->flat = hs_has_word(w, 1, "2");
    f->moves_files |=
        hs_has_word(w, 0, "shell") && w->count > 1 && !hs_words_have("rm mkdir", w->cell[1]);
    s->goes_on = hs_has_word(w, 0, "log");
    if (hs_has_word(w, 0, "fix_modify") && hs_lists_word(w, 2, "virial"))
        s->unstressed = !hs_has_word(w, hs_find_word(w, 2, "virial") + 1, "yes");
}

/* How the next run is made, and what is done to the velocities just before it. */
static void take_running(hs_script *s, const hs_cells *w)
{
    hs_word *coupled = s->facts.coupled;
    s->minimizing |= is_command(w, "minimize", 4);
    if (w->count < 3 && !is_command(w, "run", 1))
        return;
    if (hs_words_match("run rerun temper temper/* hyper prd tad neb", w->cell[0])) {
        s->replay = !hs_has_word(w, 0, "rerun") ? HS_NO_REPLAY
                    : hs_lists_word(w, 2, "vx") ? HS_REPLAY
                                                : HS_REPLAY_OF_POSITIONS;
        coupled[HS_STRANGE] = (hs_word){0};
        if (!hs_lists_word(w, 2, "pre")) /* else no warning is repeated */
            coupled[HS_DOUBLE_STEP] = (hs_word){0};
        if (!hs_words_have("run rerun", w->cell[0]))
            snprintf(coupled[HS_STRANGE].text, HS_WORD_SIZE, "the command %.40s", w->cell[0]);
    }
    if (hs_has_word(w, 0, "replicate"))
        hs_word_set(&coupled[HS_COPIES], "the command replicate");
    if ((hs_has_word(w, 0, "velocity") && hs_has_word(w, 2, "create")) ||
        (hs_has_word(w, 0, "Loop") && !hs_has_word(w, 8, "0")))
        coupled[HS_COPIES] = (hs_word){0};
    if (hs_has_word(w, 0, "velocity")) {
        s->facts.redrawn |= hs_words_have("create set ramp", w->cell[2]);
        s->facts.rescaled |= hs_has_word(w, 2, "scale");
    }
}

static void take_thermo(hs_script *s, const hs_cells *w)
{
    if (hs_has_word(w, 0, "thermo_style")) {
        s->facts.norm = HS_NORM_DEFAULT;
        s->barometer = (hs_word){0};
    }
    for (size_t i = 1; hs_has_word(w, 0, "thermo_modify") && i + 1 < w->count; i++) {
        const char *value = w->cell[i + 1];
        if (hs_words_have("temp press", w->cell[i]) && !hs_has_word(w, i - 1, "colname"))
            hs_word_set(hs_has_word(w, i, "temp") ? &s->thermometer : &s->barometer, value);
        if (hs_has_word(w, i, "norm"))
            s->facts.norm = hs_words_have("no off false 0", value) ? HS_NORM_NO : HS_NORM_YES;
    }
}

/* "Performance: 7403.266 ns/day, ...", or in reduced units tau/day, to three decimals. */
static void take_pace(hs_script *s, const hs_cells *w)
{
    double a_day, hours;
    bool reduced = hs_has_word(w, 2, "tau/day,");
    if (!hs_has_word(w, 0, "Performance:") || !(reduced || hs_has_word(w, 2, "ns/day,")))
        return;
    s->facts.physical = !reduced;
    if (reduced && !*s->facts.units.text)
        hs_word_set(&s->facts.units, "lj");
    if (!take_positive(w, 1, &a_day))
        a_day = 0;
    double digits = a_day;
    if (hs_has_word(w, 4, "hours/ns,") && take_positive(w, 3, &hours) && hours > a_day)
        a_day = 24 / (digits = hours);
    if (a_day > 0 && s->steps_a_second > 0) {
        s->facts.paced = a_day / SECONDS_A_DAY / s->steps_a_second * (reduced ? 1 : 1e-9);
        s->facts.pace_tolerance = 0.001 / digits + 2e-5;
    }
}

/* "orthogonal box = (0 0 0) to (5 5 5)", or a triclinic one, whose tilt adds no volume. */
static void take_box(hs_script *s, const hs_cells *w)
{
    size_t at = hs_find_word(w, 1, "box") + 2;
    if (!hs_has_word(w, at - 1, "=") || !hs_has_word(w, at + 3, "to") || at + 7 > w->count)
        return;
    s->facts.volume = 1;
    for (size_t k = at; k < at + 3; k++)
        s->facts.volume *=
            strtod(w->cell[k + 4] + (k == at), NULL) - strtod(w->cell[k] + (k == at), NULL);
    s->facts.box_moved = false;
}

static void take_report(hs_script *s, const hs_cells *w)
{
    double seconds, steps;
    if (hs_has_word(w, 0, "Unit") && hs_has_word(w, 1, "style") && w->count == 4)
        hs_word_set(&s->facts.units, w->cell[3]);
    if (hs_has_word(w, 0, "Time") && hs_has_word(w, 1, "step") && hs_has_word(w, 2, ":") &&
        take_positive(w, 3, &s->facts.timestep))
        s->facts.timestep_is_default = false;
    s->minimizing |= hs_has_word(w, 0, "Setting") && hs_has_word(w, 4, "minimization");
    if (hs_has_word(w, 0, "Loop") && hs_has_word(w, 12, "atoms")) {
        take_positive(w, 11, &s->facts.atoms);
        bool timed = take_positive(w, 3, &seconds) && take_positive(w, 8, &steps);
        s->steps_a_second = timed ? steps / seconds : 0;
        hs_facts ran = hs_script_facts(s);
        s->facts.box_moved = ran.box_moved;
        if (*ran.coupled[HS_ELASTIC_STEP].text) /* it stays where that fix left it */
            s->facts.timestep = 0;
        s->minimizing = s->facts.redrawn = s->facts.rescaled = false;
    }
    take_box(s, w);
    take_pace(s, w);
}

/* Whether the line is text that stands, or stood, between triple quotes. */
static bool is_quoted(hs_script *s, const char *line)
{
    bool inside = s->quoted > 0 && !strstr(line, "LAMMPS ("), odd = false;
    for (const char *at = line; (at = strstr(at, "\"\"\"")); at += 3)
        odd = !odd;
    if (!inside && !odd && s->unsaid > 0)
        return s->unsaid-- > 0;
    if (!inside && odd)
        s->quote_prints = strncmp(line + strspn(line, " \t"), "print", 5) == 0;
    if (inside && odd && s->quote_prints && !strstr(line, "screen no"))
        s->unsaid = s->quoted - 1;
    s->quoted = inside == odd ? 0 : s->quoted + 1;
    return inside;
}

/* Of atoms "time integrated more than once", of a system that "is not charge neutral", or of a
 * "kspace solver on system with no charge". */
void hs_script_warn(hs_script *s, const hs_cells *w)
{
    if (hs_has_word(w, 7, "integrated"))
        hs_word_set(&s->facts.coupled[HS_DOUBLE_STEP], "a warning in the log");
    if (hs_has_word(w, 5, "neutral,") || hs_has_word(w, 8, "charge"))
        s->forces.ions = false;
}

int hs_script_take(hs_script *s, const char *line)
{
    HS_AUTO char *command = without_comment(line);
    if (!command || !hs_cells_split(&s->words, command, ' '))
        return -1;
    const hs_cells *w = &s->words;
    if (is_quoted(s, command))
        return 0;
    bool printed = *s->printed.text && hs_has_word(w, 0, s->printed.text);
    *s->printed.text = '\0';
    if (printed || w->count == 0)
        return !printed;
    if ((hs_has_word(w, 0, "clear") && w->count == 1) || hs_has_word(w, 0, "LAMMPS"))
        for (size_t i = s->count; i-- > 0;)
            if (s->definitions[i].kind != HS_VARIABLE)
                forget(s, i);
    if (hs_has_word(w, 0, "print") && w->count > 1 && !s->quoted &&
        !(hs_has_word(w, w->count - 2, "screen") && hs_has_word(w, w->count - 1, "no"))) {
        const char *text = w->cell[1] + strspn(w->cell[1], "' ");
        snprintf(s->printed.text, HS_WORD_SIZE, "%.*s", (int)strcspn(text, "' "), text);
    }
    take_echo(s, w);
    take_settings(s, w);
    take_thermo(s, w);
    take_running(s, w);
    hs_forces_take(&s->forces, w);
    take_report(s, w);
    return take_definition(s, command) &&
                   (!hs_has_word(w, 0, "thermo_style") || hs_cells_split(&s->thermo, command, ' '))
               ? 1
               : -1;
}
