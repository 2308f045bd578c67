/* The reciprocal lattice of a crystal, found from the Bragg peaks of one frame. Wave vectors are
 * given by their indices n in the box: q = 2 pi sum of n[a] dual[a]. */
#ifndef HS_STRUCTURE_BRAGG_H
#define HS_STRUCTURE_BRAGG_H

#include "structure/cell.h"

typedef struct {
    long basis[3][3]; /* rows; upper triangular. A zero on the diagonal means no crystal */
    double reach;     /* the length up to which peaks were sought */
} hs_bragg;

/* The peaks are those of the most numerous species, so that rock salt is fcc. */
bool hs_bragg_find(hs_bragg *bragg, const hs_cell *cell, const hs_system *system,
                   const hs_frame *frame);

bool hs_bragg_is_crystal(const hs_bragg *bragg);

/* These two need a crystal. */
bool hs_bragg_holds(const hs_bragg *bragg, const int n[3]);

/* The largest multiple of n that lies in the first Brillouin zone, or on its edge. */
size_t hs_bragg_multiples(const hs_bragg *bragg, const hs_cell *cell, const int n[3]);

#endif
