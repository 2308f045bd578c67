#include "structure/rdf.h"

#include "base/memory.h"
#include "io/number.h"
#include "result/from_trajectory.h"
#include "structure/average.h"
#include "structure/pairs.h"
#include "units/units.h"

#include <math.h>
#include <string.h>

enum { MOST_BINS = 100000 };
static const double RANGE_SPACINGS = 6, BINS_A_SPACING = 100, SAMPLE_FLIGHTS = 0.5;

/* Of the first frame's half box, the share that a box which breathes is likely to keep. */
static const double BREATHING_ROOM = 0.95;

typedef struct {
    hs_rdf_options options;
    size_t particles, bins;
    hs_cell cell; /* of the first frame */
    hs_partials partials;
    hs_pairs *pairs;
    hs_average average;
} distribution;

static void distribution_free(distribution *d)
{
    hs_pairs_free(&d->pairs);
    hs_partials_free(&d->partials);
    hs_average_free(&d->average);
}

static double half_box(const hs_cell *cell)
{
    return fmin(cell->height[0], fmin(cell->height[1], cell->height[2])) / 2;
}

static bool choose_bins(distribution *d, bool breathes, bool si)
{
    const hs_cell *cell = &d->cell;
    double half = half_box(cell), range = d->options.range;
    if (isnan(range))
        range = fmin((breathes ? BREATHING_ROOM : 1) * half, RANGE_SPACINGS * cell->spacing);
    if (range > half * (1 + 1e-9)) {
        double digit = pow(10, floor(log10(half)) - 2);
        return hs_fail("--rmax %s is more than half the box, where pairs meet their own images; "
                       "give at most %s",
                       hs_show_length(range, si).text,
                       hs_show_length(floor(half / digit) * digit, si).text);
    }
    if (isnan(d->options.width))
        d->options.width = hs_round_down(fmin(cell->spacing, range) / BINS_A_SPACING);
    double bins = floor(range / d->options.width * (1 + 1e-9));
    if (!(bins >= 1 && bins <= MOST_BINS))
        return hs_fail("--bin %s makes %g bins up to r = %s; give a width, %s, that makes 1 to %d",
                       hs_show_length(d->options.width, si).text, bins,
                       hs_show_length(range, si).text,
                       si ? "with its unit, as in 0.002nm" : "in the units of the box", MOST_BINS);
    d->bins = (size_t)bins;
    return true;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    distribution *d = context;
    if (!hs_cell_init(&d->cell, header, system, first) ||
        !choose_bins(d, system->breathes, hs_header_is(header, "units", "si")) ||
        (d->options.partial && !hs_partials_init(&d->partials, system)))
        return false;
    d->particles = system->particles;
    d->pairs = hs_pairs_new(&d->partials, d->particles, d->bins, d->options.width);
    size_t stride = d->options.every;
    if (!stride)
        stride = hs_cell_frames(&d->cell, SAMPLE_FLIGHTS, 1);
    return d->pairs && hs_average_init(&d->average, &d->partials, d->bins, stride, d->bins);
}

/* The share of all pairs that a column counts. */
static double share_of(const distribution *d, size_t column)
{
    const hs_composition *c = &d->partials.composition;
    size_t a, b;
    if (column == 0)
        return 1;
    hs_pair_species(c->count, column - 1, &a, &b);
    return (a == b ? 1 : 2) * (double)c->species[a].particles * (double)c->species[b].particles /
           pow((double)d->particles, 2);
}

/* A frame is set against its own volume, and has no say beyond half its own box. */
static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    distribution *d = context;
    if (run->frames % d->average.stride)
        return true;
    hs_cell cell = d->cell;
    hs_frame placed = *frame;
    if (frame->box) {
        double box[3][3];
        memcpy(box, frame->box, sizeof box);
        memcpy(placed.position, frame->place, sizeof frame->place);
        if (!hs_cell_of_box(&cell, (const double(*)[3])box))
            return false;
        cell.spacing = cbrt(cell.volume / (double)d->particles);
    }
    size_t bins = (size_t)fmin(half_box(&cell) / d->options.width * (1 + 3e-9), (double)d->bins);
    if (bins == 0)
        return hs_fail("the box has shrunk to less than two bins; give a smaller --bin");
    double *g = hs_pairs_count(d->pairs, &cell, &placed, bins);
    /* The pairs that an even density would put in the first bin. */
    double first = 2 * M_PI / 3 * (double)d->particles * pow(d->options.width / cell.spacing, 3);
    for (size_t column = 0, width = d->average.width; column < width; column++) {
        double own = first * share_of(d, column);
        for (size_t k = 0; k < bins; k++)
            g[k * width + column] /= own * (double)(3 * k * (k + 1) + 1);
    }
    return hs_average_add(&d->average, run, g, bins);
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
    return hs_average_table(&d.average, "r", r, "g", result) &&
           hs_average_partials(&d.average, 'g', &result->table);
}
