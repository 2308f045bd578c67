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
    double first_link;   /* the longest within a molecule */
    bool broken, parted; /* some molecule is: by the faces of the box, or in truth */
} hs_bonds;

void hs_bonds_add(hs_bonds *bonds, const hs_motion *motion, const hs_molecules *molecules,
                  const hs_phase *phase);

/* After the last frame. `joined` says that the molecules are written, not the atoms. */
bool hs_bonds_judge(const hs_bonds *bonds, const hs_motion *motion, bool joined);

/* For the tables of programs that do not allow for them. `witness` is what shows them. */
bool hs_doubt_constraints(hs_task *task, const char *witness);

#endif
