/* A result for people: aligned, in the field's units, each value rounded to its error, and with
 * its doubts below. */
#include "result/display.h"

#include "base/memory.h"
#include "io/sink.h"
#include "result/quantity.h"
#include "result/verdict.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

enum { GAP = 2 };

typedef struct {
    const hs_result *result;
    const hs_table *table;
    bool si;
    int room; /* the width of the terminal */
    hs_sink *sink;
} screen;

/* A column as it is shown. Its lines are the name, the unit, and then the rows. */
typedef struct {
    const hs_column *column; /* NULL for the units of a table whose rows are quantities */
    const hs_column *status; /* its own */
    bool marked;             /* some cell has a star, for a status that is not ok */
    int width;
} strip;
enum { NAME_LINE, UNIT_LINE, FIRST_ROW };

static hs_word word_of(const char *text)
{
    hs_word word;
    snprintf(word.text, sizeof word.text, "%s", text);
    return word;
}

static const hs_usual_unit *unit_of(const screen *s, const hs_column *column, size_t row)
{
    return s->si && column->values ? hs_quantity_of_cell(s->table, column, row).unit : NULL;
}

/* A number whose unit is not known stays in SI, and says so. */
static hs_word unit_text(const screen *s, const hs_column *column, size_t row)
{
    const hs_usual_unit *unit = unit_of(s, column, row);
    return word_of(!unit && s->si && column->values ? "SI" : hs_usual_unit_text(unit).text);
}

static hs_word value_text(const screen *s, const hs_column *column, size_t row)
{
    if (column->words)
        return column->words[row];
    double size = hs_usual_unit_in_si(unit_of(s, column, row)).size;
    double value = column->values[row] / size;
    hs_word text = word_of(
        hs_show_measured(value, column->error ? column->error->values[row] / size : NAN).text);
    if (!column->error && value == rint(value) && fabs(value) < 1e12)
        snprintf(text.text, sizeof text.text, "%.0f", value);
    return text;
}

static bool is_starred(const strip *part, size_t row)
{
    const char *status = part->status ? part->status->words[row].text : "ok";
    return strcmp(status, "ok") != 0 && strcmp(status, HS_NO_DATA) != 0;
}

static hs_word strip_text(const screen *s, const strip *part, size_t line)
{
    if (line == NAME_LINE)
        return word_of(part->column ? part->column->name.text : "unit");
    if (line == UNIT_LINE)
        return part->column && !hs_quantity_is_by_row(s->table, part->column)
                   ? unit_text(s, part->column, 0)
                   : word_of("");
    if (part->column)
        return value_text(s, part->column, line - FIRST_ROW);
    hs_word unit = unit_text(s, hs_table_find(s->table, "value"), line - FIRST_ROW);
    return *unit.text ? unit : word_of("-");
}

/* Whether it is the error or the status of another column, and is shown with that. */
static bool is_folded(const hs_table *table, const hs_column *column)
{
    for (size_t c = 0; c < table->width; c++)
        if (table->columns[c]->error == column ||
            (column->words && hs_own_status(table, table->columns[c]) == column))
            return true;
    return false;
}

static strip measure_strip(const screen *s, const hs_column *column)
{
    strip part = {column, .status = column ? hs_own_status(s->table, column) : NULL};
    for (size_t line = 0; line < FIRST_ROW + s->table->rows; line++) {
        int width = (int)strlen(strip_text(s, &part, line).text);
        part.width = HS_MAX(part.width, width);
        part.marked |= line >= FIRST_ROW && is_starred(&part, line - FIRST_ROW);
    }
    return part;
}

static size_t make_strips(const screen *s, strip *strips)
{
    size_t count = 0;
    for (size_t c = 0; c < s->table->width; c++) {
        const hs_column *column = s->table->columns[c];
        if (!is_folded(s->table, column))
            strips[count++] = measure_strip(s, column);
        if (s->si && column == hs_table_find(s->table, "value") &&
            hs_quantity_is_by_row(s->table, column))
            strips[count++] = measure_strip(s, NULL);
    }
    return count;
}

/* Lines that would wrap cannot be read, so the columns after `status` give way to the terminal's
 * edge. Returns how many are shown; or 0 if a list does better, because a coefficient with a status
 * of its own, or a part of the only row, would be lost. */
static size_t strips_that_fit(const screen *s, const strip *strips, size_t count)
{
    size_t fit = 0, needed = count;
    bool own = false;
    for (int used = -GAP; fit < count; fit++)
        if ((used += GAP + strips[fit].width + strips[fit].marked) > s->room)
            break;
    for (size_t k = 0; k < count; k++) {
        own |= strips[k].status != NULL;
        if (strips[k].status ||
            (strips[k].column && strcmp(strips[k].column->name.text, "status") == 0))
            needed = k + 1;
    }
    return fit >= needed ? fit : own || s->table->rows == 1 ? 0 : needed;
}

static void print_table(const screen *s, const strip *strips, size_t count)
{
    for (size_t line = 0; line < FIRST_ROW + s->table->rows; line++) {
        int waiting = -GAP; /* spaces, which are written only if text follows */
        bool written = false;
        for (size_t k = 0; k < count; k++) {
            hs_word text = strip_text(s, &strips[k], line);
            bool star = line >= FIRST_ROW && is_starred(&strips[k], line - FIRST_ROW);
            waiting += GAP + strips[k].width;
            if (*text.text)
                hs_sink_printf(s->sink, "%*s%s", waiting, text.text, star ? "*" : "");
            written |= *text.text != 0;
            waiting = (*text.text ? 0 : waiting) + (strips[k].marked && !star);
        }
        hs_sink_text(s->sink, written ? "\n" : "");
    }
}

size_t hs_first_line(const char *text, size_t room)
{
    if (strlen(text) <= room)
        return strlen(text);
    while (room > 0 && text[room] != ' ')
        room--;
    return room ? room : strcspn(text, " ");
}

static void print_paragraph(const screen *s, const char *text)
{
    for (int indent = 0; *text; indent = GAP) {
        size_t length = hs_first_line(text, (size_t)(s->room - indent));
        hs_sink_printf(s->sink, "%*s%.*s\n", indent, "", (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

/* As "* zeta: short; kappa: tail or short". */
static void explain_stars(const screen *s, const strip *strips, size_t count)
{
    char text[4096] = "*";
    for (size_t k = 0; k < count; k++) {
        for (size_t row = 0, words = 0; row < s->table->rows; row++) {
            bool fresh = is_starred(&strips[k], row);
            const hs_word *status = fresh ? strips[k].status->words : NULL;
            for (size_t before = 0; fresh && before < row; before++)
                fresh = strcmp(status[before].text, status[row].text) != 0;
            size_t used = strlen(text);
            if (fresh && words++)
                snprintf(text + used, sizeof text - used, " or %s", status[row].text);
            else if (fresh)
                snprintf(text + used, sizeof text - used, "%s %s: %s", used > 1 ? ";" : "",
                         strips[k].column->name.text, status[row].text);
        }
    }
    if (text[1])
        print_paragraph(s, text);
}

static bool print_doubts(const screen *s)
{
    hs_doubt doubt;
    for (size_t at = 0; hs_result_next_doubt(s->result, &at, &doubt);) {
        HS_AUTO char *text = hs_doubt_text(&doubt);
        if (!text)
            return false;
        print_paragraph(s, text);
    }
    const char *accepted = hs_header_get(&s->result->header, HS_ACCEPTED);
    if (accepted)
        hs_sink_printf(s->sink, "accepted: %s\n", accepted);
    return hs_sink_finish(s->sink);
}

/* A line of a list. */
enum { QUANTITY, VALUE, UNIT, STATUS, MEANING, PARTS };
typedef struct {
    hs_word parts[PARTS];
} item;

/* Returns whether the cell is listed. A state, such as the density, has no status. */
static bool make_item(const screen *s, const hs_column *column, size_t row, item *line)
{
    const hs_table *table = s->table;
    const hs_column *names = hs_table_find_words(table, "quantity");
    bool by_row = names && hs_table_find(table, "value");
    bool judged = (column->error || by_row) && hs_table_find_words(table, "status");
    const char *status = judged ? hs_cell_status(table, column, row) : "";
    if (!column->values || is_folded(table, column) ||
        (by_row && column != hs_table_find(table, "value")) || strcmp(status, HS_NO_DATA) == 0 ||
        (isnan(column->values[row]) && (!judged || strcmp(status, "ok") == 0)))
        return false;
    *line = (item){{by_row ? names->words[row] : column->name, value_text(s, column, row),
                    unit_text(s, column, row), word_of(status),
                    word_of(hs_quantity_of_cell(table, column, row).meaning)}};
    for (int part = UNIT; part < PARTS; part++)
        if (!*line->parts[part].text)
            line->parts[part] = word_of("-");
    return true;
}

static void print_item(const screen *s, const item *line, const int widths[PARTS])
{
    int used = 0;
    for (int part = 0; part < PARTS; part++)
        used += widths[part] + (part ? GAP : 0);
    int last = used <= s->room ? MEANING : STATUS;
    for (int part = 0; part <= last; part++)
        hs_sink_printf(s->sink, "%*s%s",
                       part == VALUE  ? widths[part]
                       : part == last ? 0
                                      : -widths[part],
                       line->parts[part].text, part == last ? "\n" : "  ");
}

/* The first pass measures, and the second prints. */
static void print_list(const screen *s)
{
    const item names = {{{"quantity"}, {"value"}, {"unit"}, {"status"}, {"meaning"}}};
    int widths[PARTS];
    for (int part = 0; part < PARTS; part++)
        widths[part] = (int)strlen(names.parts[part].text);
    for (int pass = 0; pass < 2; pass++) {
        if (pass)
            print_item(s, &names, widths);
        for (size_t row = 0; row < s->table->rows; row++) {
            if (pass && row && !hs_table_find_words(s->table, "quantity"))
                hs_sink_text(s->sink, "\n");
            for (size_t c = 0; c < s->table->width; c++) {
                item line;
                if (!make_item(s, s->table->columns[c], row, &line))
                    continue;
                for (int part = 0; part < PARTS; part++)
                    widths[part] = HS_MAX(widths[part], (int)strlen(line.parts[part].text));
                if (pass)
                    print_item(s, &line, widths);
            }
        }
    }
}

static bool show(const hs_result *result, const hs_output *output, bool list)
{
    struct winsize terminal;
    bool narrow = ioctl(output->fd, TIOCGWINSZ, &terminal) == 0 && terminal.ws_col > 2 * GAP;
    HS_AUTO strip *strips = hs_alloc(result->table.width + 1, sizeof *strips);
    HS_SCOPED(hs_sink_close) hs_sink *sink = hs_sink_open(output->fd, output->name, false);
    if (!strips || !sink)
        return false;
    screen s = {result, &result->table, hs_header_is(&result->header, "units", "si"),
                narrow ? terminal.ws_col : INT_MAX, sink};
    size_t count = make_strips(&s, strips), shown = list ? 0 : strips_that_fit(&s, strips, count);
    if (shown == 0) {
        print_list(&s);
        return print_doubts(&s);
    }
    print_table(&s, strips, shown);
    if (shown < count)
        hs_sink_printf(sink, "(%s and later columns: widen the terminal, or use --text)\n",
                       strip_text(&s, &strips[shown], NAME_LINE).text);
    explain_stars(&s, strips, shown);
    return print_doubts(&s);
}

bool hs_result_display(const hs_result *result, const hs_output *output)
{
    return show(result, output, false);
}

bool hs_result_display_list(const hs_result *result, const hs_output *output)
{
    return show(result, output, true);
}
