/* What a file states about its run. A reader reports these, and draws no conclusion from them. */
#ifndef HS_FORMATS_FACTS_H
#define HS_FORMATS_FACTS_H

#include "io/source.h"
#include "stream/record.h"

typedef struct {
    const char *file;
    long line; /* 0 in a binary file */
} hs_place;

/* For `return hs_place_fail(place, "...");`: puts "FILE, line N: " in front. */
#define hs_place_error(place, ...) hs_line_error((place).file, (place).line, __VA_ARGS__)
#define hs_place_fail(...) (hs_place_error(__VA_ARGS__), false)

/* "FILE, line N" or "FILE", for a note. */
typedef struct {
    char text[512];
} hs_where;
hs_where hs_place_text(hs_place place);

/* When a frame or a row was written. */
typedef struct {
    double step, time; /* NaN where the file has none */
    hs_place place;
    double blur; /* by which the time may be off, for want of digits */
} hs_stamp;

/* What a reader met. The message is set for the first two. HS_READ_BAD is `false`, so that a reader
 * can `return hs_source_fail(...)`. The last two are for listings. */
typedef enum {
    HS_READ_BAD,
    HS_READ_CUT,
    HS_READ_END,
    HS_READ_WHOLE,
    HS_READ_HEADING,
    HS_READ_CLOSED
} hs_read;

/* Ways in which a run departs from Newton's equations in a fixed box. */
typedef enum {
    HS_THERMOSTAT, /* scales all velocities alike */
    HS_FRICTION,   /* a thermostat that acts on each particle, and loses momentum */
    HS_BAROSTAT,
    HS_DRIVE,        /* a shear, a field, a source of heat */
    HS_ELASTIC_STEP, /* a time step that changes */
    HS_WALL,         /* or atoms that are held still */
    HS_DOUBLE_STEP,  /* two integrators move the same atoms */
    HS_NEW_MODEL,    /* the forces or the masses change on the way */
    HS_COPIES,       /* the box starts as copies of a smaller one */
    HS_STRANGE,      /* anything that is not known to be harmless */
    HS_COUPLINGS
} hs_coupling;

/* LAMMPS's thermo_modify norm. It is unknown where no command is echoed, as on the screen. */
typedef enum { HS_NORM_NEVER, HS_NORM_UNKNOWN, HS_NORM_DEFAULT, HS_NORM_YES, HS_NORM_NO } hs_norm;

/* Programs whose tables have habits that count. */
enum { HS_ASE = 1, HS_CP2K = 2, HS_GPUMD = 4, HS_IPI = 8 };

#define HS_GROMACS_MORE_ROWS "set nstenergy and nstcalcenergy to the steps in 10 fs or less"

/* Zeroed, the file states nothing. Times are in the file's units unless said. */
typedef struct {
    hs_word units;     /* a system that the file names */
    const char *usual; /* the one that files of its kind have, or NULL for lj */
    bool usual_holds;  /* without exception */
    unsigned writers;  /* a sum of those above */
    bool physical;     /* something shows that the units are not reduced */

    double timestep;
    bool timestep_is_default;     /* LAMMPS's, since no command set another */
    double paced, pace_tolerance; /* the time step by the report of speed: seconds, or tau */
    double interval;              /* between frames or rows, in seconds */
    double start;                 /* the seconds that earlier runs in the file took */
    double first_step, last_step; /* that a log covers; both 0 if unknown */
    bool ends_off_grid;           /* a run ends with a row, whether one was due or not */
    const char *more_rows;        /* how to have rows written more often */

    double volume;    /* of the box that a log printed last */
    bool box_moved;   /* since then, so that it is not that of the run */
    bool moves_files; /* the commands of the shell may have */
    bool recharged;   /* commands have set charges since the atoms were read */
    double atoms, types;
    double components; /* the least number of kinds of molecule */
    double integrated; /* the atoms that move, where one fix moves a group */
    bool bonded, rigid, flat;
    double bond_steps;       /* that bonds with forces and no constraints take in one step; or 0 */
    bool spins;              /* particles that turn have an energy of their own */
    bool miscounted;         /* LAMMPS gets the degrees of freedom of its rigid bodies wrong */
    bool shells;             /* a plain temperature counts their cold motions, and is too low */
    bool constrained;        /* fixes hold bonds or bodies rigid */
    bool remodelled;         /* forces, masses or box were changed since the run before */
    bool redrawn, rescaled;  /* the velocities, just before the run */
    int redraws, rescalings; /* before the runs that were joined to the first */
    bool names_thermostats;  /* it would show any thermostat but one with friction */
    bool heat_in_parts;      /* its writer gives the potential and the kinetic part apart */
    bool of_centroids;       /* the stress is the estimator of a path integral */
    bool beads_hinted;       /* it has columns that are meant for a path integral */
    bool stale_head;         /* it gives the times once, and a later run may have had others */
    bool fixes_unseen;       /* a log that does not show the commands */
    hs_norm norm;
    hs_word coupled[HS_COUPLINGS]; /* what shows each, such as "fix nvt" */
} hs_facts;

/* For runs that are taken together. */
bool hs_facts_share_timestep(const hs_facts *a, const hs_facts *b);
void hs_facts_add_couplings(hs_facts *to, const hs_facts *from);
void hs_facts_join_runs(hs_facts *later, const hs_facts *earlier); /* of one log */

#endif
