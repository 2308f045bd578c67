/* Copies the spheres into the arrays of a frame, four at a time. */
#ifndef HS_EDMD_OBSERVE_H
#define HS_EDMD_OBSERVE_H

#include "base/memory.h"
#include "edmd/engine.h"

/* The x, y and z of the first `count` of four vectors go to arrays that are `stride` apart. */
HS_INLINE void transpose(const hs_float3 v[4], size_t count, float *arrays, size_t stride)
{
    hs_float3 xy[2], z[2];
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
        xy[k] = __builtin_shufflevector(v[2 * k], v[2 * k + 1], 0, 4, 1, 5);
        z[k] = __builtin_shufflevector(v[2 * k], v[2 * k + 1], 2, 6, 3, 7);
    }
    hs_float3 rows[3] = {__builtin_shufflevector(xy[0], xy[1], 0, 1, 4, 5),
                         __builtin_shufflevector(xy[0], xy[1], 2, 3, 6, 7),
                         __builtin_shufflevector(z[0], z[1], 0, 1, 4, 5)};
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++)
        memcpy(arrays + axis * stride, &rows[axis], count * sizeof(float));
}

HS_INLINE void observe_few(const hs_edmd *engine, size_t first, size_t count, float *arrays)
{
    hs_float3 position[4], velocity[4];
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
        size_t i = first + HS_MIN(k, count - 1);
        position[k] = __builtin_convertvector(hs_unwrapped(engine, i), hs_float3);
        velocity[k] = __builtin_convertvector(hs_load3(engine->spheres[i].velocity), hs_float3);
    }
    transpose(position, count, arrays + first, engine->count);
    transpose(velocity, count, arrays + 3 * engine->count + first, engine->count);
}

static void observe(const hs_edmd *restrict engine, float *restrict arrays)
{
    size_t first = 0;
    for (; first + 4 <= engine->count; first += 4)
        observe_few(engine, first, 4, arrays);
    if (first < engine->count)
        observe_few(engine, first, engine->count - first, arrays);
}

#endif
