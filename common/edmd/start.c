#include "edmd/start.h"

#include "base/memory.h"
#include "edmd/overlap.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <string.h>

enum { ATTEMPTS = 50, LARGEST_THAT_JAMS = 500 };

/* GSL takes 32 bits of a seed, too few to keep a million runs apart. So each half of ours seeds a
 * generator: one places the spheres, and the other draws their velocities. */
static gsl_rng *new_generator(uint64_t half)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    if (random)
        gsl_rng_set(random, (uint32_t)half);
    else
        hs_set_error("out of memory");
    return random;
}

static void free_generator(gsl_rng **random)
{
    gsl_rng_free(*random);
}

bool hs_start_velocities(hs_edmd_state *state, uint64_t seed)
{
    HS_SCOPED(free_generator) gsl_rng *random = new_generator(seed >> 32);
    if (!random)
        return false;
    double count = (double)state->count, mean[3] = {0}, squares = 0;
    double total_mass = count * hs_blend_mean_mass(&state->blend);
    for (size_t i = 0; i < state->count; i++)
        for (int axis = 0; axis < 3; axis++) {
            double mass = hs_edmd_kind(state, i)->mass;
            state->velocity[i][axis] = gsl_ran_gaussian_ratio_method(random, 1) / sqrt(mass);
            mean[axis] += mass * state->velocity[i][axis] / total_mass;
        }
    for (size_t i = 0; i < state->count; i++)
        for (int axis = 0; axis < 3; axis++) {
            state->velocity[i][axis] -= mean[axis];
            squares +=
                hs_edmd_kind(state, i)->mass * state->velocity[i][axis] * state->velocity[i][axis];
        }
    double scale = sqrt(3 * count / squares);
    for (size_t i = 0; i < state->count; i++)
        for (int axis = 0; axis < 3; axis++)
            state->velocity[i][axis] *= scale;
    hs_edmd_state_begin(state);
    return true;
}

typedef struct {
    double low[3], size[3];
    size_t first, count;
} region;

/* Cuts a region in two across its longest side. In a fluid, the number in one half of a region that
 * holds n has the variance S(0) n / 4; moving the cut has the same effect. Done at every scale,
 * this is white noise in the Haar basis, and hence at every long wavelength. */
static void halve(region *lower, region *upper, double structure_factor, gsl_rng *random)
{
    int axis = lower->size[1] > lower->size[0];
    axis = lower->size[2] > lower->size[axis] ? 2 : axis;
    double count = (double)lower->count;
    *upper = *lower;
    lower->count /= 2;
    upper->count -= lower->count;
    upper->first += lower->count;
    double noise = gsl_ran_gaussian_ratio_method(random, sqrt(structure_factor / (4 * count)));
    lower->size[axis] *= fmax(0.1, fmin((double)lower->count / count + noise, 0.9));
    upper->size[axis] -= lower->size[axis];
    upper->low[axis] += lower->size[axis];
}

static void scatter(hs_edmd_state *state, double structure_factor, gsl_rng *random)
{
    region stack[64] = {{.size = {state->side, state->side, state->side}, .count = state->count}};
    for (int top = 0; top >= 0; top--) {
        for (; stack[top].count > 1; top++) {
            stack[top + 1] = stack[top];
            halve(&stack[top + 1], &stack[top], structure_factor, random);
        }
        for (int axis = 0; axis < 3; axis++)
            state->origin[stack[top].first][axis] =
                stack[top].low[axis] + stack[top].size[axis] * gsl_rng_uniform(random);
    }
}

/* Places that are made in order are close together, and so would be those of one kind. */
static void mix_kinds(hs_edmd_state *state, gsl_rng *random)
{
    if (state->blend.count > 1)
        gsl_ran_shuffle(random, state->origin, state->count, sizeof *state->origin);
}

bool hs_start_mixing(hs_edmd_state *state, uint64_t seed)
{
    HS_SCOPED(free_generator) gsl_rng *random = new_generator(seed);
    if (random)
        mix_kinds(state, random);
    return random != NULL;
}

bool hs_start_fluid(hs_edmd_state *state, double structure_factor, uint64_t seed)
{
    HS_SCOPED(free_generator) gsl_rng *random = new_generator(seed);
    if (!random)
        return false;
    bool parted = false;
    for (int k = 0; k < (state->count <= LARGEST_THAT_JAMS ? ATTEMPTS : 1) && !parted; k++) {
        scatter(state, structure_factor, random);
        mix_kinds(state, random);
        if (!hs_push_apart(state, &parted))
            return false;
    }
    hs_extremes range = hs_blend_extremes(&state->blend);
    if (!parted && range.smallest < range.largest)
        return hs_fail("the spheres jam before they stop overlapping; lower the density");
    return parted ? hs_start_velocities(state, seed) : hs_start_crystal(state, seed);
}

/* An fcc lattice is the black points of a chequered grid, with an even number of planes along each
 * axis. Of those with enough sites, this finds the one whose neighbours are farthest apart. The
 * side is in diameters. */
static bool choose_lattice(size_t count, double side, size_t planes[3])
{
    double best = 1 + 1e-6;
    bool found = false;
    for (size_t a = 2; (double)a < 2 * side; a += 2)
        for (size_t b = a; b <= 2 * a; b += 2) {
            size_t c = HS_MAX(b, (count + a * b - 1) / (a * b) * 2);
            double y = side / (double)b, z = side / (double)c;
            double squared = fmin(y * y + z * z, 4 * z * z);
            if (squared > best * (1 + 1e-12)) {
                best = squared;
                memcpy(planes, (size_t[]){a, b, c}, 3 * sizeof *planes);
                found = true;
            }
            if (a * b * b > 2 * count)
                break;
        }
    return found;
}

bool hs_crystal_fits(size_t count, double side, const hs_blend *blend)
{
    size_t planes[3];
    return choose_lattice(count, side / hs_blend_extremes(blend).largest, planes);
}

bool hs_start_crystal(hs_edmd_state *state, uint64_t seed)
{
    size_t planes[3], along = (size_t)ceil(cbrt((double)state->count / 4));
    if (!choose_lattice(state->count, state->side / hs_blend_extremes(&state->blend).largest,
                        planes))
        return hs_fail("found no way to pack %zu spheres this densely into a cube; lower the "
                       "density, or take a number that fills an fcc lattice, such as %zu",
                       state->count, 4 * along * along * along);
    HS_SCOPED(free_generator) gsl_rng *random = new_generator(seed);
    if (!random)
        return false;
    size_t row_sites = planes[0] / 2, sites = row_sites * planes[1] * planes[2];
    for (size_t site = 0, i = 0; i < state->count; site++) {
        if (gsl_rng_uniform_int(random, sites - site) >= state->count - i)
            continue;
        size_t row = site / row_sites, z = row / planes[1], y = row % planes[1];
        size_t place[3] = {2 * (site % row_sites) + (y + z) % 2, y, z};
        for (int axis = 0; axis < 3; axis++)
            state->origin[i][axis] =
                ((double)place[axis] + 0.5) * state->side / (double)planes[axis];
        i++;
    }
    mix_kinds(state, random);
    return hs_start_velocities(state, seed);
}
