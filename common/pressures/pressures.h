/* Measured pressures of hard spheres, in units of the diameter and kT. */
#ifndef HS_PRESSURES_PRESSURES_H
#define HS_PRESSURES_PRESSURES_H

#include "stream/origin.h"
#include "stream/reader.h"
#include "theory/blend.h"

enum { HS_MAX_PRESSURES = 1000 };

typedef struct {
    double density, p;
    double error;     /* NaN if unknown */
    double particles; /* NaN if unknown, infinite after the correction */
} hs_pressure;

typedef struct {
    hs_pressure points[HS_MAX_PRESSURES];
    size_t count;
    hs_blend blend;
    hs_header header; /* the commands and the doubts of the input */
    hs_origin origin;
} hs_pressures;

void hs_pressures_free(hs_pressures *pressures);

/* Reads every row of every stream: results of hs-helfand, or tables with `density` and `p`.
 * `particles` stands in where a table does not say; it may be NaN. */
bool hs_pressures_read(hs_reader *reader, double particles, hs_pressures *pressures);

/* The pressure of an infinite system, or NaN if the size of the box is unknown. */
double hs_pressure_infinite(const hs_pressure *point);

/* The error of that correction, which leaves out higher orders in 1/N: a tenth of itself. */
double hs_pressure_correction_error(const hs_pressure *point);

/* Corrects them all to infinite N if asked to, or if the boxes differ in size. */
bool hs_pressures_correct(hs_pressures *pressures, bool always);

#endif
