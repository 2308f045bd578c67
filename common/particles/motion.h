/* Follows the particles from frame to frame: unwraps them, takes out the drift of their centre of
 * mass, and converts the units.
 *
 * Where the box breathes, each frame is scaled to the first box, and each step back to its own. So
 * a particle that only moves with the box takes no step. */
#ifndef HS_PARTICLES_MOTION_H
#define HS_PARTICLES_MOTION_H

#include "particles/roster.h"

/* The centre of N independent particles moves 1/sqrt(N) as far as they do. This is a square, in
 * units of that, far above chance. */
#define HS_CERTAIN_DRIFT 25

/* How a frame differs from the one before. Means are over the particles, weighted by mass. */
typedef struct {
    double largest;             /* the longest step to a nearest image, in cell vectors */
    bool far;                   /* some step is to another image than the nearest */
    double shift[3], square;    /* the mean step, and its mean square */
    double flow[2][3];          /* the mean velocity, before and after */
    double kinetic[2], overlap; /* mean v.v of each frame, and between the two */
    double along;               /* mean step . (velocity before + after) / 2 */
} hs_stride;

typedef struct {
    hs_task *task;
    const hs_roster *roster;
    double box[3][3], inverse[3][3], origin[3], total_mass; /* of the first frame */
    bool breathes;
    bool has_positions, has_velocities;
    bool stated_unwrapped;   /* the file's positions need no unwrapping */
    bool unwrapped, centred; /* what is done to them: see hs_motion_plan() */
    double dt;
    bool short_steps, reset_noted;

    double *step[3]; /* of the latest stride */
    hs_phase out;    /* in the stream's units */
    hs_stride latest;
} hs_motion;

/* Fills a zeroed motion from the first frame. */
bool hs_motion_init(hs_motion *motion, hs_task *task, const hs_roster *roster,
                    const hs_snapshot *snapshot, const hs_phase *first);
void hs_motion_free(hs_motion *motion);

/* How far a frame's box is from the first, as a share of its size. */
double hs_motion_box_change(const hs_motion *motion, const hs_phase *phase);

/* In a box that breathes, scales a frame's positions to the first box. */
bool hs_motion_refer(const hs_motion *motion, hs_phase *phase, hs_place place);

/* A position or a step in the first box, as it is in that of the frame. */
void hs_motion_rescale(const hs_motion *motion, const double box[3][3], double vector[3]);

/* Makes a step the one to the nearest image. */
void hs_motion_shorten(const hs_motion *motion, double step[3]);

/* With `nearest`, steps go to the nearest image even if the positions are unwrapped. */
hs_stride hs_motion_stride(hs_motion *motion, const hs_phase *before, const hs_phase *after,
                           bool nearest);

/* Decides from the first two frames whether to unwrap and to remove drift.
 * For a single frame, give it twice and a dt of 0. */
void hs_motion_plan(hs_motion *motion, const hs_phase *first, const hs_phase *second, double dt,
                    hs_place place);

/* These set `out` and `latest`: for the first frame of a run, and for each one after it. */
void hs_motion_start(hs_motion *motion, const hs_phase *phase);
bool hs_motion_advance(hs_motion *motion, const hs_phase *before, const hs_phase *after,
                       hs_place place);

#endif
