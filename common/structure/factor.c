#include "structure/factor.h"

#include "base/dot.h"
#include "base/memory.h"
#include "result/from_trajectory.h"
#include "stats/jackknife.h"
#include "structure/average.h"
#include "structure/lattice.h"
#include "units/units.h"

#include <math.h>
#include <string.h>

/* Long waves are cheap and come in few directions, so they are sampled often. Short ones cost 30
 * times as much, and one frame gives dozens of samples of each shell. */
enum { INNER_NMAX = 7 };
static const double INNER_FLIGHTS = 0.25, OUTER_FLIGHTS = 2;

/* In a box that is not a cube, few vectors have exactly one length. A shell then spans at most this
 * share of its q^2, and at most half the step between the shells of a cube of that volume. */
static const double SHELL_WIDTH = 0.01;

typedef struct {
    double q2;
    int n[3];
} wave;

typedef struct {
    int nmax;
    size_t every, particles;
    hs_cell cell;
    wave *waves;  /* by length; one of each pair n, -n */
    size_t *ends; /* of each shell in `waves` */
    double *q, *sample;
    size_t shells, inner_shells, outer_stride;
    bool partial;
    hs_partials partials;
    size_t kinds; /* the species, or 1 */
    hs_lattice *inner[HS_MOST_PARTIAL_SPECIES], *outer[HS_MOST_PARTIAL_SPECIES];
    hs_average average;
} factor;

static void factor_free(factor *f)
{
    free(f->waves);
    free(f->ends);
    free(f->q);
    free(f->sample);
    for (size_t k = 0; k < f->kinds; k++) {
        hs_lattice_free(&f->inner[k]);
        hs_lattice_free(&f->outer[k]);
    }
    hs_partials_free(&f->partials);
    hs_average_free(&f->average);
}

static int by_length(const void *first, const void *second)
{
    const wave *a = first, *b = second;
    return a->q2 != b->q2 ? (a->q2 > b->q2) - (a->q2 < b->q2) : memcmp(a->n, b->n, sizeof a->n);
}

/* In the order of their digits, the vectors after the zero one are a half of the cube. */
static void list_waves(factor *f, size_t count)
{
    size_t side = 2 * (size_t)f->nmax + 1;
    for (size_t i = 0; i < count; i++) {
        wave *w = &f->waves[i];
        for (size_t a = 0, digits = count + 1 + i; a < 3; a++, digits /= side)
            w->n[a] = (int)(digits % side) - f->nmax;
        double q[3];
        hs_cell_wave(&f->cell, w->n, q);
        w->q2 = hs_dot3(q, q);
    }
    qsort(f->waves, count, sizeof(wave), by_length);
}

static void form_shells(factor *f, size_t count)
{
    double step = pow(2 * M_PI / cbrt(f->cell.volume), 2);
    int largest = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        double least = f->waves[first].q2, sum = 0;
        double limit = least + fmin(SHELL_WIDTH * least, step / 2);
        for (; end < count && f->waves[end].q2 <= limit; end++) {
            sum += f->waves[end].q2 - least;
            for (int a = 0; a < 3; a++)
                largest = HS_MAX(largest, abs(f->waves[end].n[a]));
        }
        f->q[f->shells] = sqrt(least + sum / (double)(end - first));
        f->ends[f->shells++] = end;
        if (largest <= INNER_NMAX)
            f->inner_shells = f->shells;
    }
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    factor *f = context;
    size_t side = 2 * (size_t)f->nmax + 1, count = side * side * side / 2;
    if (!hs_need_fixed_box(system) || !hs_cell_init(&f->cell, header, system, first) ||
        (f->partial && !hs_partials_init(&f->partials, system)) ||
        !(f->waves = hs_alloc(count, sizeof(wave))) ||
        !(f->ends = hs_alloc(count, sizeof(size_t))) || !(f->q = hs_alloc(count, sizeof(double))))
        return false;
    f->kinds = f->partial ? f->partials.composition.count : 1;
    for (size_t k = 0; k < f->kinds; k++)
        if (!(f->outer[k] = hs_lattice_new(f->nmax)) ||
            !(f->inner[k] = hs_lattice_new(HS_MIN(f->nmax, INNER_NMAX))))
            return false;
    f->particles = system->particles;
    list_waves(f, count);
    form_shells(f, count);

    size_t stride = f->every ? f->every : hs_cell_frames(&f->cell, INNER_FLIGHTS, 1);
    size_t outer = f->every ? f->every : hs_cell_frames(&f->cell, OUTER_FLIGHTS, 1);
    f->outer_stride = outer / stride * stride;
    if (f->inner_shells == 0)
        stride = f->outer_stride;
    return hs_average_init(&f->average, &f->partials, f->shells, stride, 1) &&
           (f->sample = hs_alloc(f->shells * f->average.width, sizeof(double)));
}

static size_t shell_start(const factor *f, size_t shell)
{
    return shell ? f->ends[shell - 1] : 0;
}

static double real_product(double complex a, double complex b)
{
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static void sample_shell(const factor *f, hs_lattice *const *lattices, size_t shell)
{
    size_t start = shell_start(f, shell), width = f->average.width;
    double *row = memset(f->sample + shell * width, 0, width * sizeof *row);
    for (size_t i = start; i < f->ends[shell]; i++) {
        double complex modes[HS_MOST_PARTIAL_SPECIES], total = 0;
        for (size_t a = 0; a < f->kinds; a++)
            total += modes[a] = hs_lattice_mode(lattices[a], f->waves[i].n);
        row[0] += real_product(total, total);
        for (size_t a = 0, column = 1; f->partial && a < f->kinds; a++)
            for (size_t b = a; b < f->kinds; b++)
                row[column++] += real_product(modes[a], modes[b]);
    }
    for (size_t column = 0; column < width; column++)
        row[column] = row[column] / (double)(f->ends[shell] - start) / (double)f->particles;
}

static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    factor *f = context;
    if (run->frames % f->average.stride)
        return true;
    bool whole = run->frames % f->outer_stride == 0;
    hs_lattice *const *lattices = whole ? f->outer : f->inner;
    size_t shells = whole ? f->shells : f->inner_shells;
    for (size_t k = 0; k < f->kinds; k++)
        hs_lattice_sum(lattices[k], &f->cell, frame, f->particles, f->partials.of, k);
    for (size_t shell = 0; shell < shells; shell++)
        sample_shell(f, lattices, shell);
    return hs_average_add(&f->average, run, f->sample, shells);
}

bool hs_structure_factor(hs_reader *reader, int nmax, size_t every, bool partial, hs_result *result)
{
    static const hs_visitor visitor = {.begin = begin, .frame = add_frame};
    HS_SCOPED(factor_free) factor f = {.nmax = nmax, .every = every, .partial = partial};
    hs_column *vectors;
    if (!hs_result_from_trajectory(reader, &visitor, &f, "structure", result) ||
        !hs_average_table(&f.average, "q", f.q, "S", result) ||
        !(vectors = hs_table_add_number(&result->table, "vectors")) ||
        !hs_average_partials(&f.average, 'S', &result->table))
        return false;
    for (size_t shell = 0; shell < f.shells; shell++)
        vectors->values[shell] = (double)(f.ends[shell] - shell_start(&f, shell));

    const double *origins = hs_table_find(&result->table, "origins")->values;
    if (origins[f.shells - 1] < HS_MIN(origins[0], HS_FEW_BLOCKS))
        hs_note("beyond q = %s only %.0f frames were used, too few for errors; run longer, or "
                "give --every %zu",
                hs_show_quantity(f.q[f.inner_shells - 1], (hs_dimension){.length = -1},
                                 hs_header_is(&result->header, "units", "si"))
                    .text,
                origins[f.shells - 1], f.average.stride);
    return partial || !hs_concentration_is_free(&result->header) ||
           hs_doubt_raise(
               &result->header, "mixture", "chi_T",
               "the total S(q) of a mixture holds the fluctuations of its concentration, "
               "so it does not give the compressibility; give hs-corr --partial");
}
