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
    _Alignas(16) double recoil[2]; /* of a and of b: twice the other's share of their mass */
    double distance_squared;
    double twice_reduced; /* mass */
} hs_touch;

/* What follows works on one pair in each lane. */
#define HS_EACH_AXIS _Pragma("GCC unroll 3") for (int axis = 0; axis < 3; axis++)

/* Lines of flight, origin + velocity t: of spheres, or of one sphere relative to another. */
typedef struct {
    hs_doubles origin[3], velocity[3];
    hs_doubles tails[2]; /* of a sphere: the bits that follow each of those */
} hs_lines;

HS_INLINE hs_lines hs_lines_of(const void *const spheres[HS_HALF])
{
    hs_doubles c[8];
#pragma GCC unroll 4
    for (size_t k = 0; k < 8; k += 2)
        hs_gather_doubles(spheres, k * sizeof(double), c + k);
    return (hs_lines){{c[0], c[1], c[2]}, {c[4], c[5], c[6]}, {c[3], c[7]}};
}

/* One sphere, in every lane. */
HS_INLINE hs_lines hs_line_of(const hs_sphere *sphere)
{
    hs_lines line;
    HS_EACH_AXIS
    {
        line.origin[axis] = sphere->origin[axis] - (hs_doubles){0};
        line.velocity[axis] = sphere->velocity[axis] - (hs_doubles){0};
    }
    return line;
}

HS_INLINE hs_doubles hs_dots(const hs_doubles a[3], const hs_doubles b[3])
{
    return (a[0] * b[0] + a[2] * b[2]) + a[1] * b[1];
}

/* That of a relative to the image of b that is nearest at the given time. */
HS_INLINE hs_lines hs_relative(const hs_lines *a, const hs_lines *b, hs_period period,
                               hs_doubles time)
{
    hs_lines pair;
    HS_EACH_AXIS
    {
        hs_doubles r = a->origin[axis] - b->origin[axis], w = a->velocity[axis] - b->velocity[axis];
        hs_doubles boxes = ((r + w * time) * period.per_side + 0x1.8p52) - 0x1.8p52;
        pair.origin[axis] = r - boxes * period.side;
        pair.velocity[axis] = w;
    }
    return pair;
}

/* When they touch, or NaN if they miss or are past each other. Going back from the closest
 * approach loses fewer digits than the quadratic formula does. */
HS_INLINE hs_doubles hs_contact_time(const hs_lines *pair, hs_doubles distance_squared, double now)
{
    hs_doubles slowness = 1 / hs_dots(pair->velocity, pair->velocity), miss[3];
    hs_doubles closest = -hs_dots(pair->origin, pair->velocity) * slowness;
    HS_EACH_AXIS miss[axis] = pair->origin[axis] + pair->velocity[axis] * closest;
    hs_doubles contact = closest - hs_sqrt((distance_squared - hs_dots(miss, miss)) * slowness);
    return (hs_doubles)((hs_longs)contact | (closest <= now));
}

/* The vector r from b to a at the time of their contact, and half the change of their relative
 * velocity. A sphere that is paired with itself gets no rebound. */
HS_INLINE void hs_impact(const hs_lines *pair, hs_doubles time, hs_doubles r[3],
                         hs_doubles rebound[3])
{
    HS_EACH_AXIS r[axis] = pair->origin[axis] + pair->velocity[axis] * time;
    hs_doubles squared = hs_dots(r, r), factor = -hs_dots(r, pair->velocity) / squared;
    HS_EACH_AXIS rebound[axis] = r[axis] * (hs_doubles)((hs_longs)factor & (squared > 0));
}

/* What follows works on one pair. */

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
HS_INLINE void hs_collide(hs_sphere *a, hs_sphere *b, hs_touch touch, hs_vec3 r, hs_vec3 rebound,
                          double time, hs_moment_set *offset, hs_moment_set *flux)
{
    hs_vec3 w = hs_load3(a->velocity) - hs_load3(b->velocity);
    hs_vec3 mean = /* the velocity of their centre of mass */
        (hs_load3(a->velocity) * touch.recoil[1] + hs_load3(b->velocity) * touch.recoil[0]) * 0.5;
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
