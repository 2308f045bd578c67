/* A histogram of the distances between particles in a periodic box of any shape, by cell lists. */
#ifndef HS_STRUCTURE_PAIRS_H
#define HS_STRUCTURE_PAIRS_H

#include "structure/cell.h"
#include "structure/partials.h"

typedef struct hs_pairs hs_pairs;

/* The partials are borrowed. */
hs_pairs *hs_pairs_new(const hs_partials *partials, size_t particles, size_t bins, double width);
void hs_pairs_free(hs_pairs **pairs);

/* Counts each pair once, into counts[bin * (1 + pairs of species) + column]. Column 0 has all
 * pairs, and the others each pair of species. Only the first `bins` are filled, which must end
 * within half the least height of the cell. The caller may use the array until the next call. */
double *hs_pairs_count(hs_pairs *pairs, const hs_cell *cell, const hs_frame *frame, size_t bins);

#endif
