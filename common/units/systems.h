/* The systems of units in which other programs write. */
#ifndef HS_UNITS_SYSTEMS_H
#define HS_UNITS_SYSTEMS_H

#include "units/units.h"

/* ASE's unit of time, Angstrom sqrt(dalton / eV), in seconds. */
#define HS_ASE_TIME 1.0180505710759413e-14

typedef enum { HS_LJ, HS_REAL, HS_METAL, HS_SI, HS_GROMACS, HS_UNIT_SYSTEMS } hs_unit_system;

/* Each number turns a quantity into the stream's units: SI, or for `lj` the same reduced ones. */
typedef struct {
    bool reduced;
    double length, time, mass, energy, pressure;
    double boltzmann; /* turns a temperature into kT */
} hs_units;

extern const hs_units hs_unit_systems[HS_UNIT_SYSTEMS];
extern const char *const hs_unit_names[HS_UNIT_SYSTEMS + 1]; /* ends with NULL */

/* The unit of charge, in the stream's units. */
double hs_charge_unit(const hs_units *units);

/* The system of that name, or -1. */
int hs_units_find(const char *name);

#endif
