/* Exact event-driven dynamics of hard spheres in a periodic cube, at kT = 1.
 *
 * A trajectory is a function of the state below and of the arithmetic in edmd/pair.h, and of
 * nothing else. Cells, queue, instruction set and the times at which it is observed only decide how
 * fast the next collision is found. So a saved state continues bit for bit.
 *
 * To read the engine: edmd/loop.h is the event loop, edmd/predict.h finds a sphere's next
 * partner among the cells of edmd/grid.h or the lists of edmd/lists.h, and edmd/queue.h puts the
 * events in order. */
#ifndef HS_EDMD_EDMD_H
#define HS_EDMD_EDMD_H

#include "simd/isa.h"
#include "theory/blend.h"

#include <stddef.h>
#include <stdint.h>

/* These two are in units of the largest diameter. In a box of side 2 a sphere can touch two images
 * of another at once. */
#define HS_EDMD_MIN_SIDE 2.1
#define HS_EDMD_MIN_DENSITY 1e-6
#define HS_EDMD_MAX_SPHERES 50000000

/* The Helfand moments: of momentum xx, yy, zz, xy, yz, zx, then of energy x, y, z. */
enum { HS_EDMD_MOMENTS = 9 };

/* Time is cut into epochs, and counted from the start of the present one to keep it precise. */
typedef struct {
    double epoch_length; /* a power of two */
    int64_t epoch;       /* how many have passed */
    double now;
    int64_t collisions;
    /* The moments are settled + (offset + flux now). The flux is the kinetic one. */
    double settled[HS_EDMD_MOMENTS], offset[HS_EDMD_MOMENTS], flux[HS_EDMD_MOMENTS];
} hs_edmd_ledger;

/* Sphere i is at origin[i] + velocity[i] now + side image[i]. */
typedef struct {
    size_t count;
    double side;
    hs_blend blend;
    uint8_t *kind; /* of each sphere; they come kind by kind, as hs_blend_first() says */
    hs_edmd_ledger ledger;
    double (*origin)[3], (*velocity)[3];
    int32_t (*image)[3];
} hs_edmd_state;

/* Whether the engine takes this box. If not, the message says why. */
bool hs_edmd_accepts(size_t count, double side, const hs_blend *blend);

/* A state of zeros, for the caller to fill in. */
bool hs_edmd_state_init(hs_edmd_state *state, size_t count, double side, const hs_blend *blend);
void hs_edmd_state_free(hs_edmd_state *state);

static inline const hs_kind_of_sphere *hs_edmd_kind(const hs_edmd_state *state, size_t i)
{
    return &state->blend.of[state->kind[i]];
}

double hs_edmd_state_time(const hs_edmd_state *state);

/* Makes the origins and velocities those of time zero, with no moments yet. */
void hs_edmd_state_begin(hs_edmd_state *state);

/* Whether a state from outside is safe to run: finite, at kT = 1, and without overlaps. */
bool hs_edmd_state_check(const hs_edmd_state *state);

typedef struct hs_edmd hs_edmd;

/* An engine that goes on from a copy of the state, or NULL. */
hs_edmd *hs_edmd_new(const hs_edmd_state *state, hs_isa isa);
void hs_edmd_free(hs_edmd **engine);

/* Runs every collision before this time, which counts from time zero and must not go back. */
void hs_edmd_advance(hs_edmd *engine, double time);

double hs_edmd_time(const hs_edmd *engine);
int64_t hs_edmd_collisions(const hs_edmd *engine);
void hs_edmd_moments(const hs_edmd *engine, double moments[HS_EDMD_MOMENTS]);

/* The sum of the unwrapped positions of each kind: x, y, z of the first, then of the next. */
void hs_edmd_kind_moments(const hs_edmd *engine, double *moments);

/* Unwrapped positions and velocities, as six arrays one after the other: x, y, z, vx, vy, vz. */
void hs_edmd_observe(const hs_edmd *engine, double *arrays);
void hs_edmd_observe_floats(const hs_edmd *engine, float *arrays);

/* Initializes the state, as a copy of the engine's. */
bool hs_edmd_save(const hs_edmd *engine, hs_edmd_state *state);

#endif
