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
    hs_vec3 edge, per_edge, cells_along, per_cells_along;
    hs_vec3 margin, reach; /* in edges; a partner's cell is within a diameter and a margin */
    int32_t along[3], cell_count;
    int32_t *stride[3]; /* sums to a cell's number; one entry more than cells, which wraps round */
    int32_t spare_count, first_spare, pool_size;
    hs_cell *cells;   /* those of the grid, then the pool of annexes */
    int32_t *next;    /* of each cell: its annex, or 0; of a spare, the next spare */
    int32_t *host;    /* of each annex: the cell of the grid whose chain it is in */
    uint8_t *crowded; /* of the block that starts at each cell: a bit for each cell with an annex */
} hs_grid;

/* Where a sphere is, and where it looks. */
typedef struct {
    int32_t cells[HS_MOST_CELLS]; /* bit 0 of the index steps along x, bit 1 y, bit 2 z */
    int32_t home;
    hs_vec3 home_corner; /* in edges, in the sphere's own coordinates */
    hs_float3 position;  /* from the corner of the block */
    float stay;          /* how long cell and block will do */
} hs_view;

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

/* How many whole boxes from the grid the cell with this corner is. */
HS_INLINE hs_vec3 hs_grid_boxes(const hs_grid *grid, hs_vec3 corner)
{
    return hs_nearest((corner + 0.5) * grid->per_cells_along - 0.5);
}

HS_INLINE void hs_grid_view(const hs_grid *grid, const hs_sphere *sphere, double now, hs_view *view)
{
    hs_vec3 velocity = hs_load3(sphere->velocity);
    hs_vec3 at = (hs_load3(sphere->origin) + velocity * now) * grid->per_edge;
    hs_bits3 sign = (hs_bits3)velocity & INT64_MIN;
#define FORWARD(a) ((hs_vec3)((hs_bits3)(a) ^ sign))
    hs_vec3 home = hs_nearest(at + (FORWARD(grid->margin) - 0.5));
    hs_vec3 corner = hs_nearest(at + (FORWARD(0.5 - grid->reach) - 1));
    hs_vec3 in_cell = (0.5 + grid->margin) + FORWARD(home + 0.5 - at);
    hs_vec3 in_block = (1 - grid->reach) + FORWARD(corner + 1 - at);
    hs_bits3 cell_first = in_cell < in_block;
    hs_vec3 room = (hs_vec3)((cell_first & (hs_bits3)in_cell) | (~cell_first & (hs_bits3)in_block));
    hs_float3 stay = __builtin_convertvector(room * grid->edge, hs_float3) /
                     __builtin_convertvector(FORWARD(velocity), hs_float3);
#undef FORWARD
    view->stay = stay[0] < stay[1] ? stay[0] : stay[1];
    view->stay = stay[2] < view->stay ? stay[2] : view->stay;
    view->home_corner = home;
    view->position = __builtin_convertvector((at - corner) * grid->edge, hs_float3);

    hs_vec3 wrap = hs_grid_boxes(grid, corner) * grid->cells_along;
    hs_int3 low = __builtin_convertvector(corner - wrap, hs_int3);
    hs_int3 own = __builtin_convertvector(home - wrap, hs_int3);
    const int32_t *x = grid->stride[0] + low[0], *y = grid->stride[1] + low[1],
                  *z = grid->stride[2] + low[2];
#pragma GCC unroll 8
    for (int k = 0; k < HS_BLOCK_CELLS; k++)
        view->cells[k] = x[k & 1] + y[k >> 1 & 1] + z[k >> 2];
    view->home = grid->stride[0][own[0]] + grid->stride[1][own[1]] + grid->stride[2][own[2]];
}

HS_INLINE void hs_grid_insert(hs_grid *grid, hs_sphere *sphere, int32_t label, const hs_view *view)
{
    int32_t home = view->home;
    unsigned empty = hs_empty_slots(&grid->cells[home]);
    while (HS_RARELY(!empty)) {
        home = grid->next[home] ? grid->next[home] : hs_grid_annex(grid, view->home, home);
        empty = hs_empty_slots(&grid->cells[home]);
    }
    hs_cell *cell = &grid->cells[home];
    unsigned lane = (unsigned)__builtin_ctz(empty);
    hs_vec3 from_corner = hs_load3(sphere->origin) - view->home_corner * grid->edge;
    hs_float3 origin = __builtin_convertvector(from_corner, hs_float3);
    hs_float3 velocity = __builtin_convertvector(hs_load3(sphere->velocity), hs_float3);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        hs_set_lane(cell->origin[axis], lane, origin[axis]);
        hs_set_lane(cell->velocity[axis], lane, velocity[axis]);
    }
    sphere->slot = home * HS_CELL_SLOTS + (int32_t)lane;
    *hs_label_at(cell, lane) = label;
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
