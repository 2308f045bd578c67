/* Starting states: no overlaps, no total momentum, and kT = 2E/3N = 1. */
#ifndef HS_EDMD_START_H
#define HS_EDMD_START_H

#include "edmd/edmd.h"

/* Each function fills in an initialized state and puts it at time zero. Any two seeds give
 * independent states. */

/* A disordered state that never was a lattice, so that there is nothing to melt. Its density varies
 * over long distances as that of a fluid with this structure factor S(q -> 0) does. A small box
 * of equal diameters that jams gets the crystal. Kinds are mixed at random. */
bool hs_start_fluid(hs_edmd_state *state, double structure_factor, uint64_t seed);

/* An fcc lattice. Unless there are 4 k^3 spheres it is strained, or has vacancies at random. */
bool hs_start_crystal(hs_edmd_state *state, uint64_t seed);
bool hs_crystal_fits(size_t count, double side, const hs_blend *blend);

/* Deals out the origins that the caller set among the kinds, at random. */
bool hs_start_mixing(hs_edmd_state *state, uint64_t seed);

/* Keeps the origins that the caller set, and draws velocities. */
bool hs_start_velocities(hs_edmd_state *state, uint64_t seed);

#endif
