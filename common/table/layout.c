#include "table/layout.h"

#include "base/memory.h"

#include <stdint.h>
#include <string.h>
#include <strings.h>

enum { CONVINCING_ROWS = 4, COMMENTS_TRIED = 16 };

#define NONE SIZE_MAX

static const char SEPARATORS[] = "\t;, "; /* in order of preference */

typedef struct {
    const hs_lines *lines;
    hs_cells cells;
    bool failed; /* for want of memory */
} search;

typedef struct {
    char separator;
    size_t first_row, names, units, width;
    size_t rows; /* those that fit; CONVINCING_ROWS if all do */
} guess;

static void search_free(search *s)
{
    hs_cells_free(&s->cells);
}

static const char *comment_at(const search *s, size_t index)
{
    return hs_line_comment(s->lines->window[index].text);
}

static const hs_cells *split_at(search *s, size_t index, char separator)
{
    const char *comment = comment_at(s, index);
    const char *text = comment ? comment : s->lines->window[index].text;
    /* ASE's MDLogger draws one rule over the six columns of its stress. */
    const char *rule = strstr(text, "-- stress [GPa] --") ? strstr(text, " --") : NULL;
    HS_AUTO char *spelt =
        rule ? hs_format("%.*s Sxx [GPa] Syy [GPa] Szz [GPa] Syz [GPa] Sxz [GPa] Sxy [GPa]",
                         (int)(rule - text), text)
             : NULL;
    s->failed |= (rule && !spelt) || !hs_cells_split(&s->cells, spelt ? spelt : text, separator);
    return &s->cells;
}

static bool is_bracketed(const char *text)
{
    size_t length = strlen(text);
    return length >= 2 &&
           ((*text == '(' && text[length - 1] == ')') || (*text == '[' && text[length - 1] == ']'));
}

static bool is_unit(const char *text)
{
    static const char *const units[] = {"",    "-",  "fs",  "ps",  "ns",  "s",    "K",
                                        "bar", "Pa", "kPa", "MPa", "GPa", "atm",  "eV",
                                        "J",   "nm", "m",   "kg",  "tau", "sigma"};
    for (size_t i = 0; i < HS_COUNT(units); i++)
        if (strcmp(text, units[i]) == 0)
            return true;
    return is_bracketed(text) || strpbrk(text, "/^*");
}

static bool is_row_of_units(const hs_cells *cells)
{
    for (size_t i = 0; i < cells->filled; i++)
        if (!is_unit(cells->cell[i]))
            return false;
    return true;
}

/* Between blanks, the unit of "t (ps)" comes as a cell of its own. */
static bool is_stray_unit(const hs_cells *cells, size_t i, char separator)
{
    return separator == ' ' && i > 0 && is_bracketed(cells->cell[i]);
}

/* How many columns the cells name, or 0 if they are not names. */
static size_t count_names(const hs_cells *cells, char separator)
{
    size_t width = 0;
    for (size_t i = 0; i < cells->filled; i++)
        width += !is_stray_unit(cells, i, separator);
    return hs_cells_numbers(cells) || (width < 2 && separator != ' ') ? 0 : width;
}

static bool row_fits(const hs_cells *cells, size_t width)
{
    return cells->filled <= width && width <= cells->count && hs_cells_numbers(cells) > 0;
}

static size_t count_rows(search *s, const guess *g)
{
    size_t rows = 0;
    for (size_t i = g->first_row; i < s->lines->count && rows < CONVINCING_ROWS; i++) {
        if (comment_at(s, i))
            continue;
        if (!row_fits(split_at(s, i, g->separator), g->width))
            return rows;
        rows++;
    }
    return CONVINCING_ROWS;
}

static bool try_names(search *s, guess *g, size_t names)
{
    if (names == NONE)
        return false;
    g->names = names;
    g->width = count_names(split_at(s, names, g->separator), g->separator);
    g->rows = g->width ? count_rows(s, g) : 0;
    return g->rows > 0;
}

static size_t plain_line_before(const search *s, size_t index)
{
    while (index-- > 0)
        if (!comment_at(s, index))
            return index;
    return NONE;
}

/* Names among the comments just above line `below`, the nearest first. */
static bool try_comments(search *s, guess *g, size_t below)
{
    for (size_t i = below; i-- > 0 && comment_at(s, i) && below - i <= COMMENTS_TRIED;) {
        bool units = i > 0 && is_row_of_units(split_at(s, i, g->separator));
        if (units && try_names(s, g, i - 1)) {
            g->units = i;
            return true;
        }
        if (try_names(s, g, i))
            return true;
    }
    return false;
}

static guess guess_at(search *s, size_t row, char separator)
{
    guess g = {.separator = separator, .first_row = row, .units = NONE};
    size_t above = plain_line_before(s, row);
    if (above != NONE && is_row_of_units(split_at(s, above, separator)) &&
        (try_names(s, &g, plain_line_before(s, above)) || try_comments(s, &g, above))) {
        g.units = above;
        return g;
    }
    if (!try_names(s, &g, above) && !try_comments(s, &g, row))
        g.rows = 0;
    return g;
}

/* The separator under which the line is all numbers, or 0. */
static char separator_of_numbers(search *s, size_t index)
{
    for (const char *separator = SEPARATORS; *separator; separator++) {
        const hs_cells *cells = split_at(s, index, *separator);
        if (cells->filled >= (*separator == ' ' ? 1 : 2) &&
            hs_cells_numbers(cells) == cells->filled)
            return *separator;
    }
    return 0;
}

/* The first convincing guess, or else the best. A line of numbers alone is never a title, so the
 * search ends there; if nothing names it, the guess has no names. */
static guess best_guess(search *s, bool use_names)
{
    guess best = {0};
    for (size_t row = 0; row < s->lines->count && best.rows < CONVINCING_ROWS; row++) {
        if (comment_at(s, row))
            continue;
        char plain = separator_of_numbers(s, row);
        for (const char *separator = SEPARATORS; use_names && *separator; separator++) {
            if (!hs_cells_numbers(split_at(s, row, *separator)))
                continue;
            guess g = guess_at(s, row, *separator);
            if (g.rows > best.rows)
                best = g;
        }
        if (plain && !best.rows)
            return (guess){plain, row, NONE, NONE, split_at(s, row, plain)->filled, 1};
        if (plain)
            break;
    }
    return best;
}

static bool set_text(char **text, const char *from, size_t length)
{
    free(*text);
    *text = hs_format("%.*s", (int)length, from);
    return *text != NULL;
}

static bool set_unit(hs_heading *heading, const char *text)
{
    size_t bracket = is_bracketed(text);
    return set_text(&heading->unit, text + bracket, strlen(text) - 2 * bracket);
}

/* The length of the name in "name (unit)". */
static size_t name_length(const char *text)
{
    for (const char *blank = strchr(text, ' '); blank; blank = strchr(blank + 1, ' '))
        if (blank[1] == '(' || blank[1] == '[')
            return is_bracketed(blank + 1) ? (size_t)(blank - text) : strlen(text);
    return strlen(text);
}

static bool set_heading(hs_heading *heading, const char *text)
{
    size_t length = name_length(text);
    return (!length || set_text(&heading->name, text, length)) &&
           (!text[length] || set_unit(heading, text + length + 1));
}

static bool take_names(hs_layout *layout, search *s, const guess *g)
{
    const hs_cells *cells = split_at(s, g->names, g->separator);
    hs_heading *heading = layout->headings;
    for (size_t i = 0; i < cells->filled; i++)
        if (is_stray_unit(cells, i, g->separator) ? !set_unit(heading - 1, cells->cell[i])
                                                  : !set_heading(heading++, cells->cell[i]))
            return false;
    if (g->units == NONE)
        return true;
    cells = split_at(s, g->units, g->separator);
    for (size_t i = 0; i < HS_MIN(cells->filled, layout->width); i++)
        if (!*layout->headings[i].unit && !set_unit(&layout->headings[i], cells->cell[i]))
            return false;
    return true;
}

/* The column that an .xvg comment names, by `xaxis label "Time (ps)"` or `s0 legend "Pres-XY"`;
 * or NONE. The name is then the third cell. */
static size_t legend_column(const hs_cells *cells)
{
    if (cells->count != 3)
        return NONE;
    const char *subject = cells->cell[0];
    if (strcmp(subject, "xaxis") == 0 && strcmp(cells->cell[1], "label") == 0)
        return 0;
    char *end;
    long set = *subject == 's' ? strtol(subject + 1, &end, 10) : -1;
    return set >= 0 && set < HS_MAX_COLUMNS && !*end && strcmp(cells->cell[1], "legend") == 0
               ? (size_t)set + 1
               : NONE;
}

static bool has_legends(search *s)
{
    for (size_t i = 0; i < s->lines->count && comment_at(s, i); i++)
        if (legend_column(split_at(s, i, ' ')) != NONE)
            return true;
    return false;
}

static bool take_legends(hs_layout *layout, search *s)
{
    for (size_t i = 0; i < layout->first_row; i++) {
        size_t column = legend_column(split_at(s, i, ' '));
        if (column < layout->width && !set_heading(&layout->headings[column], s->cells.cell[2]))
            return false;
    }
    return true;
}

static bool number_headings(hs_layout *layout, size_t width)
{
    layout->headings = hs_alloc(width, sizeof *layout->headings);
    if (!layout->headings)
        return false;
    layout->width = width;
    for (size_t i = 0; i < width; i++) {
        layout->headings[i] = (hs_heading){hs_format("%zu", i + 1), hs_format("%s", "")};
        if (!layout->headings[i].name || !layout->headings[i].unit)
            return false;
    }
    return true;
}

static bool refuse(search *s, const guess *g)
{
    const hs_lines *lines = s->lines;
    const char *file = hs_source_name(lines->source);
    if (lines->failure)
        return hs_fail("%s", lines->failure);
    if (!lines->count)
        return hs_fail("%s is empty; check the command that wrote it", file);
    if (!g->rows)
        return hs_fail("%s has no rows of numbers under a line of column names (its first %zu "
                       "lines were searched); save it as CSV, TSV or plain columns",
                       file, lines->count);
    long line = lines->window[g->first_row].number;
    if (g->width > HS_MAX_COLUMNS)
        return hs_fail("%s, line %ld: more than %d columns; keep those that you need", file, line,
                       HS_MAX_COLUMNS);
    return hs_fail("%s, line %ld: this row has %zu cells, and no line above it has as many column "
                   "names; put a line of names there, with the separator of the rows",
                   file, line, g->width);
}

bool hs_layout_find(hs_layout *layout, const hs_lines *lines, bool need_names)
{
    HS_SCOPED(search_free) search s = {.lines = lines};
    bool legends = has_legends(&s);
    guess g = best_guess(&s, !legends);
    if (s.failed)
        return false;
    if (!g.rows || g.width > HS_MAX_COLUMNS || (need_names && !legends && g.names == NONE))
        return refuse(&s, &g);
    *layout = (hs_layout){.separator = g.separator, .first_row = g.first_row, .names = g.names};
    if (!number_headings(layout, g.width))
        return false;
    if (legends) {
        layout->naming = HS_NAMES_LEGENDS;
        return take_legends(layout, &s) && !s.failed;
    }
    if (g.names == NONE)
        return true;
    layout->naming = comment_at(&s, g.names) ? HS_NAMES_COMMENT : HS_NAMES_LINE;
    return take_names(layout, &s, &g) && !s.failed;
}

void hs_layout_free(hs_layout *layout)
{
    for (size_t i = 0; i < layout->width; i++) {
        free(layout->headings[i].name);
        free(layout->headings[i].unit);
    }
    free(layout->headings);
    *layout = (hs_layout){0};
}

static bool is_called(const hs_heading *heading, const char *text)
{
    size_t length = name_length(text);
    return strlen(heading->name) == length && strncasecmp(heading->name, text, length) == 0;
}

bool hs_layout_contradicts(const hs_layout *layout, const char *comment, hs_cells *cells)
{
    if (layout->naming == HS_NAMES_LEGENDS && hs_cells_split(cells, comment, ' ')) {
        size_t column = legend_column(cells);
        return column < layout->width && !is_called(&layout->headings[column], cells->cell[2]);
    }
    if (layout->naming != HS_NAMES_COMMENT || !hs_cells_split(cells, comment, layout->separator) ||
        cells->filled != layout->width || count_names(cells, layout->separator) != layout->width)
        return false;
    size_t in_place = 0;
    bool moved = false;
    for (size_t i = 0; i < layout->width; i++) {
        in_place += is_called(&layout->headings[i], cells->cell[i]);
        moved |= is_called(&layout->headings[0], cells->cell[i]);
    }
    return in_place < layout->width && (in_place > 0 || moved);
}
