/* Follows the particles from frame to frame: unwraps them, takes out the drift of their centre of
 * mass, converts the units, and checks that positions, velocities, time and temperature fit. */
#ifndef HS_IMPORT_MOTION_H
#define HS_IMPORT_MOTION_H

#include "import/roster.h"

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
    const hs_task *task;
    const hs_roster *roster;
    double box[3][3], inverse[3][3], total_mass;
    bool has_positions, has_velocities;
    bool stated_unwrapped;   /* the file's positions need no unwrapping */
    bool unwrapped, centred; /* what is done to them: see hs_motion_plan() */
    double dt;
    bool short_steps, reset_noted, pace_noted;
    double first_pace, pace; /* sums of mean square steps, over the first and the latest frames */
    size_t strides;

    double *step[3];                                              /* of the latest stride */
    hs_phase out;                                                 /* in the stream's units */
    double squares, shift_squares, frames, kinetic, flow_squares; /* sums */
} hs_motion;

/* Fills a zeroed motion from the first frame. */
bool hs_motion_init(hs_motion *motion, const hs_task *task, const hs_roster *roster,
                    const hs_snapshot *first);
void hs_motion_free(hs_motion *motion);

/* With `nearest`, steps go to the nearest image even if the positions are unwrapped. */
hs_stride hs_motion_stride(hs_motion *motion, const hs_phase *before, const hs_phase *after,
                           bool nearest);

/* Decides from the first two frames whether to unwrap and to remove drift, and notes what does
 * not fit. For a single frame, give it twice and a dt of 0. */
void hs_motion_plan(hs_motion *motion, const hs_phase *first, const hs_phase *second, double dt,
                    hs_place place);

/* These set `out`: for the first frame of a run, and for each one after it. */
void hs_motion_start(hs_motion *motion, const hs_phase *phase);
bool hs_motion_advance(hs_motion *motion, const hs_phase *before, const hs_phase *after,
                       hs_place place);

/* Notes a drift, and a kinetic temperature far from the given one (or 0). */
void hs_motion_report(const hs_motion *motion, double temperature);

#endif
