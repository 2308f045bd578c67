/* The particles and the box of a trajectory, and the keys of the header that describe them. */
#ifndef HS_STREAM_SYSTEM_H
#define HS_STREAM_SYSTEM_H

#include "stream/header.h"
#include "stream/record.h"

enum { HS_MAX_PARTICLES = 50000000, HS_MAX_CURRENTS = 65 };

#define HS_CHARGE_CURRENT "charge"

double hs_box_volume(const double box[3][3]);

/* What all frames share. Unknown numbers are 0. */
typedef struct {
    size_t particles;
    double box[3][3]; /* rows are the cell vectors */
    double volume;    /* taken from the box if 0 */
    double kT;        /* an energy */
    double dt;        /* between frames */
    bool unwrapped;
    const double *masses;   /* one a particle, or NULL: all have the header's `mass`, or 1 */
    const hs_word *species; /* one a particle, or NULL */
    const double *charges;  /* one a particle, or NULL */
    const int64_t *types;   /* LAMMPS's number for each particle, or NULL */
    bool breathes;          /* the box changes: `box` is that of the first frame */

    /* The named currents of each frame. That of a species is the sum of its velocities, and
     * HS_CHARGE_CURRENT the sum of charge times velocity. Any other is of unknown scale. */
    const hs_word *currents;
    size_t current_count;

    /* A run's fluxes may come at an interval of their own, with currents of their own. */
    double flux_dt;
    const hs_word *flux_currents;
    size_t flux_current_count;
} hs_system;

/* To and from the header of a trajectory. The arrays and the names of currents are not read:
 * hs_trajectory_read() does that. */
bool hs_system_describe(const hs_system *system, hs_header *header);
bool hs_system_read(const hs_header *header, hs_system *system);

/* Fails unless all masses are positive. */
bool hs_system_check_masses(const hs_system *system);

#endif
