#include "stream/header.h"

#include "base/memory.h"
#include "base/words.h"
#include "io/number.h"
#include "stream/doubt.h"
#include "stream/forms.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NUMBERS = 64 };

static _Thread_local const hs_header *watched;
static _Thread_local bool *was_read;

static hs_entry *find(const hs_header *header, const char *key)
{
    for (size_t i = 0; i < header->count; i++)
        if (strcmp(header->entries[i].key, key) == 0)
            return &header->entries[i];
    return NULL;
}

static size_t entry_bytes(const hs_entry *entry)
{
    return strlen(entry->key) + strlen(entry->value) + 2;
}

static void drop(hs_header *header, hs_entry *entry)
{
    header->bytes -= entry_bytes(entry);
    free(entry->key);
    free(entry->value);
    header->count--;
    memmove(entry, entry + 1, (size_t)(header->entries + header->count - entry) * sizeof *entry);
}

void hs_header_free(hs_header *header)
{
    while (header->count > 0)
        drop(header, &header->entries[header->count - 1]);
    free(header->entries);
    *header = (hs_header){0};
}

bool hs_header_copy(hs_header *to, const hs_header *from)
{
    for (size_t i = 0; i < from->count; i++)
        if (!hs_header_set(to, from->entries[i].key, from->entries[i].value))
            return false;
    return true;
}

bool hs_header_add_commands(hs_header *header, const hs_header *from)
{
    size_t before = header->count;
    for (size_t i = 0; i < from->count && header->count < 100; i++) {
        const hs_entry *entry = &from->entries[i];
        bool wanted = strcmp(entry->key, "command") == 0;
        for (size_t k = 0; wanted && k < before; k++)
            wanted = strcmp(header->entries[k].value, entry->value) != 0;
        if (wanted && !hs_header_set(header, "command", entry->value))
            return false;
    }
    return true;
}

void hs_header_intersect(hs_header *header, const hs_header *other)
{
    for (size_t i = header->count; i-- > 0;) {
        hs_entry *entry = &header->entries[i];
        const hs_entry *theirs = find(other, entry->key);
        bool stays = strcmp(entry->key, "command") == 0 || strcmp(entry->key, HS_ACCEPTED) == 0 ||
                     strncmp(entry->key, HS_DOUBT_PREFIX, strlen(HS_DOUBT_PREFIX)) == 0;
        if (!stays && !(theirs && strcmp(theirs->value, entry->value) == 0))
            drop(header, entry);
    }
    hs_doubts_merge(header, other);
}

bool hs_header_set(hs_header *header, const char *key, const char *value)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-";
    if (!*key || key[strspn(key, letters)])
        return hs_fail("'%.40s' is no header key: use letters, digits, '_', '.' and '-'", key);
    if (strstr(value, HS_TEXT_MAGIC))
        return hs_fail("a stream starts inside the header: was a cut one joined to another?");
    if (header->count >= HS_MAX_ENTRIES ||
        header->bytes + strlen(key) + strlen(value) + 2 > HS_MAX_HEADER)
        return hs_fail("the header is over the limit of %d lines or 1 MiB", HS_MAX_ENTRIES);
    hs_entry fresh = {hs_format("%s", key), hs_format("%s", value)};
    if (!fresh.key || !fresh.value ||
        !hs_reserve(&header->entries, &header->capacity, header->count + 1, sizeof fresh)) {
        free(fresh.key);
        free(fresh.value);
        return false;
    }
    for (char *c = fresh.value; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
    hs_entry *entry = strcmp(key, "command") == 0 ? NULL : find(header, key);
    if (entry) {
        header->bytes -= entry_bytes(entry);
        free(entry->key);
        free(entry->value);
    } else {
        entry = &header->entries[header->count++];
    }
    *entry = fresh;
    header->bytes += entry_bytes(entry);
    return true;
}

bool hs_header_set_number(hs_header *header, const char *key, double value)
{
    return hs_header_set_numbers(header, key, &value, 1);
}

bool hs_header_set_numbers(hs_header *header, const char *key, const double *values, size_t count)
{
    HS_AUTO char *text = hs_alloc(count + 1, HS_NUMBER_SIZE);
    if (!text)
        return false;
    char *end = text;
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            *end++ = ' ';
        end += strlen(hs_print_double(end, values[i]));
    }
    return hs_header_set(header, key, text);
}

void hs_header_remove(hs_header *header, const char *key)
{
    for (size_t i = header->count; i-- > 0;)
        if (strcmp(header->entries[i].key, key) == 0)
            drop(header, &header->entries[i]);
}

void hs_header_watch(const hs_header *keys, bool *read)
{
    watched = keys;
    was_read = read;
}

const char *hs_header_get(const hs_header *header, const char *key)
{
    const hs_entry *seen = watched ? find(watched, key) : NULL;
    if (seen)
        was_read[seen - watched->entries] = true;
    const hs_entry *entry = find(header, key);
    return entry ? entry->value : NULL;
}

bool hs_header_is(const hs_header *header, const char *key, const char *value)
{
    const char *found = hs_header_get(header, key);
    return found && strcmp(found, value) == 0;
}

double hs_header_number(const hs_header *header, const char *key)
{
    double value;
    return hs_header_numbers(header, key, &value, 1) ? value : NAN;
}

bool hs_header_numbers(const hs_header *header, const char *key, double *values, size_t count)
{
    const char *text = hs_header_get(header, key);
    if (!text)
        return false;
    for (size_t i = 0; i < count; i++) {
        char item[2 * HS_NUMBER_SIZE];
        text += strspn(text, " ");
        size_t length = strcspn(text, " ");
        if (length >= sizeof item)
            return false;
        memcpy(item, text, length);
        item[length] = 0;
        text += length;
        if (!hs_parse_number(item, &values[i]) || !isfinite(values[i]))
            return false;
    }
    return !text[strspn(text, " ")];
}

bool hs_header_need(const hs_header *header, const char *key, double *value)
{
    *value = hs_header_number(header, key);
    const char *text = hs_header_get(header, key);
    if (!text)
        return hs_fail("the input does not say its %s; give --set %s=VALUE", key, key);
    return *value > 0 ||
           hs_fail("the input's %s is '%.40s', not a positive number; give --set %s=VALUE", key,
                   text, key);
}

static double mean_mass(const hs_header *header)
{
    bool reduced = !hs_header_get(header, "mass") && !hs_header_is(header, "units", "si");
    return reduced ? 1 : hs_header_number(header, "mass");
}

double hs_header_mass_density(const hs_header *header)
{
    return hs_header_number(header, "density") * mean_mass(header);
}

double hs_header_thermal_speed2(const hs_header *header)
{
    return hs_header_number(header, "kT") / mean_mass(header);
}

/* The same text, or the same numbers within that share of the largest. */
static bool same_value(const hs_header *a, const hs_header *b, const char *key, double tolerance)
{
    const char *text = hs_header_get(a, key);
    if (!text || !hs_header_get(b, key) || hs_header_is(b, key, text))
        return text ? hs_header_get(b, key) != NULL : !hs_header_get(b, key);
    double x[MOST_NUMBERS], y[MOST_NUMBERS];
    for (size_t count = 1; count <= MOST_NUMBERS; count++) {
        if (!hs_header_numbers(a, key, x, count) || !hs_header_numbers(b, key, y, count))
            continue;
        double size = 0, gap = 0;
        for (size_t i = 0; i < count; i++) {
            size = fmax(size, fabs(x[i]));
            gap = fmax(gap, fabs(x[i] - y[i]));
        }
        return gap <= tolerance * size;
    }
    return false;
}

const char *hs_header_state_differs(const hs_header *a, const hs_header *b)
{
    static const char *const keys[] = {"model", "units",  "particles", "density",
                                       "box",   "volume", "mass",      "kT"};
    static const char *const optional[] = {"species", "species_particles", "species_mass",
                                           "species_charge", "species_diameter"};
    bool breathing = hs_header_get(a, "box_changes") && hs_header_get(b, "box_changes");
    for (size_t i = 0; i < HS_COUNT(keys); i++) {
        bool loose = breathing && hs_words_have("density box volume", keys[i]);
        if (!same_value(a, b, keys[i], loose ? 0.05 : 1e-9))
            return keys[i];
    }
    for (size_t i = 0; i < HS_COUNT(optional); i++)
        if (find(a, optional[i]) && find(b, optional[i]) && !same_value(a, b, optional[i], 1e-9))
            return optional[i];
    return NULL;
}
