/* The composition of a system, as the header gives it, so that results have it too: `species`, the
 * names, and a number for each in `species_particles`, `species_mass` and `species_charge`. */
#ifndef HS_STREAM_SPECIES_H
#define HS_STREAM_SPECIES_H

#include "stream/system.h"

enum { HS_MAX_SPECIES = 64, HS_MAX_NAME = 32 }; /* a name has letters, digits and "_+-.'*" */

typedef struct {
    hs_word name;
    size_t particles;
    double mass, charge; /* the means over its particles; NaN if unknown */
} hs_species;

/* In the order of their names, numbers by value. */
typedef struct {
    size_t count; /* 0 if the species are unknown */
    hs_species species[HS_MAX_SPECIES];
} hs_composition;

bool hs_species_name_is_valid(const char *name);

/* From the particles. The count is 0 if they have no species, too many, or invalid names. */
void hs_composition_count(hs_composition *composition, const hs_system *system);

/* To and from a header. Reading fails only on keys that are damaged. */
bool hs_composition_describe(const hs_composition *composition, hs_header *header);
bool hs_composition_read(hs_composition *composition, const hs_header *header);

/* The index of the species of that name, or -1. */
int hs_composition_find(const hs_composition *composition, const char *name);

/* Whether the fluid has parts that can diffuse through each other. The atoms of one molecule are
 * one component: the key `components` counts those, where the input showed its molecules or
 * --select left some out. Otherwise each species is taken for one. */
bool hs_header_is_mixture(const hs_header *header);

#endif
