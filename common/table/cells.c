#include "table/cells.h"

#include "base/memory.h"
#include "io/number.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_NUMERAL = 120 };

static const char DIGITS[] = "0123456789";

void hs_cells_free(hs_cells *cells)
{
    free(cells->text);
    free(cells->cell);
    *cells = (hs_cells){0};
}

static bool is_blank(char c, char separator)
{
    return c == ' ' || (c == '\t' && separator != '\t');
}

static bool ends_cell(char c, char separator)
{
    return !c || c == separator || (separator == ' ' && c == '\t');
}

/* Copies what stands between the quotes at `from`, where a doubled quote means one. */
static const char *unquote(const char *from, char **to, bool *open_quote)
{
    for (from++; *from; from++) {
        if (*from == '"' && *++from != '"')
            return from;
        *(*to)++ = *from;
    }
    *open_quote = true;
    return from;
}

bool hs_cells_split(hs_cells *cells, const char *line, char separator)
{
    cells->count = cells->filled = 0;
    cells->open_quote = false;
    if (!hs_reserve(&cells->text, &cells->text_capacity, strlen(line) + 1, 1))
        return false;
    char *to = cells->text;
    while (cells->count <= HS_MAX_COLUMNS) {
        while (is_blank(*line, separator))
            line++;
        if (!*line && separator == ' ')
            break;
        if (!hs_reserve(&cells->cell, &cells->cell_capacity, cells->count + 1, sizeof(char *)))
            return false;
        char *start = cells->cell[cells->count++] = to;
        if (*line == '"')
            line = unquote(line, &to, &cells->open_quote);
        while (!ends_cell(*line, separator))
            *to++ = *line++;
        while (to > start && is_blank(to[-1], separator))
            to--;
        if (to > start)
            cells->filled = cells->count;
        *to++ = '\0';
        if (!*line++)
            break;
    }
    return true;
}

bool hs_line_is_blank(const char *line)
{
    return !line[strspn(line, " \t,;\"\f\x1a")] || strncmp(line, "```", 3) == 0;
}

/* A row whose first cell is one of these must not vanish as a comment. */
static bool starts_with_spreadsheet_error(const char *line)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                         "#NUM!",   "#REF!", "#VALUE!"};
    for (size_t i = 0; i < HS_COUNT(errors); i++)
        if (strncmp(line, errors[i], strlen(errors[i])) == 0)
            return true;
    return false;
}

const char *hs_line_comment(const char *line)
{
    line += strspn(line, " \t");
    if (line[0] == '"' && line[1] == '#') /* a comment that a spreadsheet saved again */
        line++;
    if (!*line || !strchr("#@%", *line) || starts_with_spreadsheet_error(line))
        return NULL;
    return line + strspn(line, "#@%");
}

static bool may_group_thousands(const char *digits, const char *mark)
{
    size_t before = (size_t)(mark - digits);
    return before >= 1 && before <= 3 && *digits != '0' && strspn(mark + 1, DIGITS) == 3 &&
           !mark[4];
}

/* Fortran writes 1.5D-03, and drops the letter from an exponent of three digits: 1.5-103. */
static void mend_exponent(char *exponent, bool after_mark)
{
    if (*exponent == 'd' || *exponent == 'D') {
        *exponent = 'e';
    } else if (after_mark && (*exponent == '-' || *exponent == '+') && strlen(exponent) == 4) {
        memmove(exponent + 1, exponent, 5);
        *exponent = 'e';
    }
}

bool hs_cell_numeral(const char *cell, hs_numeral *numeral)
{
    static const char minus[] = "\xe2\x88\x92";
    bool typographic = strncmp(cell, minus, strlen(minus)) == 0;
    cell += typographic ? strlen(minus) - 1 : 0;
    size_t length = strlen(cell);
    if (length > LONGEST_NUMERAL)
        return false;
    char text[LONGEST_NUMERAL + 2];
    memcpy(text, cell, length + 1);
    if (typographic)
        text[0] = '-';

    char *digits = text + (*text == '-' || *text == '+');
    char *end = digits + strspn(digits, DIGITS);
    *numeral = (hs_numeral){0};
    if (*end == '.' || *end == ',') {
        numeral->mark = *end;
        numeral->grouped = may_group_thousands(digits, end);
        *end++ = '.';
        end += strspn(end, DIGITS);
    }
    mend_exponent(end, numeral->mark != 0);
    return hs_parse_number(text, &numeral->value);
}

size_t hs_cells_numbers(const hs_cells *cells)
{
    size_t count = 0;
    hs_numeral numeral;
    for (size_t i = 0; i < cells->filled; i++)
        count += hs_cell_numeral(cells->cell[i], &numeral);
    return count;
}

bool hs_cell_is_missing(const char *cell)
{
    return !*cell || strcasecmp(cell, "NA") == 0 || strcasecmp(cell, "n/a") == 0 ||
           strcasecmp(cell, "nan") == 0 || strcmp(cell, "#N/A") == 0;
}
