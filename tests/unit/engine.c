/* The engine against an all-pairs twin that shares no code with it, and against conservation laws.
 */
#include "edmd/engine.h"
#include "../support/check.h"
#include "base/memory.h"
#include "edmd/start.h"
#include "theory/kinetic.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST = 600 };
static const double asked_S0 = 0.25;

typedef struct {
    size_t count;
    double side, r[MOST][3], v[MOST][3], moments[HS_EDMD_MOMENTS];
    int64_t collisions;
} twin;

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void observe(const hs_edmd *engine, size_t count, double side, twin *t)
{
    static double arrays[6 * MOST];
    hs_edmd_observe(engine, arrays);
    t->count = count;
    t->side = side;
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++) {
            t->r[i][axis] = arrays[axis * count + i];
            t->v[i][axis] = arrays[(3 + axis) * count + i];
        }
    hs_edmd_moments(engine, t->moments);
    t->collisions = hs_edmd_collisions(engine);
}

static void separation(const twin *t, size_t i, size_t j, double r[3])
{
    for (int axis = 0; axis < 3; axis++) {
        r[axis] = t->r[i][axis] - t->r[j][axis];
        r[axis] -= t->side * rint(r[axis] / t->side);
    }
}

static double time_to_contact(const twin *t, size_t i, size_t j)
{
    double r[3], w[3];
    separation(t, i, j, r);
    for (int axis = 0; axis < 3; axis++)
        w[axis] = t->v[i][axis] - t->v[j][axis];
    double b = dot(r, w), discriminant = b * b - dot(w, w) * (dot(r, r) - 1);
    return b < 0 && discriminant > 0 ? (-b - sqrt(discriminant)) / dot(w, w) : INFINITY;
}

/* Adds a (x) b to the moments of momentum, and a e to those of energy. */
static void add_moments(twin *t, const double a[3], const double b[3], double e, double weight)
{
    for (int axis = 0; axis < 3; axis++) {
        t->moments[axis] += weight * a[axis] * b[axis];
        t->moments[3 + axis] += weight * a[axis] * b[(axis + 1) % 3];
        t->moments[6 + axis] += weight * a[axis] * e;
    }
}

static void fly(twin *t, double time)
{
    for (size_t i = 0; i < t->count; i++) {
        add_moments(t, t->v[i], t->v[i], dot(t->v[i], t->v[i]) / 2, time);
        for (int axis = 0; axis < 3; axis++)
            t->r[i][axis] += t->v[i][axis] * time;
    }
}

static void collide(twin *t, size_t i, size_t j)
{
    double r[3], dp[3];
    separation(t, i, j, r);
    double closing = dot(r, t->v[i]) - dot(r, t->v[j]);
    for (int axis = 0; axis < 3; axis++) {
        dp[axis] = -closing * r[axis];
        t->v[i][axis] += dp[axis];
        t->v[j][axis] -= dp[axis];
    }
    add_moments(t, r, dp, (dot(dp, t->v[i]) + dot(dp, t->v[j])) / 2, 1);
    t->collisions++;
}

/* Steps are so short that no image but the nearest can be reached. */
static void advance_twin(twin *t, double time)
{
    while (time > 0) {
        double fastest = 0;
        for (size_t i = 0; i < t->count; i++)
            fastest = fmax(fastest, sqrt(dot(t->v[i], t->v[i])));
        double step = fmin(time, (t->side / 2 - 1) / (2 * fastest));
        size_t a = 0, b = 0;
        for (size_t i = 0; i < t->count; i++)
            for (size_t j = 0; j < i; j++) {
                double contact = time_to_contact(t, i, j);
                if (contact < step) {
                    step = contact;
                    a = i;
                    b = j;
                }
            }
        fly(t, step);
        time -= step;
        if (a != b)
            collide(t, a, b);
    }
}

static double difference(const twin *a, const twin *b)
{
    double sum = fabs((double)(a->collisions - b->collisions));
    for (size_t i = 0; i < a->count; i++)
        for (int axis = 0; axis < 3; axis++)
            sum += fabs(a->r[i][axis] - b->r[i][axis]) + fabs(a->v[i][axis] - b->v[i][axis]);
    for (int k = 0; k < HS_EDMD_MOMENTS; k++)
        sum += fabs(a->moments[k] - b->moments[k]);
    return sum;
}

static bool start(hs_edmd_state *state, size_t count, double density, uint64_t seed)
{
    seed *= UINT64_C(0x9e3779b97f4a7c15);
    return CHECK(hs_edmd_state_init(state, count, cbrt((double)count / density))) &&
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
        observe(engine, state->count, state->side, &theirs);
        compared -= theirs.collisions;
        advance_twin(&theirs, stretch);
        compared += theirs.collisions;
        hs_edmd_advance(engine, k * (stretch + gap) + stretch);
        observe(engine, state->count, state->side, &ours);
        if (!CHECK_NEAR(difference(&ours, &theirs), 0, 1e-4)) {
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
        double least = INFINITY, sums[4] = {0}, r[3];
        for (int k = 1; hs_edmd_collisions(engine) < 400000; k++) {
            hs_edmd_advance(engine, k * 40 * free_time(densities[d]));
            observe(engine, state.count, state.side, &now);
            for (size_t i = 0; i < now.count; i++)
                for (size_t j = 0; j < i; j++) {
                    separation(&now, i, j, r);
                    least = fmin(least, dot(r, r));
                }
        }
        for (size_t i = 0; i < now.count; i++)
            for (int k = 0; k < 4; k++)
                sums[k] += k < 3 ? now.v[i][k] : dot(now.v[i], now.v[i]) / 2;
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
    observe(engine, state->count, state->side, end);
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
        CHECK(difference(&first, &other) == 0);
        run_in_steps(&state, some_isa(HS_AVX512), time, 1, false, &other);
        CHECK(difference(&first, &other) == 0);
        run_in_steps(&state, HS_SCALAR, time, 23, true, &other);
        CHECK(difference(&first, &other) == 0);
    }
}

static void running_out_of_annexes_changes_nothing(void)
{
    static twin usual, starved;
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state state;
    if (!start(&state, 400, 0.9, 1))
        return;
    run_in_steps(&state, HS_SCALAR, 0.5, 1, false, &usual);
    HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(&state, HS_SCALAR);
    for (int k = 1; k <= 50; k++) {
        engine->grid.spare_count = -5;
        hs_edmd_advance(engine, k / 100.0);
        CHECK(engine->grid.spare_count > 1);
    }
    observe(engine, state.count, state.side, &starved);
    CHECK(difference(&usual, &starved) == 0);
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
    RUN(running_out_of_annexes_changes_nothing);
    RUN(a_large_box_stays_sound);
    RUN(a_fluid_starts_with_its_long_waves);
    return check_done();
}
