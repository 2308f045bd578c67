/* The cells in which spheres look for partners.
 *
 * A cell is over two diameters wide and keeps single-precision copies of up to 16 flights, one a
 * vector lane. A sphere looks at a block of 2 x 2 x 2 cells. Cells are loose: a sphere may be a
 * margin outside the one that lists it. It picks both its cell and its block to lie ahead of it,
 * and so flies as far as can be before it has to pick again. */
#ifndef HS_EDMD_GRID_H
#define HS_EDMD_GRID_H

#include "edmd/sphere.h"

#include <stdbool.h>

enum { HS_CELL_SLOTS = 16, HS_CELL_VECTORS = HS_CELL_SLOTS / HS_WIDTH, HS_BLOCK_CELLS = 8 };

/* Origins count from the cell's corner. An empty slot has NaN for its x. */
typedef struct {
    _Alignas(64) hs_floats origin[3][HS_CELL_VECTORS];
    hs_floats velocity[3][HS_CELL_VECTORS];
} hs_cell;

/* A sphere that found its cell full, in that cell's list. */
typedef struct {
    int32_t next, cell;
    int32_t boxes[3]; /* how far the sphere's own coordinates are from the grid */
} hs_spill;

typedef struct {
    hs_vec3 edge, per_edge, cells_along, per_cells_along;
    hs_vec3 margin, reach; /* in edges; a partner's cell is within a diameter and a margin */
    int32_t along[3], cell_count;
    int32_t *stride[3]; /* sums to a cell's number; one entry more than cells, which wraps round */
    hs_cell *cells;
    int32_t *owner;        /* of each slot: 16 a cell, then one for each sphere that spills */
    hs_spill *spills;      /* by sphere */
    int32_t *first_spill;  /* by cell */
    int32_t *block_spills; /* how many there are in the block that starts at each cell */
    size_t sphere_count;
} hs_grid;

/* Where a sphere is, and where it looks. */
typedef struct {
    int32_t cells[HS_BLOCK_CELLS]; /* bit 0 of the index steps along x, bit 1 y, bit 2 z */
    int32_t home;
    hs_vec3 corner, home_corner; /* of block and cell, in edges, in the sphere's own coordinates */
    hs_float3 position;          /* from the corner of the block */
    float stay;                  /* how long cell and block will do */
} hs_view;

bool hs_grid_init(hs_grid *grid, size_t sphere_count, double side);
void hs_grid_free(hs_grid *grid);
void hs_grid_clear(hs_grid *grid);

/* The slow halves of hs_grid_insert() and hs_grid_remove(). The first returns the slot. */
int32_t hs_grid_spill(hs_grid *grid, int32_t sphere, int32_t cell, const hs_vec3 *corner);
void hs_grid_unspill(hs_grid *grid, int32_t sphere);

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
    view->corner = corner;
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

HS_INLINE void hs_grid_insert(hs_grid *grid, hs_sphere *sphere, int32_t index, const hs_view *view)
{
    hs_cell *cell = &grid->cells[view->home];
    unsigned empty = 0;
    for (int part = 0; part < HS_CELL_VECTORS; part++)
        empty |= hs_nan_lanes(cell->origin[0][part]) << part * HS_WIDTH;
    if (HS_RARELY(!empty)) {
        hs_vec3 corner = view->home_corner;
        sphere->slot = hs_grid_spill(grid, index, view->home, &corner);
        return;
    }
    unsigned lane = (unsigned)__builtin_ctz(empty);
    hs_vec3 from_corner = hs_load3(sphere->origin) - view->home_corner * grid->edge;
    hs_float3 origin = __builtin_convertvector(from_corner, hs_float3);
    hs_float3 velocity = __builtin_convertvector(hs_load3(sphere->velocity), hs_float3);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        hs_set_lane(cell->origin[axis], lane, origin[axis]);
        hs_set_lane(cell->velocity[axis], lane, velocity[axis]);
    }
    sphere->slot = view->home * HS_CELL_SLOTS + (int32_t)lane;
    grid->owner[sphere->slot] = index;
}

/* The slot goes on naming its last owner. */
HS_INLINE void hs_grid_remove(hs_grid *grid, const hs_sphere *sphere, int32_t index)
{
    uint32_t slot = (uint32_t)sphere->slot, cell = slot / HS_CELL_SLOTS;
    if (HS_RARELY(cell >= (uint32_t)grid->cell_count))
        hs_grid_unspill(grid, index);
    else
        hs_set_lane(grid->cells[cell].origin[0], slot % HS_CELL_SLOTS, NAN);
}

#endif
