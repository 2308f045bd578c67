/* Prints the collisions that the engine runs in a second of CPU time, start-up left out.
 * Usage: collisions N DENSITY SECONDS [FRACTION:DIAMETER:MASS]... */
#include "base/memory.h"
#include "sim/plan.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

/* A new fluid has its neighbours close together in memory, which a long run has not. */
static bool mix(hs_edmd_state *state)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    if (random && state->blend.count == 1) /* those of a mixture are shuffled already */
        gsl_ran_shuffle(random, state->origin, state->count, sizeof *state->origin);
    gsl_rng_free(random);
    return random || hs_fail("out of memory");
}

static bool measure(hs_plan *plan, double seconds)
{
    hs_isa isa;
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state state = {0};
    if (!hs_isa_choose(&isa) || !hs_plan_complete(plan) || !hs_plan_start(plan, 0, &state) ||
        !mix(&state))
        return false;
    HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(&state, isa);
    if (!engine)
        return false;
    double collision_time = 2 * plan->mean_free_time / (double)plan->particles;
    hs_edmd_advance(engine, fmax(2 * plan->mean_free_time, 3e5 * collision_time));
    double start = cpu_seconds();
    int64_t before = hs_edmd_collisions(engine);
    while (cpu_seconds() < start + seconds)
        hs_edmd_advance(engine, hs_edmd_time(engine) + 5e4 * collision_time);
    printf("%.0f\n", (double)(hs_edmd_collisions(engine) - before) / (cpu_seconds() - start));
    return true;
}

int main(int argc, char **argv)
{
    hs_set_program("collisions");
    if (argc < 4) {
        hs_note("usage: collisions N DENSITY SECONDS [FRACTION:DIAMETER:MASS]...");
        return 2;
    }
    hs_plan plan = {.particles = strtol(argv[1], NULL, 10),
                    .density = strtod(argv[2], NULL),
                    .equilibration = NAN,
                    .time = NAN,
                    .dt = NAN};
    if (hs_blend_parse(&plan.blend, (const char *const *)argv + 4, argc - 4) &&
        measure(&plan, strtod(argv[3], NULL)))
        return 0;
    hs_note("%s", hs_error());
    return 1;
}
