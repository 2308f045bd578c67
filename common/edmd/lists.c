#include "edmd/lists.h"

#include "base/memory.h"
#include "edmd/pages.h"

enum { SMALL_BOX = 1200, LARGE_BOX = 8000 }; /* spheres */
static const double neighbours = 15.5;       /* that a random fluid would have */

/* By measurement. Lists take more memory than cells, and gain most where those are overfull. */
static bool faster(size_t sphere_count, double packing, double per_cell)
{
    return per_cell > 12.5 ? sphere_count <= LARGE_BOX && packing > 0.38
                           : sphere_count <= SMALL_BOX && packing > 0.44;
}

bool hs_lists_init(hs_lists *lists, size_t sphere_count, double side, const hs_blend *blend,
                   double per_cell)
{
    *lists = (hs_lists){0};
    double count = (double)sphere_count, density = count / (side * side * side);
    hs_extremes extremes = hs_blend_extremes(blend);
    double largest = extremes.largest, contact = (largest + hs_blend_moment(blend, 1)) / 2;
    double leash = (cbrt(neighbours / (4 * M_PI / 3 * density)) - contact) / 2;
    double range = largest + 2.02 * leash; /* of anchors; the excess covers rounding */
    if (!faster(sphere_count, hs_blend_packing(blend, density), per_cell) ||
        leash < 0.1 * largest || side < 3 * range)
        return true;
    lists->leash = (float)leash;
    lists->soon = (float)(0.05 * leash * sqrt(extremes.lightest));
    lists->side = (float)side;
    lists->per_side = (float)(1 / side);
    for (size_t k = 0; k < blend->count; k++)
        lists->reach[k] = (float)((blend->of[k].diameter / 2 + leash * 1.005) / side * 0x1p32);
    lists->along[1] = lists->along[2] = (uint32_t)(side / range);
    double columns = lists->along[1] * lists->along[2];
    lists->along[0] = (uint32_t)fmax(2, fmin(side / (2 * range), count / (7 * columns) + 1));
    lists->cell_count = lists->along[0] * lists->along[1] * lists->along[2];
    lists->lists = hs_alloc_pages(sphere_count, sizeof *lists->lists);
    lists->flights = hs_alloc_pages(sphere_count, sizeof *lists->flights);
    lists->anchors = hs_alloc_pages(sphere_count, sizeof *lists->anchors);
    lists->cells = hs_alloc_pages(lists->cell_count + HS_MOST_SPILLS, sizeof *lists->cells);
    return lists->lists && lists->flights && lists->anchors && lists->cells;
}

void hs_lists_free(hs_lists *lists)
{
    free(lists->lists);
    free(lists->flights);
    free(lists->anchors);
    free(lists->cells);
}

void hs_lists_clear(hs_lists *lists, size_t sphere_count)
{
    for (size_t i = 0; i < sphere_count; i++)
        for (int k = 0; k < HS_LIST_SLOTS; k++)
            lists->lists[i].slot[k] = (uint16_t)i;
    for (uint32_t cell = 0; cell < lists->cell_count + HS_MOST_SPILLS; cell++) {
        lists->cells[cell] = (hs_anchor_cell){0};
        for (int k = 0; k < HS_ANCHOR_SLOTS; k++)
            lists->cells[cell].reach[k] = HS_NO_REACH;
    }
    lists->spills = 0;
    lists->overflow = false;
}

uint32_t hs_lists_spill(hs_lists *lists)
{
    uint32_t spill = 0;
    hs_anchor_cell *spills = lists->cells + lists->cell_count;
    while (spills[spill].taken == (1U << HS_ANCHOR_SLOTS) - 1)
        if (++spill == HS_MOST_SPILLS) {
            lists->overflow = true;
            spills[--spill].taken = 0;
        }
    lists->spills = HS_MAX(lists->spills, spill + 1);
    return lists->cell_count + spill;
}
