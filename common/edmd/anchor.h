/* Ties a sphere to a new anchor, and brings the lists of edmd/lists.h up to date. */
#ifndef HS_EDMD_ANCHOR_H
#define HS_EDMD_ANCHOR_H

#include "base/memory.h"
#include "edmd/kinds.h"

enum { MOST_SEARCHED = 2 * 3 * 3 + HS_MOST_SPILLS };

/* Adds the slots of a cell whose anchors are within reach. */
HS_INLINE int32_t *search_cell(const hs_lists *lists, uint32_t number, const uint32_t place[3],
                               float reach, int32_t *found)
{
    const hs_anchor_cell *cell = &lists->cells[number];
#pragma GCC unroll 4
    for (int first = 0; first < HS_ANCHOR_SLOTS; first += HS_WIDTH) {
        hs_floats range =
            hs_greater(*(const hs_floats *)(cell->reach + first) + reach, hs_splat(0));
        hs_floats excess = hs_multiply_add(-range, range, hs_splat(1));
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            hs_ints apart =
                (hs_ints)(*(const hs_naturals *)(cell->place[axis] + first) - place[axis]);
            hs_floats r = __builtin_convertvector(apart, hs_floats);
            excess = hs_multiply_add(r, r, excess);
        }
        found = hs_list_below(found, (hs_ints)excess, 0, (int32_t)number * HS_ANCHOR_SLOTS + first);
    }
    return found;
}

/* Lists the slots of the anchors within reach of a place, and counts them. */
HS_INLINE size_t search(const hs_lists *lists, const uint32_t place[3], float reach, uint32_t *home,
                        int32_t *found)
{
    uint32_t rows[3][3],
        stride = 1; /* a cell's part of the number; then of the next, and the last */
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        uint32_t along = lists->along[axis], at = (uint32_t)((uint64_t)place[axis] * along >> 32);
        rows[axis][0] = at * stride;
        rows[axis][1] = (at + 1 < along ? at + 1 : 0) * stride;
        rows[axis][2] = (at > 0 ? at - 1 : along - 1) * stride;
        stride *= along;
    }
    uint32_t beside = place[0] * lists->along[0] >> 31 ? rows[0][1] : rows[0][2];
    int32_t *end = found;
    for (int z = 0; z < 3; z++)
#pragma GCC unroll 3
        for (int y = 0; y < 3; y++) {
            end = search_cell(lists, rows[0][0] + rows[1][y] + rows[2][z], place, reach, end);
            end = search_cell(lists, beside + rows[1][y] + rows[2][z], place, reach, end);
        }
    for (uint32_t spill = 0; spill < lists->spills; spill++)
        end = search_cell(lists, lists->cell_count + spill, place, reach, end);
    *home = rows[0][0] + rows[1][0] + rows[2][0];
    return (size_t)(end - found);
}

/* Changes the first slot that holds one number to another. */
HS_INLINE void replace(hs_lists *lists, uint16_t owner, uint16_t old, uint16_t new)
{
    uint16_t *slots = lists->lists[owner].slot;
    uint32_t places = hs_equal_items(slots, old);
    if (HS_RARELY(!places))
        lists->overflow = true;
    else
        slots[__builtin_ctz(places)] = new;
}

HS_INLINE void untie(hs_edmd *engine, uint16_t index)
{
    hs_lists *lists = &engine->lists;
    hs_anchor_remove(lists, (uint32_t)engine->spheres[index].slot);
    uint16_t *slots = lists->lists[index].slot;
    for (uint32_t left = ~hs_equal_items(slots, index); left; left &= left - 1) {
        uint16_t other = slots[__builtin_ctz(left)];
        replace(lists, other, index, other);
    }
    for (int k = 0; k < HS_LIST_SLOTS; k++)
        slots[k] = index;
}

HS_INLINE void tie(hs_edmd *engine, uint16_t index, hs_float3 anchor)
{
    hs_lists *lists = &engine->lists;
    uint32_t place[3], home;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        place[axis] = (uint32_t)(int64_t)(anchor[axis] * engine->period.per_side * 0x1p32);
    float reach = lists->reach[kind_of(engine, index)];
    int32_t found[(MOST_SEARCHED + 1) * HS_ANCHOR_SLOTS];
    size_t count = search(lists, place, reach, &home, found);
    lists->overflow |= count > HS_LIST_SLOTS;
    for (size_t k = 0; k < HS_MIN(count, HS_LIST_SLOTS); k++) {
        uint32_t slot = (uint32_t)found[k];
        uint16_t other = lists->cells[slot / HS_ANCHOR_SLOTS].sphere[slot % HS_ANCHOR_SLOTS];
        lists->lists[index].slot[k] = other;
        replace(lists, other, other, index);
    }

    if (HS_RARELY(lists->cells[home].taken == (1U << HS_ANCHOR_SLOTS) - 1))
        home = hs_lists_spill(lists);
    hs_anchor_cell *cell = &lists->cells[home];
    int lane = __builtin_ctz(~cell->taken);
    cell->taken |= 1U << lane;
    for (int axis = 0; axis < 3; axis++)
        cell->place[axis][lane] = place[axis];
    cell->reach[lane] = reach;
    cell->sphere[lane] = index;
    engine->spheres[index].slot = (int32_t)home * HS_ANCHOR_SLOTS + lane;
    lists->anchors[index] = anchor;
}

#endif
