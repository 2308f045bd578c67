/* Units as people spell them: GPa, nm^3, W/m2, eV/(A^2 ps), kcal/mol*A/fs, picosecond. */
#ifndef HS_UNITS_UNITS_H
#define HS_UNITS_UNITS_H

#include <stdbool.h>
#include <stddef.h>

/* In SI (CODATA 2018). */
#define HS_ANGSTROM 1e-10
#define HS_ATOMIC_TIME 2.4188843265857e-17
#define HS_BOHR 5.29177210903e-11
#define HS_FEMTOSECOND 1e-15
#define HS_DALTON 1.66053906660e-27
#define HS_AVOGADRO 6.02214076e23
#define HS_BOLTZMANN 1.380649e-23
#define HS_ELEMENTARY_CHARGE 1.602176634e-19
#define HS_ELECTRONVOLT 1.602176634e-19
#define HS_HARTREE 4.3597447222071e-18
#define HS_KILOCALORIE 4184.0
#define HS_BAR 1e5
#define HS_ATMOSPHERE 101325.0

/* Powers. A mass is an energy times (time / length)^2. */
typedef struct {
    int energy, length, time, temperature, charge;
} hs_dimension;

typedef struct {
    double size; /* in SI; NaN if the name is not known */
    hs_dimension dimension;
} hs_unit;

/* Reads that many characters. The case of a prefix counts: mPa is not MPa, and mpa is neither. */
hs_unit hs_unit_parse(const char *text, size_t length);

bool hs_unit_is(hs_unit unit, hs_dimension dimension);

/* Reads a number with a unit after it, such as 5ps or "1.2 nm", as that many SI units. The size is
 * NaN if the text is anything else. */
hs_unit hs_quantity_parse(const char *text);

/* A value for a message, to three digits: "2.5 ps" or "0.67 mPa s" if `si`, else the bare number.
 * As in `hs_note("%s", hs_show_quantity(t, (hs_dimension){.time = 1}, si).text)`. */
typedef struct {
    char text[48];
} hs_shown;
hs_shown hs_show_quantity(double value, hs_dimension dimension, bool si);
hs_shown hs_show_time(double value, bool si);
hs_shown hs_show_length(double value, bool si);

#endif
