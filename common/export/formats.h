/* How each format writes a frame. */
#ifndef HS_EXPORT_FORMATS_H
#define HS_EXPORT_FORMATS_H

#include "io/sink.h"
#include "stream/trajectory.h"
#include "units/systems.h"

/* What all frames share. Units are those of the file: divide by them. */
typedef struct {
    const hs_system *system;
    const hs_units *units;
    double common_mass; /* in the stream's units; 0 if it is not known */
    double temperature; /* or NaN */
    size_t *types;      /* of each particle, from 1 */
    bool elements;      /* every species is a chemical symbol */
} hs_scene;

/* In the file's units; 0 if it is not known. */
static inline double hs_scene_mass(const hs_scene *scene, size_t i)
{
    const double *masses = scene->system->masses;
    return (masses ? masses[i] : scene->common_mass) / scene->units->mass;
}

/* `index` counts the frames of the run. */
void hs_export_xyz(hs_sink *sink, const hs_scene *scene, const hs_frame *frame, size_t index);
void hs_export_dump(hs_sink *sink, const hs_scene *scene, const hs_frame *frame, size_t index);

#endif
