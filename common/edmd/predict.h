/* Finding the sphere that another will hit first.
 *
 * One branch-free pass over the block, in single precision and with a slightly larger diameter,
 * gives a lower bound on every contact time. The earliest names the target. The second earliest, or
 * the time at which the sphere leaves its cells, is the expiry: until then nothing else can happen.
 * The exact time is left until the target is due, since most predictions are overtaken before that.
 */
#ifndef HS_EDMD_PREDICT_H
#define HS_EDMD_PREDICT_H

#include "base/memory.h"
#include "edmd/kinds.h"

/* A bound carries its slot in its lowest bits: the lane, and the cell's place in the view. */
enum { PLACE_MASK = HS_MOST_CELLS * HS_CELL_SLOTS - 1 };
static const float never = 0x1p100F;
/* Takes those bits, and rounding, off a bound. */
static const float caution = (float)(1 - 7e-5 - HS_ROUGH_ERROR);

/* One sphere, in every lane. */
typedef struct {
    hs_floats position[3][2]; /* from the corners of the lower and the upper cell */
    hs_floats velocity[3], now, receding;
    const float *widened;
} probe;

HS_INLINE void make_probe(const hs_edmd *engine, int32_t index, const hs_view *view, probe *p)
{
    const hs_sphere *sphere = &engine->spheres[index];
    hs_float3 velocity = __builtin_convertvector(hs_load3(sphere->velocity), hs_float3);
    hs_float3 upper = view->position - __builtin_convertvector(engine->grid.edge, hs_float3);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        p->position[axis][0] = hs_splat(view->position[axis]);
        p->position[axis][1] = hs_splat(upper[axis]);
        p->velocity[axis] = hs_splat(velocity[axis]);
    }
    p->now = hs_splat((float)engine->now);
    p->receding = hs_splat(engine->receding);
    p->widened = widened_row(engine, index);
}

/* The times from now until contact with one vector of cell k of the block. Spheres that miss, that
 * recede, that are not there, or that are the probe itself give NaN or `never`; those that all but
 * touch give less than 0. */
HS_INLINE hs_floats bounds(const probe *p, const hs_cell *cell, int k, int listed, int part)
{
    hs_floats r[3], w[3];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        hs_floats velocity = cell->velocity[axis][part];
        r[axis] = hs_multiply_add(velocity, p->now, cell->origin[axis][part]) -
                  p->position[axis][k >> axis & 1];
        w[axis] = p->velocity[axis] - velocity;
    }
    hs_floats closing = r[0] * w[0], speed_squared = w[0] * w[0];
    hs_floats gap = hs_multiply_add(r[0], r[0], -widened_against(p->widened, cell->label[part]));
#pragma GCC unroll 2
    for (int axis = 1; axis < 3; axis++) {
        closing = hs_multiply_add(r[axis], w[axis], closing);
        speed_squared = hs_multiply_add(w[axis], w[axis], speed_squared);
        gap = hs_multiply_add(r[axis], r[axis], gap);
    }
    hs_floats root = hs_rough_sqrt(hs_multiply_add(-speed_squared, gap, closing * closing));
    hs_ints time = (hs_ints)hs_rough_divide(closing - root, speed_squared);
    hs_ints place = hs_lane_numbers() + (listed * HS_CELL_SLOTS + part * HS_WIDTH);
    return hs_if_less(p->receding, closing, (hs_floats)((time & ~PLACE_MASK) | place),
                      hs_splat(never));
}

/* The two earliest exact contacts so far. */
typedef struct {
    double first, second;
    int32_t target;
} podium;

HS_INLINE void rank(podium *best, double time, int32_t sphere)
{
    if (time < best->first)
        *best = (podium){time, best->first, sphere};
    else if (time < best->second)
        best->second = time;
}

HS_INLINE void rank_cell(const hs_edmd *engine, int32_t index, const probe *p, int32_t cell, int k,
                         podium *best)
{
    const hs_grid *grid = &engine->grid;
    for (int part = 0; part < HS_CELL_VECTORS; part++) {
        hs_floats times = bounds(p, &grid->cells[cell], k, 0, part);
        hs_floats wanted = hs_splat((float)(best->second - engine->now) / caution);
        hs_floats soon = hs_if_less(times, wanted, hs_splat(NAN), hs_splat(0));
        for (unsigned lanes = hs_nan_lanes(soon); lanes; lanes &= lanes - 1) {
            int lane = __builtin_ctz(lanes);
            int32_t other = labelled(grid->cells[cell].label[part][lane]);
            hs_pair pair = hs_pair_near(&engine->spheres[index], &engine->spheres[other],
                                        engine->period, engine->now + HS_MAX(times[lane], 0));
            rank(best, hs_contact_time(pair, touch_of(engine, index, other), engine->now), other);
        }
    }
}

/* The same prediction with exact times, for when bounds are too close to call or too many. */
static __attribute__((noinline)) int32_t predict_exactly(const hs_edmd *engine, int32_t index)
{
    hs_sphere *sphere = &engine->spheres[index];
    const hs_grid *grid = &engine->grid;
    hs_view view;
    probe p;
    hs_grid_view(grid, sphere, engine->now, &view);
    make_probe(engine, index, &view, &p);
    double leaving = engine->now + HS_MIN(view.stay * caution, engine->epoch_length);
    podium best = {leaving, leaving, HS_NOBODY};
    for (int k = 0; k < HS_BLOCK_CELLS; k++) {
        int32_t cell = view.cells[k];
        do
            rank_cell(engine, index, &p, cell, k, &best);
        while ((cell = grid->next[cell]) != 0);
    }
    sphere->target = best.target;
    sphere->expiry = hs_tick(engine, best.second);
    return hs_tick(engine, best.first);
}

/* Keeps the two least bounds in each lane. */
HS_INLINE void sift(const probe *p, const hs_cell *cell, int k, int listed, hs_floats least[2])
{
#pragma GCC unroll 4
    for (int part = 0; part < HS_CELL_VECTORS; part++) {
        hs_floats times = bounds(p, cell, k, listed, part);
        least[1] = hs_lesser(hs_greater(least[0], times), least[1]);
        least[0] = hs_lesser(times, least[0]);
    }
}

/* Puts the two least bounds of all into every lane. */
HS_INLINE void merge_lanes(hs_floats least[2])
{
#pragma GCC unroll 4
    for (int distance = HS_WIDTH / 2; distance > 0; distance /= 2) {
        hs_floats first = hs_swap_lanes(least[0], distance);
        hs_floats second = hs_lesser(least[1], hs_swap_lanes(least[1], distance));
        least[1] = hs_lesser(hs_greater(least[0], first), second);
        least[0] = hs_lesser(least[0], first);
    }
}

/* Sifts the block's annexes too, and adds them to the view. False if they do not fit. The probe
 * is a copy, so that the caller's can stay in registers. */
HS_INLINE bool sift_annexes(const hs_grid *grid, probe p, hs_view *view, hs_floats least[2])
{
    int listed = HS_BLOCK_CELLS;
    for (unsigned crowded = grid->crowded[view->cells[0]]; crowded; crowded &= crowded - 1) {
        int k = __builtin_ctz(crowded);
        for (int32_t annex = grid->next[view->cells[k]]; annex; annex = grid->next[annex]) {
            if (listed == HS_MOST_CELLS)
                return false;
            sift(&p, &grid->cells[annex], k, listed, least);
            view->cells[listed++] = annex;
        }
    }
    return true;
}

/* Sets the target and expiry of a sphere, and returns when it is due.
 * Meanwhile it fetches the cells of a block that is coming, if given one. */
HS_INLINE int32_t predict(const hs_edmd *engine, int32_t index, hs_view *view,
                          const int32_t *coming)
{
    hs_sphere *sphere = &engine->spheres[index];
    const hs_grid *grid = &engine->grid;
    probe p;
    make_probe(engine, index, view, &p);
    /* Without place bits, so that it names a slot that exists. */
    hs_floats stay = hs_splat(HS_MIN(view->stay, (float)engine->epoch_length));
    stay = (hs_floats)((hs_ints)stay & ~PLACE_MASK);
    hs_floats least[2] = {stay, stay};
#pragma GCC unroll 8
    for (int k = 0; k < HS_BLOCK_CELLS; k++) {
        if (coming)
            hs_prefetch_cell(&grid->cells[coming[k]]);
        sift(&p, &grid->cells[view->cells[k]], k, k, least);
    }
    if (HS_RARELY(grid->crowded[view->cells[0]]) && !sift_annexes(grid, p, view, least))
        return predict_exactly(engine, index);
    merge_lanes(least);
    hs_floats earliest = least[0], next = least[1];

    hs_floats to_ticks = hs_splat((float)engine->ticks_per_time * caution), zero = {0};
    int32_t now = hs_tick(engine, engine->now) - 1;
    int32_t due = now + (int32_t)(hs_greater(earliest, zero) * to_ticks)[0];
    int32_t expiry = now + (int32_t)(hs_greater(next, zero) * to_ticks)[0];
    if (HS_RARELY(expiry <= engine->queue.end))
        return predict_exactly(engine, index);
    uint32_t place = ((hs_ints)earliest)[0] & PLACE_MASK;
    int32_t other = labelled(
        *hs_label_at(&grid->cells[view->cells[place / HS_CELL_SLOTS]], place % HS_CELL_SLOTS));
    sphere->target = other | -(int32_t)(earliest[0] >= stay[0]);
    sphere->expiry = expiry;
    return due;
}

#endif
