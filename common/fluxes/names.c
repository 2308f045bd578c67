#include "fluxes/names.h"

#include "base/memory.h"
#include "fluxes/unit_names.h"
#include "io/number.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LISTED_NAMES = 400 };
enum { EXACT, ANY_CASE, WITHOUT_UNIT, KEYWORD, WAYS };

bool hs_is_called(const char *name, const char *wanted)
{
    size_t length = strlen(wanted);
    return strncasecmp(name, wanted, length) == 0 && hs_unit_split(name, NULL) == length;
}

bool hs_refuse_column(const char *cause, const char *name, const hs_listing *listing)
{
    char list[LISTED_NAMES + HS_WORD_SIZE] = "";
    for (size_t i = 0, used = 0; i < listing->width && used < LISTED_NAMES;
         i++, used = strlen(list)) {
        const char *next = listing->labels[i].name;
        snprintf(list + used, sizeof list - used, "%s%.40s%s", i ? ", " : "", next,
                 i + 1 < listing->width && used + strlen(next) + 2 >= LISTED_NAMES ? "..." : "");
    }
    return hs_fail("%s%.60s (by name, or by number from 1). The columns are: %s", cause, name,
                   list);
}

static bool matches(const hs_label *label, const char *text, int way)
{
    return way == EXACT          ? strcmp(label->name, text) == 0
           : way == ANY_CASE     ? strcasecmp(label->name, text) == 0
           : way == WITHOUT_UNIT ? hs_is_called(label->name, text)
                                 : strcasecmp(label->keyword, text) == 0;
}

static size_t count_matches(const hs_listing *listing, const char *text, size_t *column)
{
    size_t count = 0;
    for (int way = 0; way < WAYS && count == 0; way++)
        for (size_t i = listing->width; i-- > 0;)
            if (matches(&listing->labels[i], text, way)) {
                count++;
                *column = i;
            }
    return count;
}

static bool add(hs_items *items, const hs_item *item, const hs_listing *listing)
{
    if (!*item->text)
        return hs_fail("a column has no name; list them as A,B,C");
    for (size_t i = 0; i < items->count; i++)
        if (strcmp(items->items[i].text, item->text) == 0)
            return hs_fail("the column %.60s is named twice; list only those that you have",
                           item->text);
    if (items->count == HS_MOST_ITEMS)
        return true;
    hs_item *added = &items->items[items->count++];
    *added = *item;
    int64_t number;
    size_t count = listing ? count_matches(listing, item->text, &added->column) : 1;
    if (count == 0 && hs_parse_integer(item->text, &number) && number >= 1 &&
        (size_t)number <= listing->width) {
        added->column = (size_t)number - 1;
        return true;
    }
    return count == 1 ||
           hs_refuse_column(count ? "several columns are called " : "there is no column ",
                            item->text, listing);
}

/* Only * and ? are wild: brackets belong to names. */
static bool add_matching(hs_items *items, hs_item item, const hs_listing *listing)
{
    char pattern[2 * sizeof item.text], *end = pattern;
    for (const char *c = item.text; *c; *end++ = *c++)
        if (strchr("[]\\", *c))
            *end++ = '\\';
    *end = 0;
    size_t before = items->count;
    for (size_t i = 0; i < listing->width; i++) {
        const char *name = listing->labels[i].name;
        hs_item match = {0};
        snprintf(match.text, sizeof match.text, "%.*s", (int)hs_unit_split(name, NULL), name);
        if (fnmatch(pattern, name, FNM_CASEFOLD) != 0 &&
            fnmatch(pattern, match.text, FNM_CASEFOLD) != 0)
            continue;
        snprintf(match.text, sizeof match.text, "%s", name);
        if (!add(items, &match, listing))
            return false;
    }
    return items->count > before || hs_refuse_column("there is no column ", item.text, listing);
}

static bool add_elements(hs_items *items, const char *text, int elements, const hs_listing *listing)
{
    for (int k = 1; k <= elements; k++) {
        hs_item item = {0};
        snprintf(item.text, sizeof item.text, "%.*s[%d]", (int)strlen(text) - 3, text, k);
        if (!add(items, &item, listing))
            return false;
    }
    return true;
}

bool hs_items_find(hs_items *items, const char *list, int elements, const hs_listing *listing)
{
    HS_SCOPED(hs_cells_free) hs_cells cells = {0};
    items->count = 0;
    items->patterned = false;
    bool ok = hs_cells_split(&cells, list, ',');
    for (size_t i = 0; ok && i < cells.count; i++) {
        const char *text = cells.cell[i], *equals = strchr(text, '=');
        hs_item item = {0};
        snprintf(item.label.text, HS_WORD_SIZE, "%.*s", equals ? (int)(equals - text) : 0, text);
        snprintf(item.text, sizeof item.text, "%s", equals ? equals + 1 : text);
        size_t length = strlen(text), unused;
        bool wild =
            !equals && strpbrk(text, "*?") && !(listing && count_matches(listing, text, &unused));
        items->patterned |= wild;
        if (wild && length > 3 && strcmp(text + length - 3, "[*]") == 0)
            ok = add_elements(items, text, elements, listing);
        else if (wild)
            ok = !listing || add_matching(items, item, listing);
        else
            ok = add(items, &item, listing);
    }
    return ok;
}
