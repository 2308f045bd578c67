/* Checks that positions, velocities, time and temperature fit together, and raises the doubts. */
#ifndef HS_PARTICLES_WATCH_H
#define HS_PARTICLES_WATCH_H

#include "particles/kicks.h"
#include "settle/course.h"

/* A zeroed one is ready. It holds sums over the frames. */
typedef struct {
    double frames, kinetic, flow_squares, squares, shift_squares;
    double kicks, flow_kicks;     /* squared changes of a particle's velocity, and of their mean */
    double shift[3], shift_kicks; /* the latest mean step, and its squared changes */
    double first_pace, pace;      /* mean square steps, over the first and the latest frames */
    size_t strides, repeats;      /* the second are those in which nothing moves */
    size_t still,
        still_sum; /* the atoms that take no step in any frame; the sum of their numbers */
    double waves_of_density[3], wave_frames;
    hs_kicks waves;
    hs_course heat; /* the mean square velocity, by frame */
    bool pace_doubted, box_doubted;
} hs_watch;

/* After hs_motion_plan(). The temperature is in the settled units, or 0. */
bool hs_watch_first(const hs_motion *motion, const hs_phase *second, double temperature);

/* After each frame. At the start of a run, there is none before. */
bool hs_watch_frame(hs_watch *watch, const hs_motion *motion, const hs_phase *before,
                    const hs_phase *phase);

bool hs_watch_last(const hs_watch *watch, const hs_motion *motion, double temperature);

#endif
