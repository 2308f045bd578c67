/* Finds constraints by the frames alone: some atoms are followed with their nearest neighbours, and
 * a pair that turns without stretching is a rigid bond. */
#ifndef HS_PARTICLES_BONDS_H
#define HS_PARTICLES_BONDS_H

#include "particles/motion.h"

enum { HS_PAIRS_FOLLOWED = 16 };

typedef struct {
    size_t atom[2];
    double first[3];      /* the vector between them */
    double stretch, turn; /* the largest changes of its length, and of itself, over that length */
} hs_pair;

/* A zeroed one is ready. */
typedef struct {
    size_t frames;
    hs_pair pairs[HS_PAIRS_FOLLOWED];
} hs_bonds;

void hs_bonds_add(hs_bonds *bonds, const hs_motion *motion, const hs_phase *phase);
bool hs_bonds_are_rigid(const hs_bonds *bonds);

#endif
