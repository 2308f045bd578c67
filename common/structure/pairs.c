#include "structure/pairs.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A partner is at most REACH compartments away along each cell vector. */
enum { REACH = 2, SIDE = 2 * REACH + 1, OFFSETS = SIDE * SIDE * SIDE, BATCH = 256 };

typedef struct {
    double r[3]; /* in bins */
} point;

struct hs_pairs {
    const hs_partials *partials;
    size_t particles, columns;
    double width;
    long most_divisions;

    /* Of the present frame. */
    const hs_cell *cell;
    size_t bins, compartments;
    long divisions[3];
    size_t *starts; /* of each compartment in `points`, and their end */
    point *points;
    unsigned char *kinds; /* of the points */
    double *counts;

    unsigned char column_of[HS_MOST_PARTIAL_SPECIES][HS_MOST_PARTIAL_SPECIES];
    double squares[BATCH]; /* distances that wait to be binned */
    unsigned waiting_columns[BATCH];
};

hs_pairs *hs_pairs_new(const hs_partials *partials, size_t particles, size_t bins, double width)
{
    hs_pairs *pairs = hs_alloc(1, sizeof *pairs);
    if (!pairs)
        return NULL;
    long most = (long)cbrt((double)particles) + REACH;
    *pairs = (hs_pairs){partials, particles, 1 + partials->pairs, width, .most_divisions = most};
    size_t species = partials->composition.count;
    for (size_t a = 0; a < species; a++)
        for (size_t b = 0; b < species; b++)
            pairs->column_of[a][b] = (unsigned char)(1 + hs_pair_index(species, a, b));
    if (!(pairs->starts = hs_alloc((size_t)(most * most * most) + 1, sizeof(size_t))) ||
        !(pairs->points = hs_alloc(particles, sizeof(point))) ||
        !(pairs->kinds = hs_alloc(particles, 1)) ||
        !(pairs->counts = hs_alloc(bins * pairs->columns, sizeof(double))))
        hs_pairs_free(&pairs);
    return pairs;
}

static void divide(hs_pairs *pairs, const hs_cell *cell, size_t bins)
{
    pairs->cell = cell;
    pairs->bins = bins;
    pairs->compartments = 1;
    for (int a = 0; a < 3; a++) {
        double fitting = REACH * cell->height[a] / ((double)bins * pairs->width);
        pairs->divisions[a] = (long)fmin(fitting, (double)pairs->most_divisions);
        pairs->compartments *= (size_t)pairs->divisions[a];
    }
}

void hs_pairs_free(hs_pairs **pairs)
{
    if (!*pairs)
        return;
    free((*pairs)->starts);
    free((*pairs)->points);
    free((*pairs)->kinds);
    free((*pairs)->counts);
    hs_release(pairs);
}

static point to_point(const hs_pairs *pairs, const double s[3])
{
    point p;
    hs_cell_position(pairs->cell, s, p.r);
    for (int k = 0; k < 3; k++)
        p.r[k] /= pairs->width;
    return p;
}

/* Wraps a particle into the box, and returns its compartment. */
static size_t locate(const hs_pairs *pairs, const hs_frame *frame, size_t particle, double s[3])
{
    long compartment = 0;
    hs_cell_fraction(pairs->cell, frame, particle, s);
    for (int a = 2; a >= 0; a--) {
        long divisions = pairs->divisions[a];
        s[a] -= floor(s[a]);
        compartment *= divisions;
        compartment += (long)fmin(s[a] * (double)divisions, (double)(divisions - 1));
    }
    return (size_t)compartment;
}

static void sort_particles(hs_pairs *pairs, const hs_frame *frame)
{
    double s[3];
    memset(pairs->starts, 0, (pairs->compartments + 1) * sizeof(size_t));
    for (size_t i = 0; i < pairs->particles; i++)
        pairs->starts[locate(pairs, frame, i, s)]++;
    for (size_t c = 0; c < pairs->compartments; c++)
        pairs->starts[c + 1] += pairs->starts[c];
    for (size_t i = 0; i < pairs->particles; i++) {
        size_t place = --pairs->starts[locate(pairs, frame, i, s)];
        pairs->points[place] = to_point(pairs, s);
        pairs->kinds[place] = pairs->partials->of ? pairs->partials->of[i] : 0;
    }
}

/* The compartment at an offset from another, and the shift to its image there. */
static size_t neighbour(const hs_pairs *pairs, size_t home, long offset, point *shift)
{
    double images[3];
    long compartment = 0, step = 1, digits = (long)home;
    for (int a = 0; a < 3; a++, offset /= SIDE) {
        long divisions = pairs->divisions[a], place = digits % divisions + offset % SIDE - REACH;
        long image = (place >= divisions) - (place < 0);
        images[a] = (double)image;
        compartment += step * (place - image * divisions);
        step *= divisions;
        digits /= divisions;
    }
    *shift = to_point(pairs, images);
    return (size_t)compartment;
}

static void bin_squares(hs_pairs *pairs, const double *squares, size_t count)
{
    for (size_t k = 0; k < count; k++)
        pairs->counts[(long)sqrt(squares[k]) * pairs->columns + pairs->waiting_columns[k]]++;
}

/* Which pairs are in range cannot be predicted, so they are gathered without a branch. */
static void count_between(hs_pairs *pairs, size_t home, long offset)
{
    point shift;
    double *squares = pairs->squares;
    size_t found = 0;
    size_t other = neighbour(pairs, home, offset, &shift), end = pairs->starts[other + 1];
    double limit = (double)pairs->bins * (double)pairs->bins * (1 - 1e-15);
    for (size_t i = pairs->starts[home]; i < pairs->starts[home + 1]; i++) {
        const double *from = pairs->points[i].r;
        const unsigned char *column_of = pairs->column_of[pairs->kinds[i]];
        double x = from[0] - shift.r[0], y = from[1] - shift.r[1], z = from[2] - shift.r[2];
        for (size_t j = offset == OFFSETS / 2 ? i + 1 : pairs->starts[other]; j < end; j++) {
            const double *r = pairs->points[j].r;
            double dx = r[0] - x, dy = r[1] - y, dz = r[2] - z, r2 = dx * dx + dy * dy + dz * dz;
            squares[found] = r2;
            pairs->waiting_columns[found] = column_of[pairs->kinds[j]];
            found += r2 < limit;
            if (found == BATCH) {
                bin_squares(pairs, squares, found);
                found = 0;
            }
        }
    }
    bin_squares(pairs, squares, found);
}

double *hs_pairs_count(hs_pairs *pairs, const hs_cell *cell, const hs_frame *frame, size_t bins)
{
    divide(pairs, cell, bins);
    sort_particles(pairs, frame);
    memset(pairs->counts, 0, bins * pairs->columns * sizeof(double));
    /* The middle offset is zero, and those after it are one of each opposite pair. */
    for (size_t home = 0; home < pairs->compartments; home++)
        for (long offset = OFFSETS / 2; offset < OFFSETS; offset++)
            count_between(pairs, home, offset);
    for (size_t bin = 0; bin < bins; bin++)
        for (size_t column = 1; column < pairs->columns; column++)
            pairs->counts[bin * pairs->columns] += pairs->counts[bin * pairs->columns + column];
    return pairs->counts;
}
