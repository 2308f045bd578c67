/* The molecules that the atoms of a roster form, and their kinds. Where none are known, each atom
 * is one, and its kind is its species. */
#ifndef HS_PARTICLES_MOLECULES_H
#define HS_PARTICLES_MOLECULES_H

#include "particles/roster.h"

typedef struct {
    size_t kind, atoms;
    double mass, charge;
} hs_molecule;

typedef struct {
    hs_molecule *list; /* in the order of their first atoms */
    size_t count, *of_atom;
    hs_word *names; /* of the kinds: as the topology has them, or a formula such as H2O, or M1 */
    size_t kind_count;
    bool bound; /* some have several atoms */

    /* Every atom once, after the one that it hangs on: by a bond, or else the one before it in its
     * molecule. The first atom of a molecule hangs on itself. */
    size_t *order, *anchor;
} hs_molecules;

/* Fills a zeroed set. */
bool hs_molecules_find(hs_molecules *molecules, const hs_roster *roster,
                       const hs_topology *topology);
void hs_molecules_free(hs_molecules *molecules);

#endif
