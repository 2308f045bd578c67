/* The particles and the box of a trajectory, and the keys of the header that describe them. */
#ifndef HS_STREAM_SYSTEM_H
#define HS_STREAM_SYSTEM_H

#include "stream/header.h"
#include "stream/record.h"

enum { HS_MAX_PARTICLES = 50000000 };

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
} hs_system;

/* To and from the header of a trajectory. Masses and species are in a record, and are not read. */
bool hs_system_describe(const hs_system *system, hs_header *header);
bool hs_system_read(const hs_header *header, hs_system *system);

/* Fails unless all masses are positive. */
bool hs_system_check_masses(const hs_system *system);

#endif
