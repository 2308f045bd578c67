/* The geometry of a periodic box of any shape, and the scales of the fluid in it. */
#ifndef HS_STRUCTURE_CELL_H
#define HS_STRUCTURE_CELL_H

#include "stream/trajectory.h"

typedef struct {
    double edge[3][3]; /* rows are the cell vectors */
    double dual[3][3]; /* dual[a] . edge[b] is 1 if a = b, else 0 */
    double height[3];  /* between opposite faces */
    double volume;
    double spacing; /* (V / N)^(1/3) */
    double flight;  /* the frames in which sqrt(kT / m) covers one spacing, or NaN if unknown */
} hs_cell;

/* The geometry alone: `spacing` and `flight` are NaN. */
bool hs_cell_of_box(hs_cell *cell, const double box[3][3]);

/* Fails unless the frames have positions and the box a volume. */
bool hs_cell_init(hs_cell *cell, const hs_header *header, const hs_system *system,
                  const hs_frame *first);

/* Fails if the box breathes, which leaves no wave vector that fits it at all times. */
bool hs_need_fixed_box(const hs_system *system);

/* The position of a particle in units of the cell vectors, not wrapped. */
void hs_cell_fraction(const hs_cell *cell, const hs_frame *frame, size_t particle, double s[3]);
void hs_cell_position(const hs_cell *cell, const double s[3], double r[3]);

/* The wave vector of these indices: 2 pi times the sum of n[a] dual[a]. */
void hs_cell_wave(const hs_cell *cell, const int n[3], double q[3]);

void hs_cross(const double a[3], const double b[3], double product[3]);

/* The whole frames in so many flights, at least 1; or `unknown`. */
size_t hs_cell_frames(const hs_cell *cell, double flights, size_t unknown);

#endif
