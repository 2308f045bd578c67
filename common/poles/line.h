/* One spectrum at one q, as a fit sees it. */
#ifndef HS_POLES_LINE_H
#define HS_POLES_LINE_H

#include "result/result.h"
#include "spectrum/spectrum.h"

/* How the spectrum was made. A dt of 0 means that this is unknown. */
typedef struct {
    double dt, max_lag;
    hs_window window;
} hs_grid;

typedef struct {
    size_t count, blocks; /* no blocks if any point lacks its replicates */
    size_t *rows;         /* of the table */
    double *omega;        /* ascending, from 0 or more */
    double *values;       /* [sample * count + point]; sample `blocks` is the spectrum itself */
    double *errors;       /* NaN where unknown */
    const double *weights;
    double peak;
    hs_grid grid;
} hs_line;

/* Takes the rows, of one q and in order of omega, of a result of kind "spectrum". The line has no
 * points if its column is absent or NaN throughout; any other NaN is an error. */
bool hs_line_init(hs_line *line, const hs_result *spectrum, const char *name, const size_t *rows,
                  size_t count);
void hs_line_free(hs_line *line);

/* The weighted sum of lines of the same rows. */
bool hs_line_sum(hs_line *line, const hs_line *terms, const double *weights, size_t count);

/* The integral over all omega / 2 pi, as far as the line goes; and whether no frequency that hs-fft
 * wrote is known to be missing from it. */
double hs_line_area(const hs_line *line, size_t sample);
bool hs_line_is_whole(const hs_line *line);

static inline const double *hs_line_sample(const hs_line *line, size_t sample)
{
    return line->values + sample * line->count;
}

/* The number of points up to this frequency, but at least `least` if there are so many. */
size_t hs_line_band(const hs_line *line, double omega, size_t least);

/* Whether the frequencies reach down to the top of a central line of this half width. */
static inline bool hs_line_shows_peak(const hs_line *line, double width)
{
    return line->omega[0] <= width / 2;
}

/* The first frequency above 0 at which the spectrum is under half its value at the start. */
double hs_line_half_width(const hs_line *line);

#endif
