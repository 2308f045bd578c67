/* Finding and removing overlaps in a configuration, for starting the dynamics. */
#ifndef HS_EDMD_OVERLAP_H
#define HS_EDMD_OVERLAP_H

#include "edmd/edmd.h"

/* The least distance between two spheres at the state's present time, over their distance at
 * contact; or 1 if none overlap. */
bool hs_closest_distance(const hs_edmd_state *state, double *distance);

/* Pushes the origins of a state at time zero apart until no spheres overlap. Gives up, with
 * *parted false, if they jam. */
bool hs_push_apart(hs_edmd_state *state, bool *parted);

#endif
