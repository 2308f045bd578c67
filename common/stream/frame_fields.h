/* The names of a frame's fields, for its writer and its reader. */
#ifndef HS_STREAM_FRAME_FIELDS_H
#define HS_STREAM_FRAME_FIELDS_H

#include "stream/trajectory.h"

#include <string.h>

/* Positions, velocities, places, and the energy. */
enum { HS_ARRAYS = 10 };

static inline const char *hs_array_name(int array)
{
    static const char *const later[] = {"place_x", "place_y", "place_z", "energy"};
    return array < 6 ? hs_array_names[array] : later[array - 6];
}

static inline const void **hs_frame_array(hs_frame *frame, int array)
{
    return array < 3   ? &frame->position[array]
           : array < 6 ? &frame->velocity[array - 3]
           : array < 9 ? &frame->place[array - 6]
                       : &frame->energy;
}

/* R_NAME_x and so on, for a name of at most HS_MAX_NAME bytes. */
static inline void hs_current_field(hs_word *field, const char *current, size_t axis)
{
    const char end[] = {'_', "xyz"[axis], 0};
    stpcpy(stpcpy(stpcpy(field->text, "R_"), current), end);
}

#endif
