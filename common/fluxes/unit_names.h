/* The unit in a column's name, however it is set off: time_ps, T[K], Pxy/GPa, "Pxy in kbar". */
#ifndef HS_FLUXES_UNIT_NAMES_H
#define HS_FLUXES_UNIT_NAMES_H

#include "units/units.h"

/* What a name or a label says of a unit. */
typedef struct {
    enum { HS_NO_UNIT, HS_KNOWN_UNIT, HS_ATOMIC_UNIT, HS_STRANGE_UNIT } kind;
    hs_unit unit; /* if known */
} hs_stated_unit;

/* Text that is meant as a unit, perhaps with a factor: GPa, "1e5 Pa", "a.u.". */
hs_stated_unit hs_unit_stated(const char *text, size_t length);

/* The length of the name proper. Text that looks like a unit but is not understood is strange.
 * `unit` may be NULL. */
size_t hs_unit_split(const char *name, hs_stated_unit *unit);

/* Finds the next word of a text that is a unit and does not follow a number, and moves past it.
 * Its size is NaN if there is none. */
hs_unit hs_unit_next_in(const char **text);

#endif
