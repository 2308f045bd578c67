/* Wave vectors for a crystal: the multiples of some directions, out to the edge of the zone. A
 * shell holds one multiple, in all the directions that the lattice's symmetry makes equal. */
#ifndef HS_CORR_DIRECTIONS_H
#define HS_CORR_DIRECTIONS_H

#include "corr/shells.h"

enum { HS_MAX_DIRECTIONS = 64 };

/* A direction is given along x, y and z. */
typedef struct {
    size_t count;
    int along[HS_MAX_DIRECTIONS][3];
} hs_directions;

/* Adds one from text such as "1,1,0". */
bool hs_directions_add(hs_directions *directions, const char *text);

/* Makes the shells, in order of length, with their `branches`; at most `most` a direction, unless
 * that is 0. `lattice` is set to "cubic" if the frame shows a cubic lattice with its axes along x,
 * y and z, to "other", or to "none". */
bool hs_shells_along(hs_shells *shells, const hs_directions *directions, size_t most,
                     const hs_cell *cell, const hs_system *system, const hs_frame *frame,
                     const char **lattice);

#endif
