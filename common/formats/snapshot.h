/* One frame as a file has it: in the file's units and order of atoms. */
#ifndef HS_FORMATS_SNAPSHOT_H
#define HS_FORMATS_SNAPSHOT_H

#include "formats/facts.h"
#include "table/cells.h"

enum { HS_MAX_KINDS = 1024 };

/* What a column of an atom's line holds. The numbers come first. */
typedef enum {
    HS_ROLE_POSITION = 0,
    HS_ROLE_VELOCITY = 3,
    HS_ROLE_MASS = 6,
    HS_ROLE_CHARGE,
    HS_ROLE_ENERGY,
    HS_ROLE_MOLECULE,
    HS_ROLE_IMAGE,
    HS_ROLE_ID = HS_ROLE_IMAGE + 3,
    HS_ROLE_TYPE,
    HS_ROLE_ELEMENT,
    HS_ROLE_ATOMIC_NUMBER,
    HS_ROLES
} hs_role;

typedef struct {
    double id, position[3], velocity[3], mass, charge, energy, molecule; /* 0 where absent */
    size_t kind;
} hs_atom;

typedef struct {
    hs_word type, element, name, molecule; /* any may be empty */
} hs_kind;

/* A zeroed snapshot is ready. It is used again for each frame, and its kinds add up. */
typedef struct {
    hs_stamp stamp;
    hs_facts facts;
    double temperature;  /* of the run, if the file states it */
    double thermometer;  /* the kinetic temperature of this frame, likewise */
    double potential;    /* its potential energy, likewise */
    double kinetic;      /* and its kinetic one */
    double bead;         /* of a path integral, or 0 */
    double own_interval; /* that of the facts, in the file's unit of time */

    /* Set by the caller. */
    const char *energy_name; /* the column of potential energies, or NULL for a usual one */
    bool head_only;          /* the atoms are not wanted */

    /* In SI, where the file or its format fixes them; else 0. */
    double time_unit, length_unit, speed_unit, energy_unit;
    bool time_unit_guessed; /* by the look of the file alone */

    double box[3][3], origin[3];

    size_t width, column[HS_ROLES]; /* counted from 1; 0 for a role that is absent */
    bool scaled, unwrapped, momenta;

    hs_atom *atoms;
    size_t count, capacity;
    long first_line; /* of the atoms */
    hs_kind *kinds;
    size_t kind_count, kind_capacity;

    hs_cells cells; /* scratch */
    char *unread;   /* the start of the next frame, found in a line of a cut one */
} hs_snapshot;

void hs_snapshot_free(hs_snapshot *snapshot);

/* Each takes the next frame. The message is set for HS_READ_BAD and HS_READ_CUT. */
hs_read hs_dump_read(hs_source *source, hs_snapshot *snapshot);
hs_read hs_xyz_read(hs_source *source, hs_snapshot *snapshot);

/* For those two. The line that starts a frame, after any blank ones; a line within the head of a
 * frame; the count of atoms in a text; and the atoms' lines, once columns and box are set. */
hs_read hs_snapshot_start(hs_source *source, hs_snapshot *snapshot, char **line);
hs_read hs_snapshot_line(hs_source *source, char **line);
bool hs_snapshot_count(hs_source *source, hs_snapshot *snapshot, const char *text);
hs_read hs_snapshot_atoms(hs_source *source, hs_snapshot *snapshot);

#endif
