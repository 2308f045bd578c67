/* What the engine keeps of a sphere: one cache line. */
#ifndef HS_EDMD_SPHERE_H
#define HS_EDMD_SPHERE_H

#include "simd/gather.h"

typedef struct {
    _Alignas(64) double origin[3]; /* its line of flight, at the start of the epoch */
    int32_t slot;                  /* its place in the grid */
    uint32_t serial;               /* the number of its latest prediction, among everyone's */
    double velocity[3];
    int32_t target; /* the sphere that it may hit first; itself if there is none */
    int32_t expiry; /* the tick up to which it can hit no other; then it must look again */
} hs_sphere;

/* A collision is the business of whichever of the two predicted last, for that one saw the other's
 * present flight. So a's prediction about b holds only as long as this is true. */
HS_INLINE int hs_predicted_later(const hs_sphere *a, const hs_sphere *b)
{
    return (int32_t)(a->serial - b->serial) > 0;
}

/* condition ? yes : no, where a branch could not be predicted. */
HS_INLINE int32_t hs_choose(int condition, int32_t yes, int32_t no)
{
    return no ^ ((yes ^ no) & -condition);
}

#endif
