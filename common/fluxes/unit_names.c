#include "fluxes/unit_names.h"

#include "base/memory.h"
#include "base/words.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

hs_stated_unit hs_unit_stated(const char *text, size_t length)
{
    char copy[64];
    snprintf(copy, sizeof copy, "%.*s", (int)length, text);
    if (length == 0)
        return (hs_stated_unit){HS_NO_UNIT, {NAN, {0}}};
    if (hs_words_have("au a.u. a.u AU atomic_unit atomic_units", copy))
        return (hs_stated_unit){HS_ATOMIC_UNIT, {NAN, {0}}};
    hs_unit unit =
        isdigit((unsigned char)*copy) ? hs_quantity_parse(copy) : hs_unit_parse(text, length);
    bool known = length < sizeof copy && isnormal(unit.size) && unit.size > 0;
    return (hs_stated_unit){known ? HS_KNOWN_UNIT : HS_STRANGE_UNIT, unit};
}

/* Such as [4], (x), (1,2) or [xy]. */
static bool is_index(const char *bracket)
{
    size_t inside = strspn(bracket + 1, "0123456789*,xyzXYZ ");
    return bracket[1 + inside] && strchr(")]}", bracket[1 + inside]);
}

/* The first bracket that holds something else, or the end. */
static const char *unit_bracket(const char *name)
{
    for (const char *at = name + (*name != 0); *at; at++)
        if (strchr("([{", *at) && !is_index(at))
            return at;
    return name + strlen(name);
}

static size_t without_joints(const char *name, size_t length)
{
    for (int twice = 0; twice < 2; twice++) {
        while (length > 1 && strchr(" _-/", name[length - 1]))
            length--;
        if (!twice && length > 3 && strchr(" _", name[length - 3]) &&
            strncmp(name + length - 2, "in", 2) == 0)
            length -= 3;
    }
    return length;
}

/* A word that is a unit of energy, power or pressure, or a factor such as 1e5 or x1000. */
static bool hints_at_unit(const char *name, size_t length)
{
    for (const char *at = name, *end = name + length; at < end; at++) {
        size_t letters = HS_MIN(strcspn(at, " _-/.()[]{}"), (size_t)(end - at));
        char word[16];
        snprintf(word, sizeof word, "%.*s", (int)letters, at);
        hs_unit unit = hs_unit_parse(at, letters);
        bool factor = at > name && (strstr(word, "1e") == word || strstr(word, "10^") == word ||
                                    strstr(word, "x10") == word);
        if (factor || hs_words_have("mpa MPA", word) ||
            (letters >= 2 && unit.size > 0 && unit.dimension.energy == 1 &&
             unit.dimension.time <= 0 && unit.dimension.length != -1 &&
             !isdigit((unsigned char)at[letters - 1])))
            return true;
        at += letters;
    }
    return memchr(name, '/', length) || memmem(name, length, "MPa", 3) ||
           memmem(name, length, "GPa", 3) || memmem(name, length, "kbar", 4);
}

/* v_J and Pxy_a are names: after a joint, one letter is a unit only as K or s. */
static size_t find_unit(const char *name, hs_stated_unit *found)
{
    size_t length = strlen(name);
    const char *bracket = unit_bracket(name);
    bool prefixed = length > 2 && name[1] == '_' && strchr("cfv", *name);
    for (const char *at = name + (prefixed ? 3 : 1); length > 0 && at < bracket; at++) {
        if (!strchr(" _-/", *at) || strchr(" /", at[1]) ||
            (at[1] && !at[2] && !strchr("Ks", at[1])))
            continue;
        *found = hs_unit_stated(at + 1, strlen(at + 1));
        if (found->kind == HS_KNOWN_UNIT || found->kind == HS_ATOMIC_UNIT)
            return (size_t)(at - name);
    }
    if (*bracket) {
        bool closed = bracket[1] && strchr(")]}", name[length - 1]);
        *found = hs_unit_stated(bracket + 1, strlen(bracket + 1) - closed);
        return (size_t)(bracket - name);
    }
    static const char *const glued[] = {"GPa", "MPa", "kPa", "kbar"};
    for (size_t g = 0; g < HS_COUNT(glued); g++) {
        size_t letters = strlen(glued[g]);
        if (length > letters && strcmp(name + length - letters, glued[g]) == 0) {
            *found = hs_unit_stated(glued[g], letters);
            return length - letters;
        }
    }
    *found = hs_unit_stated("", 0);
    return length;
}

size_t hs_unit_split(const char *name, hs_stated_unit *unit)
{
    hs_stated_unit found;
    size_t length = find_unit(name, &found);
    length = found.kind == HS_NO_UNIT ? length : without_joints(name, length);
    if (hints_at_unit(name, length))
        found.kind = HS_STRANGE_UNIT;
    if (unit)
        *unit = found;
    return length;
}

hs_unit hs_unit_next_in(const char **text)
{
    static const char gaps[] = " \t\n,;:=|()[]{}#\"";
    for (bool after_number = false; *(*text += strspn(*text, gaps));) {
        size_t length = strcspn(*text, gaps);
        hs_unit unit = hs_unit_parse(*text, length);
        *text += length;
        if (!after_number && length > 1 && unit.size > 0)
            return unit;
        after_number = isnan(unit.size) && isdigit((unsigned char)(*text)[-1]);
    }
    return (hs_unit){NAN, {0}};
}
