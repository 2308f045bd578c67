/* Predictions from the lists of edmd/lists.h. They serve dense states. */
#ifndef HS_EDMD_BY_LISTS_H
#define HS_EDMD_BY_LISTS_H

#include "edmd/anchor.h"
#include "edmd/preview.h"
#include "edmd/settle.h"

struct preview {
    outcomes flights;
    const void *anchor[HS_WIDTH];
    hs_floats stay; /* until the end of the leash */
};

HS_INLINE void measure_leashes(const hs_lists *lists, preview *seen)
{
    hs_floats anchor[4], speed_squared = {0}, leaving = {0},
                         room = hs_splat(lists->leash * lists->leash);
    hs_gather_floats(seen->anchor, 0, anchor);
    HS_EACH_AXIS
    {
        hs_floats out = seen->flights.position[axis] - anchor[axis],
                  v = seen->flights.velocity[axis];
        speed_squared = hs_multiply_add(v, v, speed_squared);
        leaving = hs_multiply_add(out, v, leaving);
        room = hs_multiply_add(-out, out, room);
    }
    room = hs_greater(room, hs_splat(0)) * speed_squared;
    hs_floats discriminant = hs_multiply_add(leaving, leaving, room) + 0x1p-100F;
    seen->stay = hs_rough_divide(-hs_less_rough_sqrt(leaving, discriminant), speed_squared);
}

/* For the vector of neighbours that starts at this slot. */
HS_INLINE hs_floats bounds(const hs_edmd *engine, int32_t index, const outcomes *own, size_t lane,
                           int first)
{
    const hs_lists *lists = &engine->lists;
    const void *flight[HS_WIDTH];
#pragma GCC unroll 16
    for (int k = 0; k < HS_WIDTH; k++)
        flight[k] = &lists->flights[lists->lists[index].slot[first + k]];
    hs_floats r[4], w[4], whole = hs_splat(0x1.8p23F), now = hs_splat((float)engine->now);
    hs_gather_floats(flight, offsetof(hs_flight, origin), r);
    hs_gather_floats(flight, offsetof(hs_flight, velocity), w);
    HS_EACH_AXIS
    {
        r[axis] = hs_multiply_add(w[axis], now, r[axis] - own->position[axis][lane]);
        hs_floats boxes = hs_multiply_add(r[axis], hs_splat(lists->per_side), whole) - whole;
        r[axis] = hs_multiply_add(-boxes, hs_splat(lists->side), r[axis]);
        w[axis] = own->velocity[axis][lane] - w[axis];
    }
    hs_floats widened;
    if (MIXED) {
        hs_floats distance = r[3] + lists->radius[kind_of(engine, index)];
        widened = distance * distance;
    } else {
        widened = hs_splat(engine->widened[0][0]);
    }
    return contact_bounds(r, w, widened, hs_splat(engine->receding), first);
}

/* A bit for each slot that holds a neighbour. */
HS_INLINE uint64_t taken_slots(const hs_lists *lists, int32_t index)
{
    return ~hs_equal_items(lists->lists[index].slot, (uint16_t)index);
}

static podium predict_exactly(const hs_edmd *engine, const hs_draft *draft, const preview *seen,
                              size_t lane)
{
    podium best = empty_podium(engine, draft);
    uint64_t taken = taken_slots(&engine->lists, draft->sphere);
    for (int first = 0; taken >> first; first += HS_WIDTH) {
        hs_floats times = bounds(engine, draft->sphere, &seen->flights, lane, first);
        for (unsigned lanes = contenders(engine, &best, times); lanes; lanes &= lanes - 1) {
            int k = __builtin_ctz(lanes);
            rank(engine, draft->sphere, sphere_at(engine, draft, first + k), times[k], &best);
        }
    }
    return best;
}

HS_INLINE int32_t sphere_at(const hs_edmd *engine, const hs_draft *draft, uint32_t place)
{
    return engine->lists.lists[draft->sphere].slot[place];
}

HS_INLINE void copy_flight(hs_edmd *engine, int32_t index)
{
    const hs_sphere *sphere = &engine->spheres[index];
    hs_flight *flight = &engine->lists.flights[index];
    hs_float3 origin = __builtin_convertvector(hs_load3(sphere->origin), hs_float3);
    if (MIXED)
        origin[3] = engine->lists.radius[kind_of(engine, index)];
    flight->origin = origin;
    flight->velocity = __builtin_convertvector(hs_load3(sphere->velocity), hs_float3);
}

static __attribute__((noinline)) void move_anchor(hs_edmd *engine, int32_t index, preview *seen,
                                                  size_t lane)
{
    const hs_floats *at = seen->flights.position;
    untie(engine, (uint16_t)index);
    tie(engine, (uint16_t)index, (hs_float3){at[0][lane], at[1][lane], at[2][lane]});
    measure_leashes(&engine->lists, seen);
}

/* What edmd/loop.h asks for. */

HS_INLINE void start_afresh(hs_edmd *engine)
{
    hs_lists *lists = &engine->lists;
    hs_lists_clear(lists, engine->count);
    for (size_t kind = 0; kind < engine->blend.count; kind++)
        lists->radius[kind] = sqrtf(engine->widened[kind][kind]) / 2;
    for (size_t i = 0; i < engine->count; i++) {
        const hs_flight *flight = &lists->flights[i];
        copy_flight(engine, (int32_t)i);
        tie(engine, (uint16_t)i, flight->origin + flight->velocity * (float)engine->now);
    }
}

static __attribute__((noinline)) void look_ahead(const hs_edmd *engine, const hs_event *next,
                                                 preview *restrict seen)
{
#pragma GCC unroll 8
    for (size_t k = 0; k < HS_HALF; k++) {
        const hs_event *event = next - k;
        seen->anchor[k] = &engine->lists.anchors[event->sphere];
        seen->anchor[HS_HALF + k] = &engine->lists.anchors[event->partner];
    }
    work_out(engine, next, &seen->flights);
    measure_leashes(&engine->lists, seen);
}

HS_INLINE void withdraw(hs_edmd *engine, int32_t index)
{
    copy_flight(engine, index);
}

static void launch(hs_edmd *engine, int32_t index, preview *seen, size_t lane)
{
    if (HS_RARELY(seen->stay[lane] < engine->lists.soon))
        move_anchor(engine, index, seen, lane);
    hs_floats least[2] = {
        hs_lesser(bounds(engine, index, &seen->flights, lane, 0), hs_splat(never)),
        hs_splat(never)};
#pragma GCC unroll 4
    for (int first = HS_WIDTH; first < HS_USUAL_SLOTS; first += HS_WIDTH)
        keep_least(bounds(engine, index, &seen->flights, lane, first), least);
    uint64_t taken = taken_slots(&engine->lists, index);
    for (int first = HS_USUAL_SLOTS; HS_RARELY(taken >> first); first += HS_WIDTH)
        keep_least(bounds(engine, index, &seen->flights, lane, first), least);
    hs_draft *draft = new_draft(engine, index, seen->stay[lane]);
    if (HS_RARELY(is_urgent(engine, draft, least)))
        settle_now(engine, seen, lane, true);
}

HS_INLINE bool out_of_room(const hs_edmd *engine)
{
    return engine->lists.overflow;
}

#endif
