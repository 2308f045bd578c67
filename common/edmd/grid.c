#include "edmd/grid.h"

#include "base/memory.h"
#include "edmd/pages.h"

static const double least_edge = 2.01;

/* As few cells as keep spills rare. The denser the fluid, the less its cells' contents vary.
 * The side is in diameters. */
static void choose_cells(int32_t along[3], size_t sphere_count, double side)
{
    double density = (double)sphere_count / (side * side * side);
    double wanted = (double)sphere_count / (8 + 3 * fmin(density, 1));
    int32_t most = (int32_t)(side / least_edge);
    along[0] = along[1] = along[2] = 1;
    for (int axis = 2; along[axis] < most && along[0] * along[1] * along[2] < wanted;
         axis = (axis + 2) % 3)
        along[axis]++;
}

bool hs_grid_init(hs_grid *grid, size_t sphere_count, double side, double diameter)
{
    *grid = (hs_grid){.cell_count = 1};
    choose_cells(grid->along, sphere_count, side / diameter);
    for (int axis = 0; axis < 3; axis++) {
        int32_t along = grid->along[axis];
        double edge = side / along, margin = (edge - 2 * diameter) * 0.25;
        double slack = fmin(margin / 4, 1e-3 * edge); /* for the rounding of a position */
        grid->edge[axis] = (float)edge;
        grid->per_edge[axis] = (float)(1 / edge);
        grid->cells_along[axis] = (float)along;
        grid->per_cells_along[axis] = (float)(1.0 / along);
        grid->stride[axis] = (float)grid->cell_count;
        grid->margin[axis] = (float)(margin / edge);
        grid->reach[axis] = (float)((diameter + margin + slack) / edge);
        grid->cell_count *= along;
    }
    /* Twice what a grid that is filled afresh can need. */
    grid->pool_size = (int32_t)(2 * sphere_count / HS_CELL_SLOTS + 4);
    size_t cells = (size_t)grid->cell_count + grid->pool_size;
    grid->cells = hs_alloc_pages(cells, sizeof *grid->cells);
    grid->next = hs_alloc(cells, sizeof *grid->next);
    grid->host = hs_alloc(cells, sizeof *grid->host);
    grid->crowded = hs_alloc(grid->cell_count, sizeof *grid->crowded);
    return grid->cells && grid->next && grid->host && grid->crowded;
}

void hs_grid_free(hs_grid *grid)
{
    free(grid->cells);
    free(grid->next);
    free(grid->host);
    free(grid->crowded);
}

static void empty(hs_cell *cell)
{
    for (int axis = 0; axis < 3; axis++)
        for (int part = 0; part < HS_CELL_VECTORS; part++)
            cell->origin[axis][part] = cell->velocity[axis][part] = hs_splat(NAN);
    memset(cell->label, 0, sizeof cell->label);
}

void hs_grid_clear(hs_grid *grid)
{
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        empty(&grid->cells[cell]);
        grid->next[cell] = 0;
        grid->crowded[cell] = 0;
    }
    grid->first_spare = grid->cell_count;
    grid->spare_count = grid->pool_size;
    for (int32_t spare = grid->cell_count; spare < grid->cell_count + grid->pool_size; spare++)
        grid->next[spare] = spare + 1;
}

/* Flips the cell's bit in the eight blocks that hold it. */
static void flip_crowded(hs_grid *grid, int32_t cell)
{
    int32_t starts[3][2];
    for (int axis = 0; axis < 3; axis++) {
        int32_t along = grid->along[axis], at = cell % along;
        starts[axis][0] = (int32_t)grid->stride[axis] * at;
        starts[axis][1] = (int32_t)grid->stride[axis] * (at > 0 ? at - 1 : along - 1);
        cell /= along;
    }
    for (int k = 0; k < HS_BLOCK_CELLS; k++)
        grid->crowded[starts[0][k & 1] + starts[1][k >> 1 & 1] + starts[2][k >> 2]] ^=
            (uint8_t)(1 << k);
}

int32_t hs_grid_annex(hs_grid *grid, int32_t host, int32_t last)
{
    int32_t annex = grid->first_spare;
    grid->first_spare = grid->next[annex];
    grid->spare_count--;
    grid->next[last] = annex;
    grid->next[annex] = 0;
    grid->host[annex] = host;
    empty(&grid->cells[annex]);
    if (last == host)
        flip_crowded(grid, host);
    return annex;
}

void hs_grid_release(hs_grid *grid, int32_t annex)
{
    int32_t host = grid->host[annex], before = host;
    while (grid->next[before] != annex)
        before = grid->next[before];
    grid->next[before] = grid->next[annex];
    grid->next[annex] = grid->first_spare;
    grid->first_spare = annex;
    grid->spare_count++;
    if (!grid->next[host])
        flip_crowded(grid, host);
}
