/* A histogram of the distances between particles in a periodic box of any shape, by cell lists. */
#ifndef HS_STRUCTURE_PAIRS_H
#define HS_STRUCTURE_PAIRS_H

#include "structure/cell.h"

typedef struct hs_pairs hs_pairs;

/* The bins must end within half the least height of the cell, which is borrowed. */
hs_pairs *hs_pairs_new(const hs_cell *cell, size_t particles, size_t bins, double width);
void hs_pairs_free(hs_pairs **pairs);

/* The number of pairs in each bin, each pair once. The caller may use the array until the next
 * call. */
double *hs_pairs_count(hs_pairs *pairs, const hs_frame *frame);

#endif
