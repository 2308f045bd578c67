/* The kinds of sphere in a header. For unit spheres `model` is hard-spheres. Else it is
 * hard-sphere-mixture, and `blend` has the fraction, diameter and mass of each kind.
 * `species_diameter` repeats the diameters for the readers of stream/species.h. */
#ifndef HS_SIM_BLEND_KEYS_H
#define HS_SIM_BLEND_KEYS_H

#include "stream/header.h"
#include "theory/blend.h"

bool hs_blend_describe(const hs_blend *blend, hs_header *header);

/* Gives hs_pure if the header has no blend. */
bool hs_blend_from_header(hs_blend *blend, const hs_header *header);

#endif
