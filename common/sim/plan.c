#include "sim/plan.h"

#include "base/memory.h"
#include "edmd/start.h"
#include "io/number.h"
#include "sim/blend_keys.h"
#include "sim/times.h"
#include "theory/eos.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* From here on a run starts as a crystal: a fluid would soon freeze, into one full of faults. */
static const double crystal_density = 1.0;

/* The finalizer of SplitMix64 (Steele, Lea and Flood 2014): one to one, and every bit of the input
 * reaches every bit of the output. */
static uint64_t mix(uint64_t hash, uint64_t word)
{
    uint64_t x = (hash ^ word) + UINT64_C(0x9e3779b97f4a7c15);
    x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
    return x ^ x >> 31;
}

static uint64_t mix_number(uint64_t hash, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return mix(hash, bits);
}

static uint64_t hash_origin(const hs_plan *plan)
{
    uint64_t hash = mix_number(mix(mix(0, plan->seed), plan->particles), plan->density);
    for (size_t i = 0; plan->start && i < plan->start->count; i++)
        for (int axis = 0; axis < 3; axis++)
            hash = mix_number(hash, plan->start->origin[i][axis]);
    for (size_t k = 0; !hs_blend_is_pure(&plan->blend) && k < plan->blend.count; k++) {
        const hs_kind_of_sphere *kind = &plan->blend.of[k];
        hash = mix_number(mix_number(mix_number(hash, kind->fraction), kind->diameter), kind->mass);
    }
    return mix(hash, plan->crystal);
}

uint64_t hs_plan_run_key(const hs_plan *plan, int64_t run)
{
    return mix(plan->origin, run);
}

/* Rounded, so that the last bit of the library's cube root cannot change a trajectory. */
double hs_plan_side(size_t particles, double density)
{
    return hs_round_digits(cbrt((double)particles / density), 15);
}

/* Dividing gives 0.6, where 3 x 0.2 is 0.6000000000000001. */
double hs_plan_frame_time(const hs_plan *plan, int64_t frame)
{
    double rate = 1 / plan->dt;
    return rate == rint(rate) ? (double)frame / rate : (double)frame * plan->dt;
}

bool hs_plan_count_frames(hs_plan *plan)
{
    if (!(plan->time >= 0 && plan->time <= HS_MAX_TIME && plan->equilibration >= 0 &&
          plan->equilibration <= HS_MAX_TIME && plan->dt >= HS_MIN_DT))
        return hs_fail("times must be from 0 to %g, and dt at least %g", HS_MAX_TIME, HS_MIN_DT);
    double steps = floor(plan->time / plan->dt * (1 + 1e-14));
    if (steps > 1e12)
        return hs_fail("--time %g at --dt %g is over 1e12 frames; raise --dt", plan->time,
                       plan->dt);
    if (steps == 0 && plan->time > 0)
        return hs_fail("--dt %g is longer than the run, --time %g", plan->dt, plan->time);
    plan->frames = (int64_t)steps + 1;
    return true;
}

bool hs_plan_settle_state(hs_plan *plan)
{
    if (plan->blend.count == 0)
        plan->blend = hs_pure;
    if (!hs_blend_round(&plan->blend, plan->particles))
        return false;
    if (plan->packing > 0)
        plan->density = hs_round_digits(plan->packing / hs_blend_packing(&plan->blend, 1), 13);
    return true;
}

double hs_plan_reduced_density(const hs_plan *plan)
{
    return plan->density * hs_blend_moment(&plan->blend, 3);
}

static bool one_size(const hs_plan *plan)
{
    hs_extremes range = hs_blend_extremes(&plan->blend);
    return range.smallest == range.largest;
}

bool hs_plan_complete(hs_plan *plan)
{
    if (!hs_plan_settle_state(plan))
        return false;
    plan->side = plan->start ? plan->start->side : hs_plan_side(plan->particles, plan->density);
    if (!hs_edmd_accepts(plan->particles, plan->side, &plan->blend))
        return false;
    if (plan->first_run + plan->runs > HS_MAX_RUN_NUMBER)
        return hs_fail("runs are numbered below %d; take another --seed", HS_MAX_RUN_NUMBER);
    plan->crystal = plan->crystal || (!plan->start && one_size(plan) &&
                                      hs_plan_reduced_density(plan) >= crystal_density &&
                                      hs_crystal_fits(plan->particles, plan->side, &plan->blend));
    plan->origin = hash_origin(plan);
    hs_plan_choose_times(plan);
    return hs_plan_count_frames(plan);
}

static const char *start_name(const hs_plan *plan)
{
    return plan->start ? "given" : plan->crystal ? "crystal" : "fluid";
}

void hs_plan_warn(const hs_plan *plan)
{
    double density = hs_plan_reduced_density(plan), volume = hs_blend_moment(&plan->blend, 3);
    if (density > HS_FREEZING_DENSITY && !one_size(plan))
        hs_note("the packing fraction, %.3g, is above that at which equal spheres freeze: the "
                "mixture may freeze or be a glass, so compare with a longer --equilibrate",
                hs_blend_packing(&plan->blend, plan->density));
    else if (density > HS_FREEZING_DENSITY)
        hs_note("density %g is above freezing (%g): %s", plan->density,
                HS_FREEZING_DENSITY / volume,
                plan->start      ? "the results may not be those of a fluid"
                : !plan->crystal ? "the fluid is metastable, and may freeze during a run"
                : density < HS_MELTING_DENSITY
                    ? "the crystal that runs start from is metastable, and may melt"
                    : "this is a crystal, which hs-run-crystal analyses");
    size_t count = plan->particles, along = (size_t)lround(cbrt((double)count / 4));
    if (plan->crystal && 4 * along * along * along != count)
        hs_note("%zu spheres do not fill a cubic fcc lattice (%zu do), so the crystal is strained "
                "or has vacancies",
                count, 4 * along * along * along);
}

bool hs_plan_describe(const hs_plan *plan, hs_header *header)
{
    double packing = hs_round_digits(hs_blend_packing(&plan->blend, plan->density), 10);
    char seed[24];
    snprintf(seed, sizeof seed, "%ld", plan->seed);
    return hs_header_set(header, "units", "hs") && hs_blend_describe(&plan->blend, header) &&
           hs_header_set_number(header, "density", plan->density) &&
           hs_header_set(header, "seed", seed) &&
           hs_header_set(header, "start", start_name(plan)) &&
           hs_header_set_number(header, "equilibration", plan->equilibration) &&
           hs_header_set_number(header, "run_time", plan->time) &&
           hs_header_set_number(header, "mean_free_time", plan->mean_free_time) &&
           hs_header_set_number(header, "relaxation_time", plan->relaxation_time) &&
           (hs_blend_is_pure(&plan->blend) || hs_header_set_number(header, "packing", packing));
}

bool hs_plan_start(const hs_plan *plan, int64_t run, hs_edmd_state *state)
{
    uint64_t key = hs_plan_run_key(plan, run);
    if (!hs_edmd_state_init(state, plan->particles, plan->side, &plan->blend))
        return false;
    if (plan->start) {
        memcpy(state->origin, plan->start->origin, state->count * sizeof *state->origin);
        return hs_start_velocities(state, key);
    }
    if (plan->crystal)
        return hs_start_crystal(state, key);
    double density = fmin(hs_plan_reduced_density(plan), HS_EOS_MAX_DENSITY);
    double S0 = hs_eos_thermodynamics(&(hs_eos){.model = HS_MKLM}, density).S0;
    return hs_start_fluid(state, hs_round_digits(S0, 4), key);
}
