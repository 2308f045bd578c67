/* The atoms of a trajectory, as a topology or the first frame lists them: their order, species,
 * masses, charges and molecules. Every later frame must have the same ones, in any order. */
#ifndef HS_PARTICLES_ROSTER_H
#define HS_PARTICLES_ROSTER_H

#include "settle/task.h"

/* A frame in the roster's order and the settled units; 0 where absent. */
typedef struct {
    double *position[3], *velocity[3], *energy;
    double box[3][3], origin[3];
    double potential, kinetic; /* of all atoms, if the frame states them; else 0 */
} hs_phase;

bool hs_phase_alloc(hs_phase *phase, size_t count);
void hs_phase_free(hs_phase *phase);

/* An atom as the first frame has it. */
typedef struct {
    double id, mass, charge, molecule;
    size_t kind, seen; /* the latest call of hs_roster_sort() that met it */
} hs_member;

typedef struct {
    size_t count, calls;
    hs_member *members; /* by id, or as in the file */
    bool has_ids, charges_change;
    bool charges_overruled; /* the option differs from the file */

    hs_kind *kinds; /* with an element only where one is meant */
    hs_word *names; /* of each kind's species; empty if it has none */
    size_t kind_count, *kind;
    double *masses;    /* in the settled units; all 1 if they are not known. A virtual site has 0 */
    double *charges;   /* likewise, or NULL */
    int64_t *molecule; /* a number that the atoms of one share; or NULL */
    bool masses_known, mixture;
    bool order_in_doubt; /* a dump without ids */
} hs_roster;

/* Fills a zeroed roster. */
bool hs_roster_init(hs_roster *roster, hs_task *task, const hs_snapshot *first, bool dump);

/* The same without frames: enough to find the molecules. */
bool hs_roster_of_topology(hs_roster *roster, const hs_topology *topology);
void hs_roster_free(hs_roster *roster);

/* Puts a frame of as many atoms in order, and turns ASE's momenta into velocities. */
bool hs_roster_sort(hs_roster *roster, const hs_task *task, const hs_snapshot *snapshot,
                    hs_phase *phase);

#endif
