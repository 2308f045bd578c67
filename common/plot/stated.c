#include "plot/stated.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* An error that states none has the unit of its value. A result's numbers are in its `units`. */
static const char *stated_unit(const hs_input *input, const hs_column *column)
{
    const hs_table *table = &input->result.table;
    char key[2 * HS_WORD_SIZE];
    snprintf(key, sizeof key, "unit.%s", column->name.text);
    const char *unit = hs_header_get(&input->result.header, key);
    for (size_t c = 0; !unit && c < table->width; c++) {
        snprintf(key, sizeof key, "unit.%s", table->columns[c]->name.text);
        if (table->columns[c]->error == column)
            unit = hs_header_get(&input->result.header, key);
    }
    return column->values && !hs_header_get(&input->result.header, "kind") ? unit : NULL;
}

/* It also reads 1/nm. */
static hs_unit parse(const char *text)
{
    text += strncmp(text, "1/", 2) == 0;
    return hs_unit_parse(text, strlen(text));
}

/* The usual unit of a column, unless it is unknown or a pure number. */
static const hs_usual_unit *usual_unit(const hs_input *input, const hs_column *column)
{
    const hs_table *table = &input->result.table;
    const hs_usual_unit *unit =
        hs_quantity_find(column->name.text, hs_table_find(table, "omega")).unit;
    return column->values && unit && *unit->name ? unit : NULL;
}

/* The size in SI of the stated unit; NaN if there is none, or it does not suit the quantity. */
static double size_in_si(const hs_input *input, const hs_column *column)
{
    const char *text = stated_unit(input, column);
    const hs_usual_unit *usual = usual_unit(input, column);
    if (!text || !usual)
        return NAN;
    hs_unit wanted = hs_usual_unit_in_si(usual);
    if (strcmp(text, hs_usual_unit_text(usual).text) == 0)
        return wanted.size;
    return hs_unit_is(parse(text), wanted.dimension) ? parse(text).size : NAN;
}

/* Counts the columns of the toolkit's quantities, and those that state a unit which suits them. */
static size_t count_physical(const hs_input *input, size_t *quantities)
{
    const hs_table *table = &input->result.table;
    size_t physical = *quantities = 0;
    for (size_t c = 0; c < table->width; c++) {
        *quantities += usual_unit(input, table->columns[c]) != NULL;
        physical += !isnan(size_in_si(input, table->columns[c]));
    }
    return physical;
}

static void scale(const hs_input *input, const hs_column *column, double factor)
{
    for (size_t row = 0; row < input->result.table.rows; row++)
        column->values[row] *= factor;
}

static bool to_first_stated(hs_inputs *inputs, const hs_input *input, const hs_column *column)
{
    const char *name = column->name.text, *unit = stated_unit(input, column);
    const char *first = hs_header_get(&inputs->stated, name);
    if (!first)
        return hs_header_set(&inputs->stated, name, unit);
    if (strcmp(first, unit) == 0)
        return true;
    if (isnan(parse(first).size) || !hs_unit_is(parse(unit), parse(first).dimension))
        return hs_fail("%s has %s in '%.40s', and an earlier input in '%.40s'; draw them apart",
                       input->file, name, unit, first);
    scale(input, column, parse(unit).size / parse(first).size);
    return true;
}

static bool convert(hs_inputs *inputs, const hs_input *input, const hs_column *column)
{
    const char *unit = stated_unit(input, column);
    double size = size_in_si(input, column);
    if (!usual_unit(input, column) || !*inputs->units)
        return to_first_stated(inputs, input, column);
    bool si = strcmp(inputs->units, "si") == 0;
    if (si == isnan(size))
        return hs_fail("%s has %s in '%.40s', which cannot be turned into the units '%.20s' of the "
                       "figure; draw them apart, or take that unit out of the table",
                       input->file, column->name.text, unit, inputs->units);
    if (si)
        scale(input, column, size);
    return true;
}

bool hs_inputs_convert(hs_inputs *inputs)
{
    bool any = false, all = true;
    for (size_t i = 0; i < inputs->count; i++) {
        size_t quantities, physical = count_physical(inputs->items[i], &quantities);
        any |= physical > 0;
        all &= physical == quantities;
    }
    if (any && all && !*inputs->units)
        inputs->units = "si";
    for (size_t i = 0; i < inputs->count; i++) {
        const hs_input *input = inputs->items[i];
        for (size_t c = 0; c < input->result.table.width; c++) {
            const hs_column *column = input->result.table.columns[c];
            if (stated_unit(input, column) && !convert(inputs, input, column))
                return false;
        }
    }
    return true;
}
