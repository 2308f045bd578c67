/* A table for people: aligned, each value rounded to its error and written as 1.234(56). */
#include "base/memory.h"
#include "io/sink.h"
#include "result/result.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

enum { CELL = 2 * HS_WORD_SIZE, GAP = 2, MOST_DIGITS = 12 };

static void print_measured(char text[CELL], double value, double error)
{
    if (!(isfinite(value) && isfinite(error) && error > 1e-11 * fabs(value) && error > 1e-290)) {
        snprintf(text, CELL, isnan(value) ? "nan" : "%.6g", value);
        return;
    }
    int last = (int)floor(log10(error / 0.995)) - 1; /* the power of the error's second digit */
    int first = (int)floor(log10(fmax(fabs(value), error)));
    double digits = round(error / pow(10, last));
    if (last <= 0 && first >= -4 && last >= -MOST_DIGITS)
        snprintf(text, CELL, "%.*f(%.0f)", -last, value, digits);
    else
        snprintf(text, CELL, "%.*f(%.0f)e%d", HS_MAX(first - last, 0), value / pow(10, first),
                 digits, first);
}

/* Row 0 is the line of names. */
static const char *print_cell(char text[CELL], const hs_column *column, size_t line)
{
    if (line == 0)
        return column->name.text;
    size_t row = line - 1;
    if (column->words)
        return column->words[row].text;
    double value = column->values[row];
    if (!column->error && value == rint(value) && fabs(value) < 1e12)
        snprintf(text, CELL, "%.0f", value);
    else
        print_measured(text, value, column->error ? column->error->values[row] : NAN);
    return text;
}

/* The width of a column, or 0 for one that is shown within another. */
static int width_of(const hs_table *table, const hs_column *column)
{
    for (size_t c = 0; c < table->width; c++)
        if (table->columns[c]->error == column)
            return 0;
    size_t width = 0;
    char text[CELL];
    for (size_t line = 0; line <= table->rows; line++) {
        size_t length = strlen(print_cell(text, column, line));
        width = HS_MAX(width, length);
    }
    return (int)width;
}

/* Lines that would wrap cannot be read, so the columns after `status` give way to the terminal's
 * edge. Returns how many columns are shown. */
static size_t columns_that_fit(const hs_table *table, const int *widths, int fd)
{
    struct winsize terminal;
    if (ioctl(fd, TIOCGWINSZ, &terminal) != 0 || terminal.ws_col == 0)
        return table->width;
    int used = -GAP;
    bool optional = false;
    for (size_t c = 0; c < table->width; c++) {
        used += widths[c] > 0 ? widths[c] + GAP : 0;
        if (optional && used > terminal.ws_col)
            return c;
        optional |= strcmp(table->columns[c]->name.text, "status") == 0;
    }
    return table->width;
}

bool hs_result_display(const hs_result *result, const hs_output *output)
{
    const hs_table *table = &result->table;
    HS_AUTO int *widths = hs_alloc(table->width, sizeof *widths);
    HS_SCOPED(hs_sink_close) hs_sink *sink = hs_sink_open(output->fd, output->name, false);
    if (!widths || !sink)
        return false;
    for (size_t c = 0; c < table->width; c++)
        widths[c] = width_of(table, table->columns[c]);
    size_t shown = columns_that_fit(table, widths, output->fd);
    for (size_t line = 0; line <= table->rows; line++) {
        char text[CELL];
        for (size_t c = 0; c < shown; c++)
            if (widths[c] > 0)
                hs_sink_printf(sink, "%*s", widths[c] + (c > 0 ? GAP : 0),
                               print_cell(text, table->columns[c], line));
        hs_sink_text(sink, "\n");
    }
    if (shown < table->width)
        hs_sink_printf(sink, "(%s and later columns: widen the terminal, or use --text)\n",
                       table->columns[shown]->name.text);
    if (hs_header_is(&result->header, "units", "si"))
        hs_sink_text(sink, "(in SI units: m, s, kg, J, Pa; so Pa s, W/(m K), m^2/s and m/s)\n");
    return hs_sink_finish(sink);
}
