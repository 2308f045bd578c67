/* The engine against an all-pairs twin that shares no code with it, and against conservation laws.
 */
#include "edmd/engine.h"
#include "../support/check.h"
#include "../support/twin.h"
#include "base/memory.h"
#include "edmd/start.h"
#include "theory/kinetic.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double asked_S0 = 0.25;

static bool start(hs_edmd_state *state, size_t count, double density, uint64_t seed)
{
    seed *= UINT64_C(0x9e3779b97f4a7c15);
    return CHECK(hs_edmd_state_init(state, count, cbrt((double)count / density), &hs_pure)) &&
           CHECK(density < 1 ? hs_start_fluid(state, asked_S0, seed)
                             : hs_start_crystal(state, seed));
}

static hs_isa some_isa(uint64_t number)
{
    hs_isa isa = (hs_isa)(number % HS_ISA_COUNT);
    return hs_isa_available(isa) ? isa : HS_SCALAR;
}

/* Chaos parts any two engines, so the twin starts afresh from ours for each stretch. Between the
 * stretches ours runs on alone for `gap`. Returns how many collisions were compared. */
static int64_t follow(const hs_edmd_state *state, hs_isa isa, int stretches, double stretch,
                      double gap)
{
    static twin ours, theirs;
    HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(state, isa);
    int64_t compared = 0;
    for (int k = 0; k < stretches; k++) {
        hs_edmd_advance(engine, k * (stretch + gap));
        twin_observe(engine, state, &theirs);
        compared -= theirs.collisions;
        twin_advance(&theirs, stretch);
        compared += theirs.collisions;
        hs_edmd_advance(engine, k * (stretch + gap) + stretch);
        twin_observe(engine, state, &ours);
        if (!CHECK_NEAR(twin_difference(&ours, &theirs), 0, 1e-4)) {
            printf("# %zu spheres, side %g, stretch %d\n", state->count, state->side, k);
            break;
        }
    }
    return compared;
}

/* The time between two collisions of one sphere. */
static double free_time(double density)
{
    return hs_mean_free_time(hs_estimate_Z(density));
}

static void collisions_equal_those_of_all_pairs(void)
{
    static const size_t counts[] = {2, 3, 4, 5, 8, 13, 20, 32, 47, 75, 108, 171};
    static const double densities[] = {0.003, 0.05, 0.2, 0.4, 0.65, 0.9};
    int64_t compared = 0;
    uint64_t seed = 0;
    for (size_t c = 0; c < HS_COUNT(counts); c++, seed++)
        for (size_t d = 0; d < HS_COUNT(densities); d++) {
            /* A collision magnifies an error by the length of the flight that follows. */
            double density = densities[d], time = fmin(free_time(density), 8);
            if ((double)counts[c] / density < pow(HS_EDMD_MIN_SIDE, 3) ||
                (density > 0.8 && counts[c] < 30))
                continue;
            HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
            if (start(&state, counts[c], density, ++seed))
                compared += follow(&state, some_isa(seed), (int)(1 + 300 / counts[c]), time,
                                   9 * free_time(density));
        }
    CHECK(compared > 5000);
}

static void crystals_and_larger_boxes_do_too(void)
{
    static const struct {
        size_t count;
        double density;
    } boxes[] = {{32, 1.1}, {108, 1.3}, {108, 1.41}, {140, 1.05}, {500, 0.471}, {577, 0.884}};
    for (size_t k = 0; k < HS_COUNT(boxes); k++) {
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
        double density = boxes[k].density;
        double time = free_time(density);
        if (start(&state, boxes[k].count, density, k + 1))
            CHECK(follow(&state, some_isa(k), 2, time, 100 * time) > 10);
    }
}

/* A dense drop in an empty box puts far more spheres into a cell than it has slots. */
static void overfull_cells_lose_no_collision(void)
{
    for (uint64_t seed = 1; seed <= 6; seed++) {
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
        if (!start(&state, 108, 0.9, seed))
            return;
        for (size_t i = 0; i < state.count; i++)
            for (int axis = 0; axis < 3; axis++)
                state.origin[i][axis] -= (double)(seed - 1); /* across faces of the box too */
        state.side *= (double)(seed + 1);
        hs_edmd_state_begin(&state);
        CHECK(follow(&state, some_isa(seed), 30, 0.05, 0) > 100);
    }
}

static void energy_and_momentum_hold_and_nothing_overlaps(void)
{
    static const double densities[] = {0.1, 0.471, 0.93, 1.2};
    static twin now;
    hs_isa isa;
    for (size_t d = 0; d < HS_COUNT(densities) && CHECK(hs_isa_choose(&isa)); d++) {
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
        if (!start(&state, 256, densities[d], d + 1))
            return;
        HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(&state, isa);
        double least = INFINITY, sums[4] = {0};
        for (int k = 1; hs_edmd_collisions(engine) < 400000; k++) {
            hs_edmd_advance(engine, k * 40 * free_time(densities[d]));
            twin_observe(engine, &state, &now);
            least = fmin(least, twin_closest(&now));
        }
        for (size_t i = 0; i < now.count; i++)
            for (int k = 0; k < 3; k++) {
                sums[k] += now.v[i][k];
                sums[3] += now.v[i][k] * now.v[i][k] / 2;
            }
        CHECK(least > 1 - 1e-10);
        for (int k = 0; k < 4; k++)
            CHECK_NEAR(sums[k], k < 3 ? 0 : 1.5 * 256, 1e-10);
    }
}

/* Runs to the time in so many steps, and at each moves to a new engine if `saving`. */
static void run_in_steps(const hs_edmd_state *state, hs_isa isa, double time, int steps,
                         bool saving, twin *end)
{
    HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(state, isa);
    for (int k = 1; k < steps; k++) {
        hs_edmd_advance(engine, time * k / steps);
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state saved = {0};
        if (saving && CHECK(hs_edmd_save(engine, &saved) && hs_edmd_state_check(&saved))) {
            hs_edmd_free(&engine);
            engine = hs_edmd_new(&saved, some_isa(k));
        }
    }
    hs_edmd_advance(engine, time);
    twin_observe(engine, state, end);
}

static void bits_depend_on_the_state_alone(void)
{
    static const double densities[] = {0.01, 0.144, 0.471, 0.884, 1.35};
    static twin first, other;
    for (size_t d = 0; d < HS_COUNT(densities); d++) {
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
        if (!start(&state, 500, densities[d], d + 1))
            return;
        double time = 200 * free_time(densities[d]);
        run_in_steps(&state, HS_SCALAR, time, 1, false, &first);
        CHECK(first.collisions > 5000);
        run_in_steps(&state, some_isa(HS_AVX2), time, 777, false, &other);
        CHECK(twin_difference(&first, &other) == 0);
        run_in_steps(&state, some_isa(HS_AVX512), time, 1, false, &other);
        CHECK(twin_difference(&first, &other) == 0);
        run_in_steps(&state, HS_SCALAR, time, 23, true, &other);
        CHECK(twin_difference(&first, &other) == 0);
    }
}

static const struct {
    size_t count;
    double packing;
    hs_blend blend;
} mixtures[] = {
    {200, 0.45, {2, {{0.5, 1, 1}, {0.5, 0.8, 0.5}}}},
    {500, 0.56, {2, {{0.5, 1.4, 3}, {0.5, 1, 1}}}},
    {40, 0.02, {2, {{0.5, 1, 1}, {0.5, 0.2, 0.001}}}},
    {300, 0.4, {2, {{0.1, 1, 1}, {0.9, 0.2, 0.008}}}},  /* cells with long chains of annexes */
    {600, 0.25, {2, {{0.01, 1, 1}, {0.99, 0.2, 1}}}},   /* more than a view can list */
    {100, 0.3, {2, {{0.99, 1, 1000}, {0.01, 0.5, 1}}}}, /* one that is far faster than the rest */
    {60, 0.35, {3, {{0.2, 300, 40}, {0.3, 60, 900}, {0.5, 200, 5}}}},
    {60, 0.35, {1, {{1, 0.01, 0.02}}}},
    {160, 0.5, {.count = HS_MAX_KINDS}}};

static bool start_mixture(hs_edmd_state *state, size_t k, double *free_time)
{
    hs_blend blend = mixtures[k].blend;
    for (size_t i = 0; blend.count == HS_MAX_KINDS && i < blend.count; i++)
        blend.of[i] = (hs_kind_of_sphere){1.0 / 16, 1 - 0.05 * (double)i, (double)(i * 7 % 16 + 1)};
    double density = mixtures[k].packing / hs_blend_packing(&blend, 1);
    double side = cbrt((double)mixtures[k].count / density);
    *free_time = 1 / hs_blend_collision_rate(&blend, density);
    return CHECK(hs_edmd_state_init(state, mixtures[k].count, side, &blend)) &&
           CHECK(hs_start_fluid(state, 0.05, (k + 1) * UINT64_C(0x9e3779b97f4a7c15)));
}

static void mixtures_collide_as_all_pairs_do_on_every_instruction_set(void)
{
    static twin first, other;
    for (size_t k = 0; k < HS_COUNT(mixtures); k++) {
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
        double time;
        if (!start_mixture(&state, k, &time))
            continue;
        int stretches = (int)(2 + 600 / state.count);
        CHECK(follow(&state, some_isa(k), stretches, time / 5, 5 * time) > 30);
        run_in_steps(&state, HS_SCALAR, 12 * time, 1, false, &first);
        CHECK(twin_closest(&first) > 1 - 1e-10);
        run_in_steps(&state, some_isa(HS_AVX2), 12 * time, 77, false, &other);
        CHECK(twin_difference(&first, &other) == 0);
        run_in_steps(&state, some_isa(HS_AVX512), 12 * time, 5, true, &other);
        CHECK(twin_difference(&first, &other) == 0);
    }
}

static void kinds_that_differ_only_in_name_are_the_pure_fluid(void)
{
    static const hs_blend named = {3, {{0.2, 1, 1}, {0.5, 1, 1}, {0.3, 1, 1}}};
    static twin pure, mixed;
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state state, copy = {0};
    if (!start(&state, 300, 0.7, 1) || !CHECK(hs_edmd_state_init(&copy, 300, state.side, &named)))
        return;
    memcpy(copy.origin, state.origin, 300 * sizeof *state.origin);
    memcpy(copy.velocity, state.velocity, 300 * sizeof *state.velocity);
    copy.ledger = state.ledger;
    run_in_steps(&state, HS_SCALAR, 10, 1, false, &pure);
    run_in_steps(&copy, some_isa(HS_AVX512), 10, 1, false, &mixed);
    CHECK(pure.collisions > 10000 && twin_difference(&pure, &mixed) == 0);
}

static void running_out_of_annexes_changes_nothing(void)
{
    static twin usual, starved;
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
    if (!start(&state, 400, 0.7, 1))
        return;
    run_in_steps(&state, HS_SCALAR, 0.5, 1, false, &usual);
    HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(&state, HS_SCALAR);
    for (int k = 1; k <= 50; k++) {
        engine->grid.spare_count = -5;
        hs_edmd_advance(engine, k / 100.0);
        CHECK(engine->grid.spare_count > 1);
    }
    twin_observe(engine, &state, &starved);
    CHECK(twin_difference(&usual, &starved) == 0);
}

/* Leashes that reach too far give a sphere more neighbours than its list can hold. */
static void lists_find_what_cells_do_and_may_overflow(void)
{
    static const double densities[] = {0.88, 0.97, 1.1, 1.25};
    static twin ends[3];
    for (size_t d = 0; d < HS_COUNT(densities); d++) {
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
        if (!start(&state, 256, densities[d], d + 1))
            return;
        for (int k = 0; k < 3; k++) {
            HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(&state, some_isa(d + k));
            CHECK(engine->loop == engine->by_lists);
            engine->lists.overflow = k == 1;
            engine->lists.reach[0] *= k == 2 ? 1.5F : 1;
            engine->by_lists = k == 1 ? engine->by_cells : engine->by_lists;
            hs_edmd_advance(engine, 200 * free_time(densities[d]));
            CHECK((engine->loop == engine->by_cells) == (k > 0));
            twin_observe(engine, &state, &ends[k]);
            CHECK(twin_difference(&ends[0], &ends[k]) == 0 && ends[k].collisions > 20000);
        }
    }
}

/* Large enough to prefetch. */
static void a_large_box_stays_sound(void)
{
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state state, end = {0};
    if (!start(&state, 13000, 0.3, 1))
        return;
    double moments[2][HS_EDMD_MOMENTS];
    for (int k = 0; k < 2; k++) {
        HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(&state, some_isa(k + 1));
        CHECK(engine->prefetching);
        engine->prefetching = k == 0;
        hs_edmd_advance(engine, 1);
        hs_edmd_moments(engine, moments[k]);
        CHECK(k > 0 || (hs_edmd_save(engine, &end) && hs_edmd_state_check(&end)));
    }
    CHECK(end.ledger.collisions > 15000);
    for (int k = 0; k < HS_EDMD_MOMENTS; k++)
        CHECK(moments[0][k] == moments[1][k]);
}

/* A lattice has S(q) = 0 at long wavelengths, and random points have 1. */
static void a_fluid_starts_with_its_long_waves(void)
{
    enum { STARTS = 100, COUNT = 1500 };
    double sum = 0;
    for (uint64_t seed = 1; seed <= STARTS; seed++) {
        HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
        if (!start(&state, COUNT, 0.3, seed))
            return;
        for (int axis = 0; axis < 3; axis++) {
            double real = 0, imaginary = 0;
            for (size_t i = 0; i < COUNT; i++) {
                real += cos(2 * M_PI * state.origin[i][axis] / state.side);
                imaginary += sin(2 * M_PI * state.origin[i][axis] / state.side);
            }
            sum += (real * real + imaginary * imaginary) / COUNT;
        }
    }
    CHECK_NEAR(sum / (3 * STARTS), asked_S0, 4 * asked_S0 / sqrt(3 * STARTS));
}

int main(void)
{
    RUN(collisions_equal_those_of_all_pairs);
    RUN(crystals_and_larger_boxes_do_too);
    RUN(overfull_cells_lose_no_collision);
    RUN(energy_and_momentum_hold_and_nothing_overlaps);
    RUN(bits_depend_on_the_state_alone);
    RUN(mixtures_collide_as_all_pairs_do_on_every_instruction_set);
    RUN(kinds_that_differ_only_in_name_are_the_pure_fluid);
    RUN(running_out_of_annexes_changes_nothing);
    RUN(lists_find_what_cells_do_and_may_overflow);
    RUN(a_large_box_stays_sound);
    RUN(a_fluid_starts_with_its_long_waves);
    return check_done();
}
