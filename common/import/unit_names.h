/* Units as the names of columns spell them: GPa, nm^3, W/m2, eV/(A^2 ps), kcal/mol*A/fs. */
#ifndef HS_IMPORT_UNIT_NAMES_H
#define HS_IMPORT_UNIT_NAMES_H

#include "import/units.h"

#include <stddef.h>

typedef struct {
    int energy, length, time, temperature;
} hs_dimension;

typedef struct {
    double size; /* in SI; NaN if the name is not known */
    hs_dimension dimension;
} hs_unit;

/* Reads that many characters. */
hs_unit hs_unit_parse(const char *text, size_t length);

bool hs_unit_is(hs_unit unit, hs_dimension dimension);

/* The length of a column's name without a known unit at its end, as in time_ps, T[K] or Pxy(bar).
 * `unit` may be NULL. */
size_t hs_unit_split(const char *name, hs_unit *unit);

#endif
