/* The cells in which spheres look for partners.
 *
 * A cell is over two of the largest diameters wide and keeps single-precision copies of up to 16
 * flights, one a vector lane. A sphere looks at a block of 2 x 2 x 2 cells. Cells are loose: a
 * sphere may be a margin outside the one that lists it. It picks both its cell and its block to lie
 * ahead of it, and so flies as far as can be before it has to pick again. A full cell spills into
 * an annex: a spare cell that is chained to it until it is empty again. */
#ifndef HS_EDMD_GRID_H
#define HS_EDMD_GRID_H

#include "edmd/sphere.h"

#include <stdbool.h>

enum { HS_CELL_SLOTS = 16, HS_CELL_VECTORS = HS_CELL_SLOTS / HS_WIDTH, HS_BLOCK_CELLS = 8 };
enum { HS_MOST_CELLS = 4 * HS_BLOCK_CELLS }; /* in a view, annexes included */
enum { HS_CACHE_LINE = 64 };

/* Origins count from the cell's corner. An empty slot has NaN for its x. */
typedef struct {
    _Alignas(64) hs_floats origin[3][HS_CELL_VECTORS];
    hs_floats velocity[3][HS_CELL_VECTORS];
    hs_ints label[HS_CELL_VECTORS]; /* see edmd/kinds.h */
} hs_cell;

typedef struct {
    float edge[3], per_edge[3], cells_along[3], per_cells_along[3];
    float stride[3];           /* from a cell's number to that of the next */
    float margin[3], reach[3]; /* in edges; a partner's cell is within a diameter and a margin */
    int32_t along[3], cell_count;
    int32_t spare_count, first_spare, pool_size;
    hs_cell *cells;   /* those of the grid, then the pool of annexes */
    int32_t *next;    /* of each cell: its annex, or 0; of a spare, the next spare */
    int32_t *host;    /* of each annex: the cell of the grid whose chain it is in */
    uint8_t *crowded; /* of the block that starts at each cell: a bit for each cell with an annex */
} hs_grid;

/* Where spheres are, and where they look: one a lane. */
typedef struct {
    hs_ints cells[HS_BLOCK_CELLS]; /* bit 0 of the index steps along x, bit 1 y, bit 2 z */
    hs_ints home;
    hs_floats origin[3];      /* from the corner of the home */
    hs_floats position[3][2]; /* from the corners of the block's lower and upper cell */
    hs_floats stay;           /* how long cell and block will do */
} hs_views;

bool hs_grid_init(hs_grid *grid, size_t sphere_count, double side, double diameter);
void hs_grid_free(hs_grid *grid);
void hs_grid_clear(hs_grid *grid);

/* Adds a spare, of which there must be one, after the last cell of a chain, and returns it. */
int32_t hs_grid_annex(hs_grid *grid, int32_t host, int32_t last);

/* Makes a spare of an annex that is empty. */
void hs_grid_release(hs_grid *grid, int32_t annex);

/* For one use, so that it does not push what lasts longer out of the cache. */
HS_INLINE void hs_prefetch_cell(const hs_cell *cell)
{
#pragma GCC unroll 8
    for (size_t at = 0; at < sizeof *cell; at += HS_CACHE_LINE)
        __builtin_prefetch((const char *)cell + at, 0, 0);
}

HS_INLINE int32_t *hs_label_at(hs_cell *cell, unsigned slot)
{
    return (int32_t *)cell->label + slot;
}

/* A bit for each slot. */
HS_INLINE unsigned hs_empty_slots(const hs_cell *cell)
{
    unsigned empty = 0;
#pragma GCC unroll 4
    for (int part = 0; part < HS_CELL_VECTORS; part++)
        empty |= hs_nan_lanes(cell->origin[0][part]) << part * HS_WIDTH;
    return empty;
}

/* What the cell with this corner, in edges, adds to a cell's number. */
HS_INLINE hs_floats hs_grid_row(const hs_grid *grid, int axis, hs_floats corner)
{
    hs_floats boxes = hs_round(
        hs_multiply_add(corner + 0.5F, hs_splat(grid->per_cells_along[axis]), hs_splat(-0.5F)));
    return hs_multiply_add(boxes, hs_splat(-grid->cells_along[axis]), corner) * grid->stride[axis];
}

HS_INLINE void hs_grid_view(const hs_grid *grid, const hs_floats origin[3],
                            const hs_floats velocity[3], const hs_floats position[3],
                            hs_views *restrict views)
{
    hs_floats rows[3][2], home_number = {0}, haste = {0};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        float margin = grid->margin[axis], reach = grid->reach[axis], edge = grid->edge[axis];
        hs_floats at = position[axis] * grid->per_edge[axis];
        hs_ints sign = (hs_ints)velocity[axis] & INT32_MIN;
#define FORWARD(a) ((hs_floats)((hs_ints)(a) ^ sign))
        hs_floats home = hs_round(at + (FORWARD(hs_splat(margin)) - 0.5F));
        hs_floats corner = hs_round(at + (FORWARD(hs_splat(0.5F - reach)) - 1));
        hs_floats in_cell = (0.5F + margin) + FORWARD(home - (at - 0.5F));
        hs_floats in_block = (1 - reach) + FORWARD(corner - (at - 1));
        haste = hs_greater(
            hs_rough_divide(FORWARD(velocity[axis]), hs_lesser(in_cell, in_block) * edge), haste);
#undef FORWARD
        views->origin[axis] = hs_multiply_add(home, hs_splat(-edge), origin[axis]);
        views->position[axis][0] = hs_multiply_add(corner, hs_splat(-edge), position[axis]);
        views->position[axis][1] = views->position[axis][0] - edge;
        home_number += hs_grid_row(grid, axis, home);
        rows[axis][0] = hs_grid_row(grid, axis, corner);
        rows[axis][1] = hs_grid_row(grid, axis, corner + 1);
    }
    views->stay = 1 / haste;
    views->home = __builtin_convertvector(home_number, hs_ints);
#pragma GCC unroll 8
    for (int k = 0; k < HS_BLOCK_CELLS; k++)
        views->cells[k] = __builtin_convertvector(
            rows[0][k & 1] + rows[1][k >> 1 & 1] + rows[2][k >> 2], hs_ints);
}

/* Lists the sphere of one lane of the views, and returns its slot. */
HS_INLINE int32_t hs_grid_insert(hs_grid *grid, int32_t label, const hs_views *views,
                                 const hs_floats velocity[3], size_t lane)
{
    int32_t home = views->home[lane];
    unsigned empty = hs_empty_slots(&grid->cells[home]);
    while (HS_RARELY(!empty)) {
        home = grid->next[home] ? grid->next[home] : hs_grid_annex(grid, views->home[lane], home);
        empty = hs_empty_slots(&grid->cells[home]);
    }
    hs_cell *cell = &grid->cells[home];
    unsigned slot = (unsigned)__builtin_ctz(empty);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        hs_set_lane(cell->origin[axis], slot, views->origin[axis][lane]);
        hs_set_lane(cell->velocity[axis], slot, velocity[axis][lane]);
    }
    *hs_label_at(cell, slot) = label;
    return home * HS_CELL_SLOTS + (int32_t)slot;
}

HS_INLINE void hs_grid_remove(hs_grid *grid, const hs_sphere *sphere)
{
    uint32_t slot = (uint32_t)sphere->slot;
    int32_t cell = (int32_t)(slot / HS_CELL_SLOTS);
    hs_set_lane(grid->cells[cell].origin[0], slot % HS_CELL_SLOTS, NAN);
    if (HS_RARELY(cell >= grid->cell_count) &&
        hs_empty_slots(&grid->cells[cell]) == (1U << HS_CELL_SLOTS) - 1)
        hs_grid_release(grid, cell);
}

#endif
