/* The density modes rho(n) = sum over particles of exp(2 pi i n . s) on a whole cube of the
 * reciprocal lattice, exactly. The exponential is a product of sines and cosines of one coordinate
 * each, so all modes follow from one real matrix product, at one multiplication a mode and
 * particle. */
#ifndef HS_STRUCTURE_LATTICE_H
#define HS_STRUCTURE_LATTICE_H

#include "structure/cell.h"

#include <complex.h>

typedef struct hs_lattice hs_lattice;

/* For components of n from -nmax to nmax. */
hs_lattice *hs_lattice_new(int nmax);
void hs_lattice_free(hs_lattice **lattice);

/* Over the particles whose entry in `kinds` is `kind`; over all if `kinds` is NULL. */
void hs_lattice_sum(hs_lattice *lattice, const hs_cell *cell, const hs_frame *frame,
                    size_t particles, const unsigned char *kinds, size_t kind);

/* rho(n) of the frame summed last. */
double complex hs_lattice_mode(const hs_lattice *lattice, const int n[3]);

#endif
