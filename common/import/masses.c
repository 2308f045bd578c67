#include "import/masses.h"

#include "base/memory.h"
#include "io/number.h"
#include "table/cells.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool parse_item(hs_masses *masses, char *item)
{
    hs_named_mass named = {0};
    char *value = strchr(item, '=');
    if (value) {
        *value++ = '\0';
    } else {
        value = item;
        snprintf(named.name.text, HS_WORD_SIZE, "%zu", masses->count + 1);
    }
    if ((value != item && !hs_word_set(&named.name, item)) ||
        !hs_parse_number(value, &named.mass) || !(named.mass > 0 && isfinite(named.mass)) ||
        hs_masses_find(masses, named.name.text) > 0)
        return false;
    masses->named[masses->count++] = named;
    return true;
}

bool hs_masses_parse(hs_masses *masses, const char *text)
{
    HS_SCOPED(hs_cells_free) hs_cells items = {0};
    if (!text)
        return true;
    if (!hs_cells_split(&items, text, ',') ||
        !(masses->named = hs_alloc(items.count, sizeof *masses->named)))
        return false;
    for (size_t i = 0; i < items.count; i++)
        if (!parse_item(masses, items.cell[i]))
            return hs_fail("--mass takes positive numbers, as in 39.95 or 16,1 or O=16,H=1, not "
                           "'%.60s'",
                           text);
    if (masses->count == 1 && !strchr(text, '=')) {
        masses->common = masses->named[0].mass;
        masses->count = 0;
    }
    return true;
}

void hs_masses_free(hs_masses *masses)
{
    free(masses->named);
}

double hs_masses_find(const hs_masses *masses, const char *name)
{
    for (size_t i = 0; i < masses->count; i++)
        if (strcmp(masses->named[i].name.text, name) == 0)
            return masses->named[i].mass;
    return masses->common;
}
