#include "stream/species.h"

#include "base/memory.h"
#include "base/words.h"
#include "io/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { PARTICLES, MASS, CHARGE, LISTS };
static const char *const list_keys[LISTS] = {"species_particles", "species_mass", "species_charge"};

bool hs_species_name_is_valid(const char *name)
{
    size_t length = 0;
    while (name[length] && (isalnum((unsigned char)name[length]) || strchr("_+-.'*", name[length])))
        length++;
    return length > 0 && length <= HS_MAX_NAME && !name[length];
}

int hs_composition_find(const hs_composition *composition, const char *name)
{
    for (size_t s = 0; s < composition->count; s++)
        if (strcmp(composition->species[s].name.text, name) == 0)
            return (int)s;
    return -1;
}

static int by_name(const void *a, const void *b)
{
    return strverscmp(((const hs_species *)a)->name.text, ((const hs_species *)b)->name.text);
}

void hs_composition_count(hs_composition *composition, const hs_system *system)
{
    composition->count = 0;
    for (size_t i = 0; system->species && i < system->particles; i++) {
        int found = hs_composition_find(composition, system->species[i].text);
        if (found < 0 && (composition->count == HS_MAX_SPECIES ||
                          !hs_species_name_is_valid(system->species[i].text))) {
            composition->count = 0;
            return;
        }
        hs_species *species =
            &composition->species[found < 0 ? composition->count++ : (size_t)found];
        if (found < 0)
            *species = (hs_species){.name = system->species[i]};
        species->particles++;
        species->mass += system->masses ? system->masses[i] : NAN;
        species->charge += system->charges ? system->charges[i] : NAN;
    }
    for (size_t s = 0; s < composition->count; s++) {
        hs_species *species = &composition->species[s];
        species->mass = hs_round_digits(species->mass / (double)species->particles, 10);
        species->charge = hs_round_digits(species->charge / (double)species->particles, 10);
    }
    qsort(composition->species, composition->count, sizeof(hs_species), by_name);
}

bool hs_composition_describe(const hs_composition *composition, hs_header *header)
{
    char names[HS_MAX_SPECIES * (HS_WORD_SIZE + 1)] = "", *end = names;
    double lists[LISTS][HS_MAX_SPECIES], sums[LISTS] = {0};
    size_t count = composition->count;
    for (size_t s = 0; s < count; s++) {
        const hs_species *species = &composition->species[s];
        end = stpcpy(stpcpy(end, s ? " " : ""), species->name.text);
        sums[PARTICLES] += lists[PARTICLES][s] = (double)species->particles;
        sums[MASS] += lists[MASS][s] = species->mass;
        sums[CHARGE] += lists[CHARGE][s] = species->charge;
    }
    bool ok = count == 0 || hs_header_set(header, "species", names);
    for (size_t k = 0; ok && count > 0 && k < LISTS; k++)
        ok = !isfinite(sums[k]) || hs_header_set_numbers(header, list_keys[k], lists[k], count);
    return ok;
}

static bool read_names(hs_composition *composition, const char *names)
{
    for (size_t length; (length = hs_words_next(&names)); names += length) {
        hs_word name = {0};
        snprintf(name.text, sizeof name.text, "%.*s", (int)HS_MIN(length, HS_MAX_NAME + 1), names);
        if (composition->count == HS_MAX_SPECIES || !hs_species_name_is_valid(name.text) ||
            hs_composition_find(composition, name.text) >= 0)
            return hs_fail("the header's species are not up to %d different names", HS_MAX_SPECIES);
        composition->species[composition->count++] = (hs_species){name, 0, NAN, NAN};
    }
    return true;
}

bool hs_composition_read(hs_composition *composition, const hs_header *header)
{
    composition->count = 0;
    if (!read_names(composition, hs_header_get(header, "species")))
        return false;
    for (size_t k = 0; composition->count > 0 && k < LISTS; k++) {
        double list[HS_MAX_SPECIES];
        if (k != PARTICLES && !hs_header_get(header, list_keys[k]))
            continue;
        if (!hs_header_numbers(header, list_keys[k], list, composition->count))
            return hs_fail("the header's %s is not a number for each species", list_keys[k]);
        for (size_t s = 0; s < composition->count; s++) {
            hs_species *species = &composition->species[s];
            if (k == PARTICLES && !(list[s] >= 1 && list[s] <= HS_MAX_PARTICLES))
                return hs_fail("the header's %s holds %g, which is no count", list_keys[k],
                               list[s]);
            if (k == PARTICLES)
                species->particles = (size_t)list[s];
            else
                *(k == MASS ? &species->mass : &species->charge) = list[s];
        }
    }
    return true;
}

bool hs_header_is_mixture(const hs_header *header)
{
    const char *names = hs_header_get(header, "species");
    if (hs_header_get(header, "components"))
        return hs_header_number(header, "components") > 1;
    return names && strchr(names, ' ');
}
