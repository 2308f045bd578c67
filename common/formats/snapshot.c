#include "formats/snapshot.h"

#include "base/memory.h"
#include "io/number.h"
#include "stream/system.h"
#include "units/elements.h"

#include <math.h>
#include <string.h>

enum { MOST_BLANK_LINES = 10000, TAILS_COMPARED = 16 };

void hs_snapshot_free(hs_snapshot *snapshot)
{
    free(snapshot->atoms);
    free(snapshot->kinds);
    hs_cells_free(&snapshot->cells);
}

static hs_read cut_short(hs_source *source)
{
    hs_source_error(source, "the frame is cut short");
    return HS_READ_CUT;
}

/* A program that died within a line leaves the head of its restart on that same line. */
static bool finds_next_frame(hs_snapshot *snapshot, char *line)
{
    snapshot->unread = strstr(line, "ITEM:");
    return snapshot->unread != NULL;
}

hs_read hs_snapshot_start(hs_source *source, hs_snapshot *snapshot, char **line)
{
    *line = snapshot->unread;
    snapshot->unread = NULL;
    for (int blank = 0; !*line || !(*line)[strspn(*line, " \t")]; blank++) {
        int status = hs_source_line(source, line, NULL);
        if (status <= 0)
            return status < 0 ? HS_READ_CUT : HS_READ_END;
        if (blank == MOST_BLANK_LINES)
            return hs_source_fail(source, "%d blank lines in a row; remove them", blank);
    }
    snapshot->stamp = (hs_stamp){NAN, NAN, {.line = hs_source_line_number(source)}, 0};
    snapshot->time_unit = 0;
    return hs_source_line_cut(source) ? cut_short(source) : HS_READ_WHOLE;
}

hs_read hs_snapshot_line(hs_source *source, char **line)
{
    int status = hs_source_line(source, line, NULL);
    if (status < 0)
        return HS_READ_CUT;
    return status == 0 || hs_source_line_cut(source) ? cut_short(source) : HS_READ_WHOLE;
}

bool hs_snapshot_count(hs_source *source, hs_snapshot *snapshot, const char *text)
{
    int64_t count;
    if (!hs_cells_split(&snapshot->cells, text, ' '))
        return false;
    if (snapshot->cells.count != 1 || !hs_parse_integer(snapshot->cells.cell[0], &count))
        return hs_source_fail(source,
                              "the number of atoms was due, not '%.40s'; check the count of the "
                              "frame before",
                              text);
    if (count < 1 || count > HS_MAX_PARTICLES)
        return hs_source_fail(source, "%lld atoms: the number must be from 1 to the limit of %d",
                              (long long)count, HS_MAX_PARTICLES);
    snapshot->count = (size_t)count;
    return true;
}

/* Splits in place into word[1], word[2]..., and counts up to one more than `most`. This is the
 * inner loop of reading, so it does without the copy and the quotes of hs_cells_split(). */
static size_t split(char *line, const char **word, size_t most)
{
    size_t count = 0;
    for (;;) {
        while (*line == ' ' || *line == '\t')
            line++;
        if (!*line || count++ == most)
            return count;
        word[count] = line;
        do
            line++;
        while ((unsigned char)*line > ' ' || (*line && *line != ' ' && *line != '\t'));
        if (*line)
            *line++ = '\0';
    }
}

static bool find_kind(hs_snapshot *s, const char *type, const char *element, size_t *kind)
{
    for (*kind = 0; *kind < s->kind_count; ++*kind)
        if (strcmp(s->kinds[*kind].type.text, type) == 0 &&
            (!*element || strcmp(s->kinds[*kind].element.text, element) == 0))
            return true;
    if (s->kind_count == HS_MAX_KINDS)
        return hs_fail("more than the limit of %d species; check the columns", HS_MAX_KINDS);
    hs_kind added = {0};
    if ((*type && !hs_word_set(&added.type, type)) ||
        (*element && !hs_word_set(&added.element, element)) ||
        !hs_reserve(&s->kinds, &s->kind_capacity, s->kind_count + 1, sizeof added))
        return false;
    s->kinds[s->kind_count++] = added;
    return true;
}

static bool read_number(const char *word, double *value)
{
    hs_numeral numeral;
    if (!hs_parse_number(word, value)) {
        if (!hs_cell_numeral(word, &numeral) || numeral.mark == ',')
            return hs_fail("'%.40s' is not a number; mend or remove the frame", word);
        *value = numeral.value;
    }
    return isfinite(*value) || hs_fail("'%.40s' is not finite: did the simulation blow up?", word);
}

/* word[0] is "", and stands for every absent column. */
static bool read_atom(hs_snapshot *s, const char **word, hs_atom *atom)
{
    double value[HS_ROLE_ID + 1] = {0};
    for (size_t role = 0; role < HS_COUNT(value); role++)
        if (s->column[role] && !read_number(word[s->column[role]], &value[role]))
            return false;
    atom->id = value[HS_ROLE_ID];
    atom->mass = value[HS_ROLE_MASS];
    atom->charge = value[HS_ROLE_CHARGE];
    atom->energy = value[HS_ROLE_ENERGY];
    atom->molecule = value[HS_ROLE_MOLECULE];
    const double *given = &value[HS_ROLE_POSITION];
    double cells[3];
    for (int k = 0; k < 3; k++)
        cells[k] = value[HS_ROLE_IMAGE + k] + (s->scaled ? given[k] : 0);
    for (int k = 0; k < 3; k++) {
        atom->position[k] = (s->scaled ? s->origin[k] : given[k]) + cells[0] * s->box[0][k] +
                            cells[1] * s->box[1][k] + cells[2] * s->box[2][k];
        atom->velocity[k] = value[HS_ROLE_VELOCITY + k];
    }
    const char *element = word[s->column[HS_ROLE_ELEMENT]];
    if (!*element && s->column[HS_ROLE_ATOMIC_NUMBER])
        element = hs_element_symbol(strtol(word[s->column[HS_ROLE_ATOMIC_NUMBER]], NULL, 10));
    return find_kind(s, word[s->column[HS_ROLE_TYPE]], element, &atom->kind);
}

/* The characters from the decimal point on. */
static size_t tail_length(const char *word)
{
    return strlen(word) - strcspn(word, ".");
}

/* A last line with no line end counts as whole if its last number is as long as one above it. */
static hs_read take_unended(hs_source *source, hs_snapshot *s, size_t index, const char **word,
                            size_t shortest_tail)
{
    if (index + 1 < s->count || tail_length(word[s->width]) < shortest_tail ||
        !read_atom(s, word, &s->atoms[index]))
        return cut_short(source);
    hs_note("%s, line %ld: there is no line end; taking the last number as whole",
            hs_source_name(source), hs_source_line_number(source));
    return HS_READ_WHOLE;
}

hs_read hs_snapshot_atoms(hs_source *source, hs_snapshot *s)
{
    HS_AUTO const char **word = hs_alloc(s->width + 1, sizeof *word);
    if (!word)
        return HS_READ_BAD;
    word[0] = "";
    s->first_line = hs_source_line_number(source) + 1;
    size_t shortest_tail = s->count > 1 ? SIZE_MAX : 0;
    for (size_t i = 0; !s->head_only && i < s->count; i++) {
        char *line;
        size_t length;
        int status = hs_source_line(source, &line, &length);
        if (status < 0)
            return HS_READ_CUT;
        if (status == 0 || (memchr(line, ':', length) && finds_next_frame(s, line)))
            return cut_short(source);
        /* The atoms' memory grows as they arrive, whatever count the file claims. */
        if (i >= s->capacity && !hs_reserve(&s->atoms, &s->capacity, i + 1, sizeof *s->atoms))
            return HS_READ_BAD;
        size_t found = split(line, word, s->width);
        if (hs_source_line_cut(source))
            return found == s->width ? take_unended(source, s, i, word, shortest_tail)
                                     : cut_short(source);
        if (found != s->width)
            return hs_source_fail(source,
                                  "atom %zu of %zu has %s than the %zu columns that the frame "
                                  "declares; mend or remove the frame",
                                  i + 1, s->count, found < s->width ? "fewer" : "more", s->width);
        if (i + TAILS_COMPARED >= s->count)
            shortest_tail = HS_MIN(shortest_tail, tail_length(word[s->width]));
        if (!read_atom(s, word, &s->atoms[i]))
            return hs_source_fail(source, "%s", hs_error());
    }
    return HS_READ_WHOLE;
}
