/* Trajectories and topologies in the formats that MDAnalysis reads. A helper in Python, which is
 * installed as libexec/hs-toolkit/read_md.py, passes them on as a stream. */
#ifndef HS_FORMATS_FOREIGN_H
#define HS_FORMATS_FOREIGN_H

#include "formats/snapshot.h"

/* The atoms of a system, in the order of its frames. It owns its arrays. */
typedef struct {
    size_t count, kind_count, bond_count;
    hs_kind *kinds;
    int64_t *kind;
    int64_t *molecule;     /* a number that the atoms of one share; or NULL */
    int64_t *bonds;        /* pairs of indices */
    double *mass, *charge; /* in dalton and elementary charges, unless reduced; or NULL */
    bool masses_guessed;   /* from the atoms' names */
    double box[3][3];      /* 0 if unknown */
    double length_unit;    /* of the box, in metres; 0 if the format does not fix it */
} hs_topology;

void hs_topology_free(hs_topology *topology);

/* Fills a zeroed topology. */
bool hs_topology_read(hs_topology *topology, const char *path);

typedef struct hs_foreign hs_foreign;

/* Starts to read trajectories, in the order of their first times. `topology` describes their atoms
 * if it is not empty; otherwise it is filled, where the first file names its atoms. */
hs_foreign *hs_foreign_open(const char *const *paths, size_t count, hs_topology *topology);
void hs_foreign_close(hs_foreign **foreign);

/* Takes the next frame. It gives atoms no kinds, ids or masses. */
hs_read hs_foreign_read(hs_foreign *foreign, hs_snapshot *snapshot);

#endif
