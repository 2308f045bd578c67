/* What the frames alone show of bonds. Some atoms are followed with their nearest neighbours, and
 * a pair that turns without stretching is a rigid bond. Atoms that part are in no molecule. */
#ifndef HS_PARTICLES_BONDS_H
#define HS_PARTICLES_BONDS_H

#include "particles/molecules.h"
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

/* The farthest that an atom of a molecule is from the one that it hangs on. */
double hs_longest_link(const hs_molecules *molecules, const hs_motion *motion,
                       const hs_phase *phase);

#endif
