/* The mechanics of two spheres, in double precision. This arithmetic defines the trajectory: any
 * change to its rounding changes what a seed gives. It is the same with the two spheres swapped. */
#ifndef HS_EDMD_PAIR_H
#define HS_EDMD_PAIR_H

#include "edmd/sphere.h"

typedef struct {
    double side, per_side;
} hs_period;

/* Moments or their fluxes: (xx, yy, zz), (xy, yz, zx), and those of energy. */
typedef struct {
    hs_vec3 normal, shear, heat;
} hs_moment_set;

/* How a sphere of one kind, a, meets one of another, b. For unit spheres all four are 1. */
typedef struct {
    double distance_squared;
    double recoil[2];     /* of a and of b: twice the other's share of their mass */
    double twice_reduced; /* mass */
} hs_touch;

/* The line of flight of a relative to one image of b: r + w t. */
typedef struct {
    hs_vec3 r, w;
} hs_pair;

/* For the image that lies a whole number of boxes from b. */
HS_INLINE hs_pair hs_pair_with_image(const hs_sphere *a, const hs_sphere *b, hs_period period,
                                     hs_vec3 boxes)
{
    return (hs_pair){(hs_load3(a->origin) - hs_load3(b->origin)) - boxes * period.side,
                     hs_load3(a->velocity) - hs_load3(b->velocity)};
}

/* For the image that is nearest at the given time. */
HS_INLINE hs_pair hs_pair_near(const hs_sphere *a, const hs_sphere *b, hs_period period,
                               double time)
{
    hs_pair pair = hs_pair_with_image(a, b, period, (hs_vec3){0});
    pair.r -= hs_nearest((pair.r + pair.w * time) * period.per_side) * period.side;
    return pair;
}

/* When they touch, or NaN if they miss or are past each other. Going back from the closest
 * approach loses fewer digits than the quadratic formula does. */
HS_INLINE double hs_contact_time(hs_pair pair, hs_touch touch, double now)
{
    double slowness = 1 / hs_dot(pair.w, pair.w);
    double closest = -hs_dot(pair.r, pair.w) * slowness;
    hs_vec3 miss = pair.r + pair.w * closest;
    double contact = closest - sqrt((touch.distance_squared - hs_dot(miss, miss)) * slowness);
    return closest > now ? contact : NAN;
}

HS_INLINE void hs_kick(hs_sphere *sphere, hs_vec3 change, double time)
{
    hs_vec3 origin = hs_load3(sphere->origin) - change * time;
    hs_vec3 velocity = hs_load3(sphere->velocity) + change;
    hs_vec3 *halves = (hs_vec3 *)sphere;
    halves[0] = __builtin_shufflevector(origin, halves[0], 0, 1, 2, 7);
    halves[1] = __builtin_shufflevector(velocity, halves[1], 0, 1, 2, 7);
}

/* An elastic collision. Each moment is offset + flux t: it jumps by what the collision carries
 * across, and the change of its kinetic flux is taken out of the offset. */
HS_INLINE void hs_collide(hs_sphere *a, hs_sphere *b, hs_touch touch, hs_period period, double time,
                          hs_moment_set *offset, hs_moment_set *flux)
{
    hs_pair pair = hs_pair_near(a, b, period, time);
    hs_vec3 r = pair.r + pair.w * time, w = pair.w;
    hs_vec3 mean = /* the velocity of their centre of mass */
        (hs_load3(a->velocity) * touch.recoil[1] + hs_load3(b->velocity) * touch.recoil[0]) * 0.5;
    hs_vec3 rebound = r * (-hs_dot(r, w) / hs_dot(r, r));
    hs_kick(a, rebound * touch.recoil[0], time);
    hs_kick(b, -rebound * touch.recoil[1], time);

    hs_vec3 impulse = rebound * touch.twice_reduced;
    hs_vec3 glide = w + rebound; /* the part of w that is along the surfaces */
    double work = hs_dot(impulse, mean);
    hs_vec3 normal = (impulse + impulse) * glide;
    hs_vec3 shear = impulse * HS_ROTATE(glide) + glide * HS_ROTATE(impulse);
    double drift = hs_dot(glide, mean), imbalance = (touch.recoil[0] - touch.recoil[1]) / 4;
    if (!__builtin_constant_p(imbalance) || imbalance != 0) /* unit spheres skip this */
        drift += imbalance * hs_dot(w, w);
    hs_vec3 heat = glide * work + impulse * drift;
    flux->normal += normal;
    flux->shear += shear;
    flux->heat += heat;
    offset->normal += r * impulse - normal * time;
    offset->shear += r * HS_ROTATE(impulse) - shear * time;
    offset->heat += r * work - heat * time;
}

#endif
