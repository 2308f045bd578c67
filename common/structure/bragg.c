#include "structure/bragg.h"

#include "base/dot.h"
#include "base/memory.h"

#include <complex.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

/* A peak is as high in a sample of the particles as in all. */
enum { SAMPLE = 256 };

/* The shortest vectors of the common lattices lie within 1.3 times 2 pi over the spacing. */
static const double REACH = 1.5;

/* A peak has |rho|^2 over this many times the sample's count, which the noise of a liquid never
 * reaches; or, in a sample too small for that, half of what a perfect lattice would give. */
static const double PEAK = 40;

typedef struct {
    size_t count;
    double s[SAMPLE][3];
} sample;

/* Returns how many particles are of the species that was drawn from, or 0 on failure. */
static size_t draw(sample *drawn, const hs_cell *cell, const hs_system *system,
                   const hs_frame *frame)
{
    hs_composition c;
    hs_composition_count(&c, system);
    size_t most = 0, count = 0, chosen[SAMPLE];
    for (size_t k = 1; k < c.count; k++)
        most = c.species[k].particles > c.species[most].particles ? k : most;
    HS_AUTO size_t *members = hs_alloc(system->particles, sizeof *members);
    gsl_rng *random = members ? gsl_rng_alloc(gsl_rng_mt19937) : NULL;
    if (!random)
        return hs_fail("out of memory in the search for Bragg peaks");
    for (size_t i = 0; i < system->particles; i++)
        if (c.count == 0 || strcmp(system->species[i].text, c.species[most].name.text) == 0)
            members[count++] = i;
    drawn->count = HS_MIN(count, (size_t)SAMPLE);
    gsl_ran_choose(random, chosen, drawn->count, members, count, sizeof *members);
    gsl_rng_free(random);
    for (size_t i = 0; i < drawn->count; i++)
        hs_cell_fraction(cell, frame, chosen[i], drawn->s[i]);
    return count;
}

/* Euclid's algorithm on each column in turn keeps the basis triangular. */
static void add_vector(hs_bragg *bragg, const int n[3])
{
    long v[3] = {n[0], n[1], n[2]};
    for (int a = 0; a < 3; a++)
        for (long *row = bragg->basis[a]; v[a] != 0;) {
            long times = row[a] / v[a];
            for (int k = a; k < 3; k++) {
                long rest = row[k] - times * v[k];
                row[k] = v[k];
                v[k] = rest;
            }
        }
    for (int a = 0; a < 3; a++)
        for (int b = a + 1; b < 3; b++) {
            long times = bragg->basis[b][b] ? bragg->basis[a][b] / bragg->basis[b][b] : 0;
            for (int k = b; k < 3; k++)
                bragg->basis[a][k] -= times * bragg->basis[b][k];
        }
}

static void index_bounds(const hs_cell *cell, double reach, int most[3])
{
    for (int a = 0; a < 3; a++)
        most[a] = (int)fmin(reach * sqrt(hs_dot3(cell->edge[a], cell->edge[a])) / (2 * M_PI), 1e4);
}

/* All the indices along z, for one pair along x and y. */
static void scan_rod(hs_bragg *bragg, const sample *drawn, int x, int y, int most)
{
    double complex phases[SAMPLE], steps[SAMPLE];
    for (size_t i = 0; i < drawn->count; i++) {
        const double *s = drawn->s[i];
        phases[i] = cexp(2 * M_PI * I * (x * s[0] + y * s[1] - most * s[2]));
        steps[i] = cexp(2 * M_PI * I * s[2]);
    }
    double count = (double)drawn->count, least = sqrt(count * fmin(PEAK, count / 2));
    for (int z = -most; z <= most; z++) {
        double complex rho = 0;
        for (size_t i = 0; i < drawn->count; i++) {
            rho += phases[i];
            phases[i] *= steps[i];
        }
        if (cabs(rho) > least)
            add_vector(bragg, (int[]){x, y, z});
    }
}

bool hs_bragg_find(hs_bragg *bragg, const hs_cell *cell, const hs_system *system,
                   const hs_frame *frame)
{
    sample drawn;
    size_t count = draw(&drawn, cell, system, frame);
    if (count == 0)
        return false;
    *bragg = (hs_bragg){.reach = 2 * M_PI * REACH * cbrt((double)count / cell->volume)};
    int most[3];
    index_bounds(cell, bragg->reach, most);
    for (int x = 0; x <= most[0]; x++)
        for (int y = -most[1]; y <= most[1]; y++)
            scan_rod(bragg, &drawn, x, y, most[2]);
    return true;
}

bool hs_bragg_is_crystal(const hs_bragg *bragg)
{
    return bragg->basis[0][0] != 0 && bragg->basis[1][1] != 0 && bragg->basis[2][2] != 0;
}

bool hs_bragg_holds(const hs_bragg *bragg, const int n[3])
{
    long v[3] = {n[0], n[1], n[2]};
    for (int a = 0; a < 3; a++) {
        long times = v[a] / bragg->basis[a][a];
        for (int k = a; k < 3; k++)
            v[k] -= times * bragg->basis[a][k];
    }
    return v[0] == 0 && v[1] == 0 && v[2] == 0;
}

/* The zone ends where q is as near to another point G of the lattice as to 0: q . G = G^2 / 2. */
size_t hs_bragg_multiples(const hs_bragg *bragg, const hs_cell *cell, const int n[3])
{
    double q[3], g[3], edge = bragg->reach;
    hs_cell_wave(cell, n, q);
    edge /= sqrt(hs_dot3(q, q));
    int most[3], m[3];
    index_bounds(cell, bragg->reach, most);
    for (m[0] = -most[0]; m[0] <= most[0]; m[0]++)
        for (m[1] = -most[1]; m[1] <= most[1]; m[1]++)
            for (m[2] = -most[2]; m[2] <= most[2]; m[2]++) {
                if (!hs_bragg_holds(bragg, m))
                    continue;
                hs_cell_wave(cell, m, g);
                if (hs_dot3(q, g) > 0)
                    edge = fmin(edge, hs_dot3(g, g) / (2 * hs_dot3(q, g)));
            }
    return (size_t)(edge * (1 + 1e-4));
}
