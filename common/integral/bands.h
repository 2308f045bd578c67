/* The spectra of the steps of random walks, in bands a quarter of an octave wide, summed by block
 * as the points come. Memory grows only with the logarithm of a run's length. */
#ifndef HS_INTEGRAL_BANDS_H
#define HS_INTEGRAL_BANDS_H

#include "result/result.h"
#include "stream/trajectory.h"

#define HS_BANDS_ANNEX "bands"

/* Some currents whose cross-spectra are wanted. Each has the same number of components, which are
 * independent and equivalent, as x, y and z are. */
typedef struct {
    const char *name; /* starts the names of its columns; copied */
    size_t currents, components;
    bool drifts; /* the mean step is unknown, and may change slowly or from run to run */
} hs_walk_group;

typedef struct hs_bands hs_bands;

/* `dt` is the time between points. */
hs_bands *hs_bands_new(const hs_walk_group *groups, size_t count, double dt);
void hs_bands_free(hs_bands **bands);

/* The next point of a run: positions of the walks, not steps, in order of group, then of current,
 * then of component. Runs may be interleaved, and each must be ended. */
bool hs_bands_add(hs_bands *bands, const hs_run *run, const double *point);
bool hs_bands_end_run(hs_bands *bands, const hs_run *run);

/* Adds the annex "bands". It is a table of plain means for merge/pool.h: the key `t` is the period
 * of a band, and `origins` counts points. Its blocks are those that stats/blocks.h makes of one
 * piece of weight 1 a point, finished with `least_points`, so they equal those of any other sums
 * that were kept that way. It may be called again with a larger number. */
bool hs_bands_annex(hs_bands *bands, double least_points, hs_result *result);

#endif
