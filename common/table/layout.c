#include "table/layout.h"

#include "base/memory.h"
#include "base/words.h"
#include "table/legends.h"
#include "units/units.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

enum { CONVINCING_ROWS = 4, COMMENTS_TRIED = 16, WIDE_GAP = 1 };

#define NONE SIZE_MAX

static const char SEPARATORS[] = "\t;, "; /* in order of preference */

typedef struct {
    const hs_lines *lines;
    hs_cells cells;
    bool failed; /* for want of memory */
} search;

typedef struct {
    char separator, of_names;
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

/* The names without a word that announces them, as in "# columns T KE" or "#! FIELDS time". */
static const char *past_announcement(const char *comment)
{
    const char *word = comment + strspn(comment, " \t!");
    char first[16] = "";
    size_t length = strcspn(word, " \t:");
    for (size_t i = 0; length < sizeof first && i < length; i++)
        first[i] = (char)tolower((unsigned char)word[i]);
    return hs_words_have("columns fields", first) ? word + length + (word[length] == ':') : comment;
}

/* WIDE_GAP: names that hold a blank, such as "Step Nr.", with two or more between them. */
static char *with_tabs(const char *text)
{
    char *copy = hs_alloc(strlen(text) + 1, 1), *end = copy;
    for (text += strspn(text, " "); copy && *text; end++) {
        size_t blanks = strspn(text, " ");
        *end = (char)(blanks > 1 ? '\t' : *text);
        text += HS_MAX(blanks, 1);
    }
    return copy;
}

static const hs_cells *split_at(search *s, size_t index, char separator)
{
    const char *comment = comment_at(s, index);
    const char *text = comment ? past_announcement(comment) : s->lines->window[index].text;
    /* ASE's MDLogger draws one rule over the six columns of its stress. */
    const char *rule = strstr(text, "-- stress [GPa] --") ? strstr(text, " --") : NULL;
    HS_AUTO char *spelt =
        rule ? hs_format("%.*s Sxx [GPa] Syy [GPa] Szz [GPa] Syz [GPa] Sxz [GPa] Sxy [GPa]",
                         (int)(rule - text), text)
        : separator == WIDE_GAP ? with_tabs(text)
                                : NULL;
    s->failed |= ((rule || separator == WIDE_GAP) && !spelt) ||
                 !hs_cells_split(&s->cells, spelt ? spelt : text,
                                 (char)(separator == WIDE_GAP ? '\t' : separator));
    return &s->cells;
}

static bool is_bracketed(const char *text)
{
    size_t length = strlen(text);
    const char *pair = length >= 2 ? strchr("()[]{}", *text) : NULL;
    return pair && strchr("([{", *text) && text[length - 1] == pair[1];
}

/* Such a word is no name of a column, as K or N may be. */
static bool is_pressure_or_time(const char *text)
{
    hs_unit unit = hs_unit_parse(text, strlen(text));
    return (strlen(text) > 2 && hs_unit_is(unit, (hs_dimension){.energy = 1, .length = -3})) ||
           hs_words_have("fs ps ns Pa kB", text);
}

static bool is_unit(const char *text)
{
    static const char *const units[] = {"",    "-",  "fs",  "ps",  "ns",  "s",    "K",
                                        "bar", "Pa", "kPa", "MPa", "GPa", "atm",  "eV",
                                        "J",   "nm", "m",   "kg",  "tau", "sigma"};
    for (size_t i = 0; i < HS_COUNT(units); i++)
        if (strcmp(text, units[i]) == 0)
            return true;
    return is_bracketed(text) || strpbrk(text, "/^*") ||
           (strlen(text) > 1 && is_pressure_or_time(text));
}

static bool is_row_of_units(const hs_cells *cells)
{
    for (size_t i = 0; i < cells->filled; i++)
        if (!is_unit(cells->cell[i]))
            return false;
    return true;
}

/* Between blanks, the unit of "t (ps)" or "t / ps" comes in cells of its own. */
static bool is_stray_unit(const hs_cells *cells, size_t i, char separator)
{
    const char *text = cells->cell[i];
    return separator == ' ' && i > 0 &&
           (is_bracketed(text) || is_pressure_or_time(text) || hs_words_have("/ in", text) ||
            strcmp(cells->cell[i - 1], "/") == 0);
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
    /* People also set the names apart otherwise than the rows. */
    const char others[] = {g->separator, '|', ',', ';', '\t', WIDE_GAP, ' '};
    size_t tried = g->separator == ' ' || comment_at(s, names) ? sizeof others : 1;
    for (size_t k = 0; k < tried; k++) {
        g->of_names = others[k];
        const hs_cells *cells = split_at(s, names, g->of_names);
        g->width = count_names(cells, g->of_names);
        bool bars = g->of_names != '|' && strstr(s->lines->window[names].text, " | ") &&
                    g->separator == ' ';
        g->rows = g->width > (k > 0) && !bars ? count_rows(s, g) : 0;
        if (g->rows > 0)
            return true;
    }
    return false;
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
            return (guess){plain, plain, row, NONE, NONE, split_at(s, row, plain)->filled, 1};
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

/* The length of the name in "name (unit)" or "name{unit}". */
static size_t name_length(const char *text)
{
    const char *brace = strchr(text, '{');
    if (brace && brace > text && !strchr(" _^", brace[-1]) && is_bracketed(brace))
        return (size_t)(brace - text);
    for (const char *blank = strchr(text, ' '); blank; blank = strchr(blank + 1, ' '))
        if (blank[1] == '(' || blank[1] == '[')
            return is_bracketed(blank + 1) ? (size_t)(blank - text) : strlen(text);
    return strlen(text);
}

static bool set_heading(hs_heading *heading, const char *text)
{
    size_t length = name_length(text);
    return (!length || set_text(&heading->name, text, length)) &&
           (!text[length] || set_unit(heading, text + length + (text[length] == ' ')));
}

static bool take_names(hs_layout *layout, search *s, const guess *g)
{
    const hs_cells *cells = split_at(s, g->names, g->of_names);
    hs_heading *heading = layout->headings;
    for (size_t i = 0; i < cells->filled; i++)
        if (is_stray_unit(cells, i, g->of_names) ? !set_unit(heading - 1, cells->cell[i])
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

static hs_legend legend_at(search *s, size_t index)
{
    return hs_legend_read(split_at(s, index, ' '));
}

static hs_naming kind_of_legends(search *s)
{
    for (size_t i = 0; i < s->lines->count && comment_at(s, i); i++) {
        hs_legend legend = legend_at(s, i);
        if (legend.count)
            return legend.xvg ? HS_NAMES_LEGENDS : HS_NAMES_ARROWS;
    }
    return HS_NAMES_NONE;
}

/* The columns of a vector are called NAME[1], NAME[2] and so on. */
static bool take_legends(hs_layout *layout, search *s)
{
    for (size_t i = 0; i < layout->first_row; i++) {
        hs_legend legend = legend_at(s, i);
        for (size_t k = 0; k < legend.count && legend.first + k < layout->width; k++) {
            hs_heading *heading = &layout->headings[legend.first + k];
            if (!set_heading(heading, legend.text))
                return false;
            HS_AUTO char *element = hs_format("%s[%zu]", heading->name, k + 1);
            if (!element ||
                (legend.count > 1 && !set_text(&heading->name, element, strlen(element))))
                return false;
        }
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
    hs_naming legends = kind_of_legends(&s);
    guess g = best_guess(&s, !legends);
    if (s.failed)
        return false;
    if (!g.rows || g.width > HS_MAX_COLUMNS || (need_names && !legends && g.names == NONE))
        return refuse(&s, &g);
    *layout = (hs_layout){.separator = g.separator, .first_row = g.first_row, .names = g.names};
    if (!number_headings(layout, g.width))
        return false;
    if (legends) {
        layout->naming = legends;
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
    return strlen(heading->name) == length && strncasecmp(heading->name, text, length) == 0 &&
           strstr(text + length, text[length] ? heading->unit : "");
}

bool hs_layout_contradicts(const hs_layout *layout, const char *comment, hs_cells *cells)
{
    if (layout->naming >= HS_NAMES_LEGENDS && hs_cells_split(cells, comment, ' ')) {
        hs_legend legend = hs_legend_read(cells);
        return legend.count == 1 && legend.first < layout->width &&
               !is_called(&layout->headings[legend.first], legend.text);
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
