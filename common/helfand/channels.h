/* What an isotropic fluid makes of the Helfand moments that a trajectory has: independent random
 * walks, in groups of equivalent ones, and the factors that turn their slopes into coefficients. */
#ifndef HS_HELFAND_CHANNELS_H
#define HS_HELFAND_CHANNELS_H

#include "stream/header.h"
#include "stream/trajectory.h"

/* Shear: the off-diagonal moments, and the traceless part of the diagonal ones. Trace: the mean of
 * the diagonal ones. Heat: the vector. Displacement: the coordinates of the particles. */
typedef enum { HS_SHEAR, HS_TRACE, HS_HEAT, HS_DISPLACEMENT, HS_GROUPS } hs_group;

/* The columns of the annex "moments" that hold the mean squared steps of each group. */
extern const char *const hs_square_names[HS_GROUPS];

enum { HS_MOST_FOLLOWED = 4096 }; /* particles, for the displacement */

typedef struct {
    bool present[HS_MOMENTS];
    size_t diagonal;         /* how many of G_xx, G_yy and G_zz are present */
    size_t count[HS_GROUPS]; /* walks in each group; 0 if there are none */
    double scale[HS_GROUPS]; /* the coefficient is this times the slope of the variance */
    bool exact;              /* hard spheres: every run keeps one energy, so p cannot drift */
    double volume, kT, dt;
    double ideal_drift; /* N kT, or 0 if N is unknown: taken out of the trace, to keep digits */
} hs_channels;

/* Lists the moments that are not NaN in the header's key `moments`. */
bool hs_channels_declare(hs_header *header, const double moments[HS_MOMENTS]);

/* From that key and the state. */
bool hs_channels_read(hs_channels *channels, const hs_header *header);

/* The walks of the first three groups, in order: at most HS_MOMENTS. `elapsed` is a time. */
void hs_channels_project(const hs_channels *channels, const double moments[HS_MOMENTS],
                         double elapsed, double *walks);

/* The trace's slope gives zeta plus this much of eta: 0 from three moments, 4/3 from one. */
double hs_channels_shear_in_trace(const hs_channels *channels);

/* The side of the header's box if that is a cube, or NaN. */
double hs_cube_side(const hs_header *header);

#endif
