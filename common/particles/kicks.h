/* Tells forces between neighbours from the noise of a thermostat, by the frames alone.
 *
 * Forces only pass momentum on to a particle nearby, so they hardly change the momentum of a wave
 * as long as the box. Noise changes it as much as it does that of the particles, even where the
 * thermostat holds the total momentum at zero. It also makes the energy rough. */
#ifndef HS_PARTICLES_KICKS_H
#define HS_PARTICLES_KICKS_H

#include "fluxes/budget.h"
#include "particles/motion.h"
#include "settle/course.h"

/* A zeroed one is ready. */
typedef struct {
    double strides;          /* the first ones, over which the next four are summed */
    double waves, particles; /* squared changes of momentum */
    double memory, square;   /* the correlation of the velocities over a stride; its mean square */
    hs_series kinetic, potential, total;
    hs_budget budget;
    hs_course course; /* of the potential energy */
} hs_kicks;

/* After the motion has advanced from one phase to the other. */
void hs_kicks_add(hs_kicks *kicks, const hs_motion *motion, const hs_phase *before,
                  const hs_phase *after);

/* False too where the frames are too far apart, or the box is too small, to tell. */
bool hs_kicks_are_random(const hs_kicks *kicks, const hs_motion *motion);

/* Whether the energy is not conserved, and does not change smoothly either. Frames that are far
 * apart look so under any thermostat. */
bool hs_energy_is_rough(const hs_kicks *kicks);

/* Whether it is not conserved, in whatever way. */
bool hs_energy_is_exchanged(const hs_kicks *kicks);

/* Whether the potential energy moves along the run by far more than it fluctuates. */
bool hs_energy_shifts(const hs_kicks *kicks, const hs_motion *motion);

#endif
