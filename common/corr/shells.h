/* The shortest wave vectors of a periodic box, in shells of equal length. Of q and -q, one counts.
 */
#ifndef HS_CORR_SHELLS_H
#define HS_CORR_SHELLS_H

#include "structure/cell.h"

enum { HS_MAX_SHELLS = 1000, HS_MAX_INDEX = 256 };

typedef struct {
    int n[3];          /* q = 2 pi sum of n[a] dual[a] */
    double q;          /* its length */
    double axes[3][3]; /* unit vectors: along q, and two across */
} hs_wave;

/* The direction in a crystal that a shell belongs to. */
typedef struct {
    int along[3];
    bool degenerate; /* symmetry makes its two transverse polarizations equal */
} hs_branch;

/* Shell s holds the waves from first[s] up to first[s + 1]. */
typedef struct {
    size_t count;
    size_t *first;
    hs_wave *waves;
    hs_branch *branches; /* one a shell, from corr/directions.h; or NULL */
} hs_shells;

bool hs_shells_init(hs_shells *shells, const hs_cell *cell, size_t count);
void hs_shells_free(hs_shells *shells);

#endif
