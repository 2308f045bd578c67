/* Units as the names of columns spell them: GPa, nm^3, W/m2, eV/(A^2 ps), kcal/mol*A/fs. */
#ifndef HS_IMPORT_UNIT_NAMES_H
#define HS_IMPORT_UNIT_NAMES_H

#include "units/systems.h"

#include <stddef.h>

/* The length of a column's name without a known unit at its end, as in time_ps, T[K] or Pxy(bar).
 * `unit` may be NULL. */
size_t hs_unit_split(const char *name, hs_unit *unit);

#endif
