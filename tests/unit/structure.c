/* The fast sums over a lattice of wave vectors, and over pairs, against their plain twins. */
#include "../support/check.h"
#include "base/memory.h"
#include "simd/isa.h"
#include "structure/lattice.h"
#include "structure/pairs.h"

#include <complex.h>
#include <gsl/gsl_rng.h>
#include <math.h>

enum { PARTICLES = 301, NMAX = 5, BINS = 40 };

static const hs_system skewed = {.particles = PARTICLES,
                                 .box = {{9, 0, 0}, {4, 8, 0}, {-3, 2.5, 11}}};
static double fractions[PARTICLES][3], positions[3][PARTICLES];
static const hs_frame frame = {.precision = HS_F64,
                               .position = {positions[0], positions[1], positions[2]}};
static hs_cell cell;

/* Unwrapped: the particles lie in and around the box. */
static void scatter(void)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t i = 0; i < PARTICLES; i++)
        for (int a = 0; a < 3; a++) {
            fractions[i][a] = 6 * gsl_rng_uniform(random) - 3;
            for (int k = 0; k < 3; k++)
                positions[k][i] += fractions[i][a] * skewed.box[a][k];
        }
    gsl_rng_free(random);
}

static void the_cell_has_the_volume_and_heights_of_its_box(void)
{
    CHECK(hs_cell_init(&cell, &(hs_header){0}, &skewed, &frame));
    CHECK_NEAR(cell.volume, 9 * 8 * 11, 1e-10);
    CHECK_NEAR(cell.height[2], 11, 1e-12);
    CHECK_NEAR(cell.height[1], 8 * 11 / hypot(2.5, 11), 1e-12);
}

static double complex plain_mode(const int n[3])
{
    double complex rho = 0;
    for (size_t i = 0; i < PARTICLES; i++)
        rho += cexp(2 * M_PI * I *
                    (n[0] * fractions[i][0] + n[1] * fractions[i][1] + n[2] * fractions[i][2]));
    return rho;
}

static void modes_are_the_sums_of_exponentials_on_every_instruction_set(void)
{
    for (hs_isa isa = 0; isa < HS_ISA_COUNT; isa++) {
        if (!hs_isa_available(isa))
            continue;
        setenv("HS_SIMD", hs_isa_name(isa), 1);
        HS_SCOPED(hs_lattice_free) hs_lattice *lattice = hs_lattice_new(NMAX);
        if (!CHECK(lattice))
            return;
        hs_lattice_sum(lattice, &cell, &frame, PARTICLES, NULL, 0);
        double worst = 0;
        for (int side = 2 * NMAX + 1, i = 0; i < side * side * side; i++) {
            int n[3] = {i % side - NMAX, i / side % side - NMAX, i / side / side - NMAX};
            worst = fmax(worst, cabs(hs_lattice_mode(lattice, n) - plain_mode(n)));
        }
        CHECK_NEAR(worst, 0, 1e-8);
    }
}

static double nearest_image(size_t i, size_t j)
{
    double least = INFINITY;
    for (int image = 0; image < 27; image++) {
        double s[3], r[3];
        for (int a = 0, digits = image; a < 3; a++, digits /= 3)
            s[a] = remainder(fractions[i][a] - fractions[j][a], 1) + digits % 3 - 1;
        hs_cell_position(&cell, s, r);
        least = fmin(least, r[0] * r[0] + r[1] * r[1] + r[2] * r[2]);
    }
    return sqrt(least);
}

static void check_pairs(double range)
{
    static hs_word species[PARTICLES];
    double expected[BINS][1 + 6] = {0}, width = range / BINS, all = 0;
    static const int columns[3][3] = {{1, 2, 3}, {2, 4, 5}, {3, 5, 6}};
    for (size_t i = 0; i < PARTICLES; i++) {
        species[i].text[0] = (char)('A' + i % 3);
        for (size_t j = 0; j < i; j++) {
            double r = nearest_image(i, j);
            if (r < range) {
                expected[(size_t)(r / width)][0]++;
                expected[(size_t)(r / width)][columns[i % 3][j % 3]]++;
            }
        }
    }
    for (int partial = 0; partial < 2; partial++) {
        HS_SCOPED(hs_partials_free) hs_partials partials = {0};
        CHECK(!partial || hs_partials_init(&partials, &(hs_system){PARTICLES, .species = species}));
        HS_SCOPED(hs_pairs_free) hs_pairs *pairs = hs_pairs_new(&partials, PARTICLES, BINS, width);
        if (!CHECK(pairs))
            return;
        const double *counts = hs_pairs_count(pairs, &cell, &frame, BINS);
        for (size_t k = 0; k < BINS; k++) {
            for (size_t column = 0; column <= partials.pairs; column++)
                CHECK_NEAR(*counts++, expected[k][column], 0);
            all += expected[k][0];
        }
    }
    CHECK(all > 200);
}

static void cell_lists_find_every_pair_once(void)
{
    check_pairs(1);
    check_pairs(2.5);
    check_pairs(fmin(cell.height[0], cell.height[1]) / 2);
}

int main(void)
{
    scatter();
    RUN(the_cell_has_the_volume_and_heights_of_its_box);
    RUN(modes_are_the_sums_of_exponentials_on_every_instruction_set);
    RUN(cell_lists_find_every_pair_once);
    return check_done();
}
