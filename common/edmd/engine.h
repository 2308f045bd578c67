/* The inside of the engine, shared by its portable part and its kernels. */
#ifndef HS_EDMD_ENGINE_H
#define HS_EDMD_ENGINE_H

#include "edmd/edmd.h"
#include "edmd/grid.h"
#include "edmd/lists.h"
#include "edmd/pair.h"
#include "edmd/queue.h"

/* The first two fail if the cells or the lists run out of room. */
typedef struct {
    /* Fills those, and the queue, from the spheres alone. */
    bool (*predict_all)(hs_edmd *engine);
    /* Runs the events before a time within the epoch, or at its end. */
    bool (*run)(hs_edmd *engine, double until);
    void (*observe)(const hs_edmd *engine, float *arrays);
    double rough_error; /* its HS_ROUGH_ERROR */
} hs_edmd_loop;

HS_DECLARE_KERNEL(const hs_edmd_loop, hs_pure_cells);
HS_DECLARE_KERNEL(const hs_edmd_loop, hs_pure_lists);
HS_DECLARE_KERNEL(const hs_edmd_loop, hs_mixed_cells);
HS_DECLARE_KERNEL(const hs_edmd_loop, hs_mixed_lists);

/* A prediction whose lanes have yet to be merged: see edmd/settle.h. */
enum { HS_MOST_DRAFTS = 32 };
typedef struct {
    _Alignas(64) float least[2][16]; /* room for the widest vectors */
    int32_t cells[HS_MOST_CELLS];    /* those that it looked at; lists have none */
    _Alignas(16) float stay;         /* how long those nearby are all that it can meet */
    int32_t tick, sphere;
    uint32_t serial;
} hs_draft;

struct hs_edmd {
    hs_grid grid;
    hs_lists lists; /* zeroed, unless they suit the state */
    hs_moment_set settled, offset, flux;
    hs_queue queue;
    hs_sphere *spheres;
    int32_t (*image)[3];
    size_t count;
    hs_period period;
    double now, epoch_length, ticks_per_time, time_per_tick;
    int64_t epoch, collisions;
    uint32_t serial;
    float ample_tick; /* a little longer than one, which makes up for caution and rounding */
    float receding;   /* a pair whose r . w is below this, in single precision, surely parts */
    bool prefetching;
    const hs_edmd_loop *loop, *by_cells, *by_lists; /* the one in use, and the two to choose from */
    size_t draft_count;
    hs_draft drafts[HS_MOST_DRAFTS];
    uint8_t *kind; /* of each sphere */
    hs_blend blend;
    /* By the kinds of a pair: its squared distance at contact, with all that floats may be off. */
    _Alignas(64) float widened[HS_MAX_KINDS][HS_MAX_KINDS];
    hs_touch touch[HS_MAX_KINDS][HS_MAX_KINDS];
};

/* For times that are not beyond the next epoch. */
HS_INLINE int32_t hs_tick(const hs_edmd *engine, double time)
{
    return (int32_t)(time * engine->ticks_per_time);
}

HS_INLINE hs_vec3 hs_unwrapped(const hs_edmd *engine, size_t i)
{
    const hs_sphere *sphere = &engine->spheres[i];
    hs_int3 boxes;
    memcpy(&boxes, engine->image[i], sizeof boxes); /* there is room after the last */
    hs_vec3 image = {boxes[0], boxes[1], boxes[2], boxes[3]};
    return (hs_load3(sphere->origin) + hs_load3(sphere->velocity) * engine->now) +
           image * engine->period.side;
}

/* Adds the kinetic fluxes of one sphere. */
HS_INLINE void hs_add_flux(hs_moment_set *flux, hs_vec3 velocity, double mass)
{
    hs_vec3 momentum = velocity * mass;
    flux->normal += momentum * velocity;
    flux->shear += momentum * HS_ROTATE(velocity);
    flux->heat += momentum * (hs_dot(velocity, velocity) / 2);
}

HS_INLINE void hs_store_moments(double array[HS_EDMD_MOMENTS], const hs_moment_set *set)
{
    for (int axis = 0; axis < 3; axis++) {
        array[axis] = set->normal[axis];
        array[3 + axis] = set->shear[axis];
        array[6 + axis] = set->heat[axis];
    }
}

#endif
