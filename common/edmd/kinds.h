/* What the event loop asks about the kinds of its spheres. Unless the includer's constant MIXED is
 * set, the answers are constants, and cost nothing. */
#ifndef HS_EDMD_KINDS_H
#define HS_EDMD_KINDS_H

#include "edmd/engine.h"

HS_INLINE size_t kind_of(const hs_edmd *engine, int32_t index)
{
    return MIXED ? engine->kind[index] : 0;
}

HS_INLINE hs_touch touch_of(const hs_edmd *engine, int32_t a, int32_t b)
{
    return MIXED ? engine->touch[engine->kind[a]][engine->kind[b]] : (hs_touch){{1, 1}, 1, 1};
}

/* A cell lists a sphere by a label: its number, with its kind in the lowest bits. */
HS_INLINE int32_t label_of(const hs_edmd *engine, int32_t index)
{
    return MIXED ? index * HS_MAX_KINDS + engine->kind[index] : index;
}

HS_INLINE int32_t labelled(int32_t label)
{
    return MIXED ? (int32_t)((uint32_t)label / HS_MAX_KINDS) : label;
}

/* From a row of engine->widened. */
HS_INLINE hs_floats widened_against(const float *row, hs_ints labels)
{
    return MIXED ? hs_look_up(row, labels) : hs_splat(row[0]);
}

#endif
