#include "edmd/grid.h"

#include "base/memory.h"
#include "edmd/pages.h"

static const double least_edge = 2.01;

/* As few cells as keep spills rare. The denser the fluid, the less its cells' contents vary. */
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

bool hs_grid_init(hs_grid *grid, size_t sphere_count, double side)
{
    *grid = (hs_grid){.sphere_count = sphere_count, .cell_count = 1};
    choose_cells(grid->along, sphere_count, side);
    for (int axis = 0; axis < 3; axis++) {
        int32_t along = grid->along[axis];
        double edge = side / along, margin = (edge - 2) * 0.25;
        grid->edge[axis] = edge;
        grid->per_edge[axis] = 1 / edge;
        grid->cells_along[axis] = along;
        grid->per_cells_along[axis] = 1.0 / along;
        grid->margin[axis] = margin / edge;
        grid->reach[axis] = (1 + 1e-6 + margin) / edge;
        grid->stride[axis] = hs_alloc(along + 1, sizeof(int32_t));
        if (!grid->stride[axis])
            return false;
        for (int32_t k = 0; k < along; k++)
            grid->stride[axis][k] = k * grid->cell_count;
        grid->cell_count *= along;
    }
    size_t cells = grid->cell_count;
    grid->cells = hs_alloc_pages(cells, sizeof *grid->cells);
    grid->owner = hs_alloc_pages(cells * HS_CELL_SLOTS + sphere_count, sizeof *grid->owner);
    grid->spills = hs_alloc(sphere_count, sizeof *grid->spills);
    grid->first_spill = hs_alloc(cells, sizeof *grid->first_spill);
    grid->block_spills = hs_alloc(cells, sizeof *grid->block_spills);
    return grid->cells && grid->owner && grid->spills && grid->first_spill && grid->block_spills;
}

void hs_grid_free(hs_grid *grid)
{
    for (int axis = 0; axis < 3; axis++)
        free(grid->stride[axis]);
    free(grid->cells);
    free(grid->owner);
    free(grid->spills);
    free(grid->first_spill);
    free(grid->block_spills);
}

void hs_grid_clear(hs_grid *grid)
{
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        for (int part = 0; part < HS_CELL_VECTORS; part++)
            grid->cells[cell].origin[0][part] = hs_splat(NAN);
        grid->first_spill[cell] = HS_NOBODY;
        grid->block_spills[cell] = 0;
    }
}

static void count_spill(hs_grid *grid, int32_t cell, int32_t change)
{
    for (int k = 0; k < HS_BLOCK_CELLS; k++) {
        int32_t block = 0, rest = cell;
        for (int axis = 0; axis < 3; axis++) {
            int32_t along = grid->along[axis];
            block += grid->stride[axis][(rest + along - (k >> axis & 1)) % along];
            rest /= along;
        }
        grid->block_spills[block] += change;
    }
}

int32_t hs_grid_spill(hs_grid *grid, int32_t sphere, int32_t cell, const hs_vec3 *corner)
{
    hs_vec3 boxes = hs_grid_boxes(grid, *corner);
    grid->spills[sphere] = (hs_spill){
        grid->first_spill[cell], cell, {(int32_t)boxes[0], (int32_t)boxes[1], (int32_t)boxes[2]}};
    grid->first_spill[cell] = sphere;
    count_spill(grid, cell, 1);
    int32_t slot = grid->cell_count * HS_CELL_SLOTS + sphere;
    grid->owner[slot] = sphere;
    return slot;
}

void hs_grid_unspill(hs_grid *grid, int32_t sphere)
{
    const hs_spill *spill = &grid->spills[sphere];
    int32_t *link = &grid->first_spill[spill->cell];
    while (*link != sphere)
        link = &grid->spills[*link].next;
    *link = spill->next;
    count_spill(grid, spill->cell, -1);
}
