/* The masses that the user gives: "39.95" for all, "16,1" by type, or "O=16,H=1" by name. */
#ifndef HS_IMPORT_MASSES_H
#define HS_IMPORT_MASSES_H

#include "stream/record.h"

typedef struct {
    hs_word name;
    double mass;
} hs_named_mass;

typedef struct {
    double common; /* or 0 */
    hs_named_mass *named;
    size_t count;
} hs_masses;

/* Fills a zeroed list. NULL leaves it empty. */
bool hs_masses_parse(hs_masses *masses, const char *text);
void hs_masses_free(hs_masses *masses);

/* The mass given for a type or element, or 0. */
double hs_masses_find(const hs_masses *masses, const char *name);

#endif
