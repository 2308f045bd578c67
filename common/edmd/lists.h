/* Lists of neighbours, for states so dense that these seldom change.
 *
 * Each sphere is on a leash, tied to an anchor. Two spheres list each other if their anchors are so
 * close that they could touch. A sphere that nears the end of its leash moves its anchor, and finds
 * its new neighbours among cells of anchors. The leash is such that a list mostly fits 16 lanes. */
#ifndef HS_EDMD_LISTS_H
#define HS_EDMD_LISTS_H

#include "edmd/sphere.h"
#include "theory/blend.h"

#define HS_NO_REACH (-0x1p40F)

enum { HS_LIST_SLOTS = 32, HS_USUAL_SLOTS = 16, HS_ANCHOR_SLOTS = 16, HS_MOST_SPILLS = 8 };

/* A sphere's neighbours, in any slots. The other slots hold its own number. */
typedef struct {
    _Alignas(64) uint16_t slot[HS_LIST_SLOTS];
} hs_list;

/* A single-precision copy. The fourth lane of the origin is the radius, widened. */
typedef struct {
    _Alignas(32) hs_float3 origin;
    hs_float3 velocity;
} hs_flight;

/* Places are in 2^-32 of the box, so that a difference wraps round by itself. */
typedef struct {
    _Alignas(64) uint32_t place[3][HS_ANCHOR_SLOTS];
    float reach[HS_ANCHOR_SLOTS]; /* radius and leash, in that unit; or HS_NO_REACH */
    uint16_t sphere[HS_ANCHOR_SLOTS];
    uint32_t taken; /* a bit for each slot */
} hs_anchor_cell;

typedef struct {
    hs_list *lists;
    hs_flight *flights;
    hs_float3 *anchors; /* in each sphere's own coordinates */
    /* A search covers 2 cells along x and 3 along y and z, and then the `spills` that follow the
     * grid, which take what a full cell cannot. */
    hs_anchor_cell *cells;
    uint32_t along[3], cell_count, spills;
    float leash, soon; /* a sphere that would reach the end within this time moves its anchor */
    float side, per_side, radius[HS_MAX_KINDS], reach[HS_MAX_KINDS];
    bool overflow; /* of a list or of the spills: a neighbour may be missing */
} hs_lists;

/* Leaves them zeroed if cells are faster for this state, with so many spheres a cell. */
bool hs_lists_init(hs_lists *lists, size_t sphere_count, double side, const hs_blend *blend,
                   double per_cell);
void hs_lists_free(hs_lists *lists);

/* Takes away all anchors and neighbours. */
void hs_lists_clear(hs_lists *lists, size_t sphere_count);

/* The first spill that has room. If none has, it sets `overflow` and makes room. */
uint32_t hs_lists_spill(hs_lists *lists);

HS_INLINE void hs_anchor_remove(hs_lists *lists, uint32_t slot)
{
    hs_anchor_cell *cell = &lists->cells[slot / HS_ANCHOR_SLOTS];
    hs_set_lane((hs_floats *)cell->reach, slot % HS_ANCHOR_SLOTS, HS_NO_REACH);
    cell->taken &= ~(1U << slot % HS_ANCHOR_SLOTS);
}

#endif
