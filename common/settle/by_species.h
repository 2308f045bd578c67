/* The numbers that --mass and --charge give: "39.95" for all, "16,1" by type, "O=16,H=1" by name.
 */
#ifndef HS_SETTLE_BY_SPECIES_H
#define HS_SETTLE_BY_SPECIES_H

#include "stream/record.h"

typedef struct {
    hs_word name;
    double value;
} hs_named_value;

typedef struct {
    double common; /* or NaN */
    hs_named_value *named;
    size_t count;
} hs_by_species;

/* Each fills a zeroed list. NULL leaves it empty. */
bool hs_masses_parse(hs_by_species *list, const char *text);
bool hs_charges_parse(hs_by_species *list, const char *text);
void hs_by_species_free(hs_by_species *list);

/* The number given for that name, or NaN. */
double hs_by_species_find(const hs_by_species *list, const char *name);

#endif
