/* What the commands in a LAMMPS log say of the forces and of the species. */
#ifndef HS_FORMATS_FORCES_H
#define HS_FORMATS_FORCES_H

#include "formats/facts.h"
#include "table/cells.h"

/* Beside those of pairs, by the keywords of compute pressure. */
typedef enum {
    HS_BOND,
    HS_ANGLE,
    HS_DIHEDRAL,
    HS_IMPROPER,
    HS_KSPACE,
    HS_FORCE_PARTS
} hs_force_part;
extern const char *const hs_force_parts[HS_FORCE_PARTS];

/* A zeroed one knows nothing. */
typedef struct {
    bool has[HS_FORCE_PARTS];
    bool bonded; /* whether or not the bonds have forces */
    bool walled, hybrid;
    bool shells;                  /* polarizable atoms have cold inner motions */
    bool sized;                   /* the particles have a size, and can turn */
    bool shuffled;                /* types were given out at random */
    bool ions;                    /* it has charges that add up to zero */
    double inner_steps;           /* of r-RESPA, in one step */
    double cutoff;                /* of the style lj/cut, or 0 */
    double reach;                 /* the least cutoff over sigma of any of its pairs, or 0 */
    bool shifted;                 /* its energy ends at 0 */
    bool bare_coulomb;            /* a style cuts the charges off likewise, which no shift mends */
    double types;                 /* at least */
    int64_t atoms, bonds, angles; /* as a data or restart file has them */
    int64_t valence;              /* the most bonds of one atom */
    double creations;             /* commands in a row that made different atoms or molecules */
    hs_word created;              /* what the latest of those made */
    bool molecular, recharged;    /* one made molecules; charges were set after a file was read */
    hs_word friction;             /* the pair style that has it, or empty */
    hs_word many_body;  /* a pair style that is not known to be a sum over pairs, or empty */
    bool used, changed; /* by a run; since the latest run, in the forces, the masses or the box */
} hs_forces;

/* Takes the words of a command. */
void hs_forces_take(hs_forces *forces, const hs_cells *words);

/* Adds what follows from them. */
void hs_forces_state(const hs_forces *forces, hs_facts *facts);

#endif
