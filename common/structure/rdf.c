#include "structure/rdf.h"

#include "base/memory.h"
#include "io/number.h"
#include "result/from_trajectory.h"
#include "structure/average.h"
#include "structure/pairs.h"

#include <math.h>

enum { MOST_BINS = 100000 };
static const double RANGE_SPACINGS = 6, BINS_A_SPACING = 100, SAMPLE_FLIGHTS = 0.5;

typedef struct {
    hs_rdf_options options;
    size_t particles, bins;
    hs_cell cell;
    hs_pairs *pairs;
    hs_average average;
} distribution;

static void distribution_free(distribution *d)
{
    hs_pairs_free(&d->pairs);
    hs_average_free(&d->average);
}

static bool choose_bins(distribution *d)
{
    const hs_cell *cell = &d->cell;
    double half = fmin(cell->height[0], fmin(cell->height[1], cell->height[2])) / 2;
    double range = d->options.range;
    if (isnan(range))
        range = fmin(half, RANGE_SPACINGS * cell->spacing);
    if (range > half * (1 + 1e-9))
        return hs_fail("--rmax %g is more than half the box, where pairs meet their own images; "
                       "give at most %g",
                       range, half * (1 - 1e-5));
    if (isnan(d->options.width))
        d->options.width = hs_round_down(fmin(cell->spacing, range) / BINS_A_SPACING);
    double bins = floor(range / d->options.width * (1 + 1e-9));
    if (!(bins >= 1 && bins <= MOST_BINS))
        return hs_fail("--bin %g makes %g bins up to r = %g; give a width, in the units of the "
                       "box, that makes 1 to %d",
                       d->options.width, bins, range, MOST_BINS);
    d->bins = (size_t)bins;
    return true;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    distribution *d = context;
    if (!hs_cell_init(&d->cell, header, system, first) || !choose_bins(d))
        return false;
    d->particles = system->particles;
    d->pairs = hs_pairs_new(&d->cell, d->particles, d->bins, d->options.width);
    size_t stride = d->options.every;
    if (!stride)
        stride = hs_cell_frames(&d->cell, SAMPLE_FLIGHTS, 1);
    return d->pairs && hs_average_init(&d->average, d->bins, stride, d->bins);
}

static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    distribution *d = context;
    if (run->frames % d->average.stride)
        return true;
    double *g = hs_pairs_count(d->pairs, frame);
    /* The pairs that an even density would put in the first bin. */
    double first = 2 * M_PI / 3 * (double)d->particles * pow(d->options.width / d->cell.spacing, 3);
    for (size_t k = 0; k < d->bins; k++)
        g[k] /= first * (double)(3 * k * (k + 1) + 1);
    return hs_average_add(&d->average, run, g, d->bins);
}

bool hs_pair_distribution(hs_reader *reader, const hs_rdf_options *options, hs_result *result)
{
    static const hs_visitor visitor = {.begin = begin, .frame = add_frame};
    HS_SCOPED(distribution_free) distribution d = {.options = *options};
    if (!hs_result_from_trajectory(reader, &visitor, &d, "rdf", result))
        return false;
    HS_AUTO double *r = hs_alloc(d.bins, sizeof *r);
    if (!r)
        return false;
    for (size_t k = 0; k < d.bins; k++)
        r[k] = ((double)k + 0.5) * d.options.width;
    return hs_average_table(&d.average, "r", r, "g", result);
}
