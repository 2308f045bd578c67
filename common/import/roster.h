/* The particles of a trajectory, as its first frame lists them: their order, species and masses.
 * Every later frame must have the same ones, in any order. */
#ifndef HS_IMPORT_ROSTER_H
#define HS_IMPORT_ROSTER_H

#include "import/snapshot.h"

/* Positions and velocities in the roster's order and the file's units; 0 where absent. */
typedef struct {
    double *position[3], *velocity[3];
} hs_phase;

bool hs_phase_alloc(hs_phase *phase, size_t count);
void hs_phase_free(hs_phase *phase);

typedef struct {
    double id, file_mass;
    size_t kind, seen; /* the latest call of hs_roster_sort() that met it */
} hs_member;

typedef struct {
    size_t count, calls;
    hs_member *members; /* by id, or as in the file */
    bool has_ids;
    double *masses;   /* in the file's units; all 1 if they are not known */
    hs_word *species; /* or NULL */
    bool masses_known, masses_equal, mixture;
} hs_roster;

/* Fills a zeroed roster. */
bool hs_roster_init(hs_roster *roster, const hs_task *task, const hs_snapshot *first);
void hs_roster_free(hs_roster *roster);

/* Puts a frame of as many atoms in order, and turns ASE's momenta into velocities. */
bool hs_roster_sort(hs_roster *roster, const hs_task *task, const hs_snapshot *snapshot,
                    hs_phase *phase);

#endif
