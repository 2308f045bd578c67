#include "result/verdict.h"

#include "base/memory.h"
#include "base/words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const hs_column *hs_own_status(const hs_table *table, const hs_column *column)
{
    char name[2 * HS_WORD_SIZE];
    snprintf(name, sizeof name, "%s_status", column->name.text);
    return hs_table_find_words(table, name);
}

const char *hs_cell_status(const hs_table *table, const hs_column *column, size_t row)
{
    const hs_column *status = hs_own_status(table, column);
    status = status ? status : hs_table_find_words(table, "status");
    return status ? status->words[row].text : "ok";
}

static bool has_number(const hs_table *table, const hs_column *column)
{
    for (size_t row = 0; column->values && row < table->rows; row++)
        if (!isnan(column->values[row]))
            return true;
    return false;
}

static bool is_a_status(const hs_table *table, const char *word)
{
    for (size_t c = 0; c < table->width; c++)
        for (size_t row = 0; table->columns[c]->words && row < table->rows; row++)
            if (strcmp(table->columns[c]->words[row].text, word) == 0)
                return true;
    return false;
}

/* Whether a column or a row of that name has a number. */
static bool holds_any(const hs_table *table, const char *names)
{
    const hs_column *rows = hs_table_find_words(table, "quantity");
    for (size_t row = 0; rows && row < table->rows; row++)
        if (hs_words_have(names, rows->words[row].text))
            return true;
    for (size_t c = 0; c < table->width; c++)
        if (hs_words_have(names, table->columns[c]->name.text) &&
            has_number(table, table->columns[c]))
            return true;
    return false;
}

static bool touches(const hs_result *result, const hs_doubt *doubt)
{
    /* What the kinds are made from, by the names of stream/doubt.h. NULL: their own names. */
    static const char *const sources[][2] = {
        {"rdf structure", "structure"},
        {"self-correlation", "D D_species"},
        {"correlation spectrum sum-rules pole-fit poles phonons memory memory-curve limits",
         "shear_modes sound_modes"},
        {"transport helfand-curve size-limits thermodynamics", NULL}};
    const char *kind = hs_header_get(&result->header, "kind");
    const hs_table *table = &result->table;
    if (!kind || hs_words_have(doubt->quantities, "all") || is_a_status(table, doubt->word))
        return true;
    if (strcmp(kind, "limits") == 0 && holds_any(table, "S0"))
        kind = "structure";
    for (size_t k = 0; k < HS_COUNT(sources); k++)
        if (hs_words_have(sources[k][0], kind))
            return sources[k][1] ? hs_words_meet(sources[k][1], doubt->quantities)
                                 : holds_any(table, doubt->quantities);
    return true;
}

bool hs_result_next_doubt(const hs_result *result, size_t *at, hs_doubt *doubt)
{
    while (hs_doubt_next(&result->header, at, doubt))
        if (touches(result, doubt))
            return true;
    return false;
}

char *hs_doubt_text(const hs_doubt *doubt)
{
    return hs_format("doubt %s (%s): %s", doubt->word, doubt->quantities, doubt->advice);
}
