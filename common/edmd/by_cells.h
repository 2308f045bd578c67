/* Predictions from the cells of edmd/grid.h. They serve any state. */
#ifndef HS_EDMD_BY_CELLS_H
#define HS_EDMD_BY_CELLS_H

#include "edmd/preview.h"
#include "edmd/settle.h"

struct preview {
    outcomes flights;
    hs_views views;
    hs_views coming; /* in a large box, those of the events after these */
};

/* One sphere, in every lane. */
typedef struct {
    hs_floats position[3][2], velocity[3], now, receding;
    const float *widened;
} probe;

HS_INLINE void make_probe(const hs_edmd *engine, int32_t index, const preview *seen, size_t lane,
                          probe *p)
{
    HS_EACH_AXIS
    {
        p->position[axis][0] = hs_splat(seen->views.position[axis][0][lane]);
        p->position[axis][1] = hs_splat(seen->views.position[axis][1][lane]);
        p->velocity[axis] = hs_splat(seen->flights.velocity[axis][lane]);
    }
    p->now = hs_splat((float)engine->now);
    p->receding = hs_splat(engine->receding);
    p->widened = engine->widened[kind_of(engine, index)];
}

/* For one vector of cell k of the block. */
HS_INLINE hs_floats bounds(const probe *p, const hs_cell *cell, int k, int listed, int part)
{
    hs_floats r[3], w[3];
    HS_EACH_AXIS
    {
        hs_floats velocity = cell->velocity[axis][part];
        r[axis] = hs_multiply_add(velocity, p->now,
                                  cell->origin[axis][part] - p->position[axis][k >> axis & 1]);
        w[axis] = p->velocity[axis] - velocity;
    }
    return contact_bounds(r, w, widened_against(p->widened, cell->label[part]), p->receding,
                          listed * HS_CELL_SLOTS + part * HS_WIDTH);
}

HS_INLINE void rank_cell(const hs_edmd *engine, int32_t index, const probe *p, const hs_cell *cell,
                         int k, podium *best)
{
    for (int part = 0; part < HS_CELL_VECTORS; part++) {
        hs_floats times = bounds(p, cell, k, 0, part);
        for (unsigned lanes = contenders(engine, best, times); lanes; lanes &= lanes - 1) {
            int lane = __builtin_ctz(lanes);
            rank(engine, index, labelled(cell->label[part][lane]), times[lane], best);
        }
    }
}

static podium predict_exactly(const hs_edmd *engine, const hs_draft *draft, const preview *seen,
                              size_t lane)
{
    probe p;
    make_probe(engine, draft->sphere, seen, lane, &p);
    podium best = empty_podium(engine, draft);
    for (int k = 0; k < HS_BLOCK_CELLS; k++) {
        int32_t cell = draft->cells[k];
        do
            rank_cell(engine, draft->sphere, &p, &engine->grid.cells[cell], k, &best);
        while ((cell = engine->grid.next[cell]) != 0);
    }
    return best;
}

HS_INLINE void sift(const probe *p, const hs_cell *cell, int k, int listed, hs_floats least[2])
{
#pragma GCC unroll 4
    for (int part = 0; part < HS_CELL_VECTORS; part++)
        keep_least(bounds(p, cell, k, listed, part), least);
}

/* Sifts the block's annexes too, and adds them to the draft. False if they do not fit. The probe
 * is a copy, so that the caller's can stay in registers. */
HS_INLINE bool sift_annexes(const hs_grid *grid, probe p, hs_draft *draft, hs_floats least[2])
{
    int listed = HS_BLOCK_CELLS;
    for (unsigned crowded = grid->crowded[draft->cells[0]]; crowded; crowded &= crowded - 1) {
        int k = __builtin_ctz(crowded);
        for (int32_t annex = grid->next[draft->cells[k]]; annex; annex = grid->next[annex]) {
            if (listed == HS_MOST_CELLS)
                return false;
            sift(&p, &grid->cells[annex], k, listed, least);
            draft->cells[listed++] = annex;
        }
    }
    return true;
}

HS_INLINE int32_t sphere_at(const hs_edmd *engine, const hs_draft *draft, uint32_t place)
{
    hs_cell *cell = &engine->grid.cells[draft->cells[place / HS_CELL_SLOTS]];
    return labelled(*hs_label_at(cell, place % HS_CELL_SLOTS));
}

/* The lines of a block would overrun the processor's buffers in a burst. So in a large box each
 * prediction fetches one coming block as it computes. */
HS_INLINE void predict(hs_edmd *engine, int32_t index, const preview *seen, size_t lane,
                       bool fetching)
{
    const hs_grid *grid = &engine->grid;
    const hs_cell *cells = grid->cells;
    hs_draft *draft = new_draft(engine, index, seen->views.stay[lane]);
    probe p;
    make_probe(engine, index, seen, lane, &p);
    hs_floats least[2] = {hs_splat(never), hs_splat(never)};
#pragma GCC unroll 8
    for (int k = 0; k < HS_BLOCK_CELLS; k++) {
        if (fetching)
            hs_prefetch_cell(&cells[seen->coming.cells[k][lane]]);
        sift(&p, &cells[draft->cells[k] = seen->views.cells[k][lane]], k, k, least);
    }
    bool complete =
        !HS_RARELY(grid->crowded[draft->cells[0]]) || sift_annexes(grid, p, draft, least);
    if (HS_RARELY(is_urgent(engine, draft, least) || !complete))
        settle_now(engine, seen, lane, complete);
}

/* A prefetch that has to look up its page holds up what follows it, and only look-ups that are
 * close together overlap: so pages are touched in a burst. Cells that are neighbours along x are so
 * in memory, and share a page or two. */
HS_INLINE void touch_pages(const hs_grid *grid, const hs_views *views)
{
    for (int lane = 0; lane < HS_WIDTH; lane++) {
#pragma GCC unroll 4
        for (int k = 0; k < HS_BLOCK_CELLS; k += 2) {
            __builtin_prefetch(grid->cells[views->cells[k][lane]].origin, 0, 0);
            __builtin_prefetch(grid->cells[views->cells[k + 1][lane]].label, 0, 0);
        }
        __builtin_prefetch(&grid->crowded[views->cells[0][lane]]);
    }
}

static __attribute__((noinline)) void view_events(const hs_edmd *engine, const hs_event *next,
                                                  outcomes *restrict flights,
                                                  hs_views *restrict views)
{
    work_out(engine, next, flights);
    hs_grid_view(&engine->grid, flights->origin, flights->velocity, flights->position, views);
}

/* What edmd/loop.h asks for. */

HS_INLINE void start_afresh(hs_edmd *engine)
{
    hs_grid_clear(&engine->grid);
}

HS_INLINE void look_ahead(const hs_edmd *engine, const hs_event *next, preview *seen)
{
    if (engine->prefetching) {
        view_events(engine, next - LEAD, &seen->flights, &seen->coming);
        touch_pages(&engine->grid, &seen->coming);
    }
    view_events(engine, next, &seen->flights, &seen->views);
}

HS_INLINE void withdraw(hs_edmd *engine, int32_t index)
{
    hs_grid_remove(&engine->grid, &engine->spheres[index]);
}

static void launch(hs_edmd *engine, int32_t index, preview *seen, size_t lane)
{
    if (engine->prefetching)
        predict(engine, index, seen, lane, true);
    else
        predict(engine, index, seen, lane, false);
    engine->spheres[index].slot = hs_grid_insert(&engine->grid, label_of(engine, index),
                                                 &seen->views, seen->flights.velocity, lane);
}

HS_INLINE bool out_of_room(const hs_edmd *engine)
{
    return engine->grid.spare_count < 2;
}

#endif
