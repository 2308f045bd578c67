/* Finding the sphere that another will hit first.
 *
 * One branch-free pass over those nearby, in single precision and with a slightly larger diameter,
 * gives a lower bound on every contact time. The earliest names the target. The second earliest, or
 * the time at which the sphere may meet others, is the expiry: until then nothing else can happen.
 * The exact time is left until the target is due, since most predictions are overtaken before that.
 *
 * Who is nearby is known from edmd/by_cells.h or from edmd/by_lists.h. */
#ifndef HS_EDMD_PREDICT_H
#define HS_EDMD_PREDICT_H

#include "edmd/agenda.h"

/* A bound carries, in its lowest bits, the place of its sphere among those nearby. */
enum { PLACE_MASK = HS_MOST_CELLS * HS_CELL_SLOTS - 1 };
static const float never = 0x1p100F;
/* Takes those bits, and rounding, off a bound. */
static const float caution = (float)(1 - 7e-5 - HS_ROUGH_ERROR);

/* The times from now until contact with a vector of spheres, which are at r and are approached at
 * w. Those that miss, that recede, that are not there, or that are the sphere itself give NaN;
 * those that all but touch give less than 0. */
HS_INLINE hs_floats contact_bounds(const hs_floats r[3], const hs_floats w[3], hs_floats widened,
                                   hs_floats receding, int first_place)
{
    hs_floats closing = r[0] * w[0], speed_squared = w[0] * w[0];
    hs_floats gap = hs_multiply_add(r[0], r[0], -widened);
#pragma GCC unroll 2
    for (int axis = 1; axis < 3; axis++) {
        closing = hs_multiply_add(r[axis], w[axis], closing);
        speed_squared = hs_multiply_add(w[axis], w[axis], speed_squared);
        gap = hs_multiply_add(r[axis], r[axis], gap);
    }
    hs_floats discriminant = hs_multiply_add(-speed_squared, gap, closing * closing);
    hs_floats time =
        hs_rough_divide(hs_less_rough_sqrt_above(receding, closing, discriminant), speed_squared);
    return (hs_floats)hs_and_or((hs_ints)time, ~PLACE_MASK, hs_lane_numbers() + first_place);
}

/* Keeps the two least bounds in each lane. */
HS_INLINE void keep_least(hs_floats times, hs_floats least[2])
{
    least[1] = hs_lesser(hs_greater(least[0], times), least[1]);
    least[0] = hs_lesser(times, least[0]);
}

/* Where bounds are too close to call, or too many, the prediction is made with exact times. */

/* The two earliest exact contacts so far. */
typedef struct {
    double first, second;
    int32_t target;
} podium;

HS_INLINE podium empty_podium(const hs_edmd *engine, const hs_draft *draft)
{
    double leaving = engine->now + HS_MIN(draft->stay * caution, engine->epoch_length);
    return (podium){leaving, leaving, draft->sphere};
}

/* A bit for each lane whose bound could win a place. */
HS_INLINE unsigned contenders(const hs_edmd *engine, const podium *best, hs_floats times)
{
    hs_floats wanted = hs_splat((float)(best->second - engine->now) / caution);
    return hs_nan_lanes(hs_if_less(times, wanted, hs_splat(NAN), hs_splat(0)));
}

HS_INLINE void rank(const hs_edmd *engine, int32_t index, int32_t other, float bound, podium *best)
{
    double time = contact_time(engine, index, other, engine->now + HS_MAX(bound, 0));
    if (time < best->first)
        *best = (podium){time, best->first, other};
    else if (time < best->second)
        best->second = time;
}

#endif
