/* Finds the columns that an option lists: by name, by number, or by a pattern. */
#ifndef HS_FLUXES_NAMES_H
#define HS_FLUXES_NAMES_H

#include "formats/listing.h"

enum { HS_MOST_ITEMS = 10 }; /* one more than any option takes */

typedef struct {
    hs_word label;  /* before an equals sign, as in xy=COLUMN; or empty */
    char text[256]; /* as typed, or as a pattern matched */
    size_t column;
} hs_item;

typedef struct {
    hs_item items[HS_MOST_ITEMS];
    size_t count;
    bool patterned; /* without a listing, the patterns are left out */
} hs_items;

/* As in LAMMPS, NAME[*] stands for the elements of a vector: the first `elements` of them. The
 * listing may be NULL; the columns are then not looked for. */
bool hs_items_find(hs_items *items, const char *list, int elements, const hs_listing *listing);

/* Whether the name, less its unit, is `wanted` in any letter case. */
bool hs_is_called(const char *name, const char *wanted);

/* Fails with "CAUSE NAME", and the names of all columns. */
bool hs_refuse_column(const char *cause, const char *name, const hs_listing *listing);

#endif
