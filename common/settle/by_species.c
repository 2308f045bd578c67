#include "settle/by_species.h"

#include "base/memory.h"
#include "io/number.h"
#include "table/cells.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool parse_item(hs_by_species *list, char *item, bool positive)
{
    hs_named_value named = {0};
    char *value = strchr(item, '=');
    if (value) {
        *value++ = '\0';
    } else {
        value = item;
        snprintf(named.name.text, HS_WORD_SIZE, "%zu", list->count + 1);
    }
    if ((value != item && !hs_word_set(&named.name, item)) ||
        !hs_parse_number(value, &named.value) || !isfinite(named.value) ||
        (positive && named.value <= 0) || !isnan(hs_by_species_find(list, named.name.text)))
        return false;
    list->named[list->count++] = named;
    return true;
}

static bool parse(hs_by_species *list, const char *text, bool positive, const char *usage)
{
    HS_SCOPED(hs_cells_free) hs_cells items = {0};
    list->common = NAN;
    if (!text)
        return true;
    if (!hs_cells_split(&items, text, ',') ||
        !(list->named = hs_alloc(items.count, sizeof *list->named)))
        return false;
    for (size_t i = 0; i < items.count; i++)
        if (!parse_item(list, items.cell[i], positive))
            return hs_fail("%s, not '%.60s'", usage, text);
    if (list->count == 1 && !strchr(text, '=')) {
        list->common = list->named[0].value;
        list->count = 0;
    }
    return true;
}

bool hs_masses_parse(hs_by_species *list, const char *text)
{
    return parse(list, text, true,
                 "--mass takes positive numbers, as in 39.95 or 16,1 or O=16,H=1");
}

bool hs_charges_parse(hs_by_species *list, const char *text)
{
    return parse(list, text, false,
                 "--charge takes a number for each species, as in 1=1,2=-1 or Na=1,Cl=-1");
}

void hs_by_species_free(hs_by_species *list)
{
    free(list->named);
}

double hs_by_species_find(const hs_by_species *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->named[i].name.text, name) == 0)
            return list->named[i].value;
    return list->common;
}
