/* The particles that are written: the atoms or the molecules' centres of mass, all or those that
 * --select names; and the currents of a mixture, which are sums over them. */
#ifndef HS_PARTICLES_CAST_H
#define HS_PARTICLES_CAST_H

#include "particles/molecules.h"

#define HS_LEFT_OUT SIZE_MAX

/* Masses and charges are in the stream's units. */
typedef struct {
    hs_molecules molecules;
    size_t count;
    size_t *of_atom; /* the particle that each atom is part of, or HS_LEFT_OUT */
    double *weight;  /* of each atom in its particle */
    bool joined;     /* particles are molecules */
    bool as_atoms;   /* particles are just the atoms */

    double *masses, *charges; /* the second may be NULL */
    hs_word *species;
    int64_t *types;
    bool named, numbered; /* whether all have a species, and a type */
    size_t components;    /* kinds of molecule among them */

    hs_word currents[HS_MAX_CURRENTS]; /* those of the kinds of molecule, and then of the charge */
    size_t current_count;
} hs_cast;

/* Fills a zeroed cast. It has currents only if `followed`: if the positions are unwrapped. */
bool hs_cast_init(hs_cast *cast, hs_task *task, const hs_roster *roster, bool followed);
void hs_cast_free(hs_cast *cast);

/* Enters the particles in a system, which borrows them. Returns their common mass, or 0. */
double hs_cast_describe(const hs_cast *cast, hs_system *system);

#endif
