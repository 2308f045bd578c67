#include "sim/plan.h"

#include "base/memory.h"
#include "edmd/start.h"
#include "io/number.h"
#include "theory/eos.h"
#include "theory/kinetic.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* From here on a run starts as a crystal: a fluid would soon freeze, into one full of faults. */
static const double crystal_density = 1.0;
static const double collisions_a_run = 1.5e7;

static hs_thermodynamics nearest_fluid(double density)
{
    return hs_eos_thermodynamics(&(hs_eos){.model = HS_MKLM}, fmin(density, HS_EOS_MAX_DENSITY));
}

/* The speed of sound, which in a crystal grows as the pressure does. */
static double sound_speed(double density)
{
    hs_thermodynamics fluid = nearest_fluid(density);
    return fluid.c_s * fmax(1, hs_estimate_Z(density) / fluid.Z);
}

/* The slowest of heat, shear and sound; in a rarefied box, the time to fly across a wave. */
static double relaxation_time(double density, double q)
{
    hs_transport enskog = hs_enskog(density, hs_estimate_Z(density));
    double D_T = hs_estimate_thermal_diffusivity(density), nu = enskog.eta / density;
    double Gamma = (enskog.eta_l / density + (nearest_fluid(density).gamma - 1) * D_T) / 2;
    return fmax(1 / (fmin(D_T, fmin(nu, Gamma)) * q * q), 2 / (sound_speed(density) * q));
}

/* A step not much above this one that divides a power of ten, so that round times are frames. */
static double round_step(double step)
{
    static const double choices[] = {8, 5, 4, 2.5, 2, 1.6, 1.25, 1};
    double most = 1.1 * step, unit = pow(10, floor(log10(most)));
    size_t k = 0;
    while (k + 1 < HS_COUNT(choices) && choices[k] * unit > most)
        k++;
    return hs_round_digits(choices[k] * unit, 3);
}

static void choose_times(hs_plan *plan)
{
    double count = (double)plan->particles, Z = hs_estimate_Z(plan->density);
    double q = 2 * M_PI / plan->side, free_time = hs_mean_free_time(Z);
    double slowest = relaxation_time(plan->density, q);
    plan->mean_free_time = hs_round_digits(free_time, 4);
    plan->relaxation_time = hs_round_digits(slowest, 3);

    /* Frames resolve the sound peak of the tenth shell, and the rise of the Helfand slopes. */
    double nyquist = 2.2 * sound_speed(plan->density) * q * sqrt(11);
    double dt = round_step(fmin(M_PI / nyquist, 2.5 * free_time));
    if (isnan(plan->time)) {
        /* In a small or rarefied box the cost lies in the frames, not in the collisions. */
        double affordable =
            fmin(collisions_a_run * 2 * free_time / count, dt * fmin(2e5, 1e8 / count));
        plan->time = hs_round_digits(fmax(affordable, fmax(40 * slowest, 500 * free_time)), 2);
    }
    if (isnan(plan->dt))
        plan->dt = plan->time > 0 ? fmin(dt, plan->time) : dt;

    /* First the neighbourhoods, then the long waves. Those too slow to wait for are right from the
     * start: see hs_start_fluid(). */
    if (isnan(plan->equilibration))
        plan->equilibration = hs_round_digits(
            100 * (1 + fmin(Z, 15) / 3) * free_time + fmin(4 * slowest, 1000 * free_time), 2);
}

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

bool hs_plan_complete(hs_plan *plan)
{
    plan->side = plan->start ? plan->start->side : hs_plan_side(plan->particles, plan->density);
    if (!hs_edmd_accepts(plan->particles, plan->side))
        return false;
    if (plan->first_run + plan->runs > HS_MAX_RUN_NUMBER)
        return hs_fail("runs are numbered below %d; take another --seed", HS_MAX_RUN_NUMBER);
    plan->crystal = plan->crystal || (!plan->start && plan->density >= crystal_density &&
                                      hs_crystal_fits(plan->particles, plan->side));
    plan->origin = hash_origin(plan);
    choose_times(plan);
    return hs_plan_count_frames(plan);
}

static const char *start_name(const hs_plan *plan)
{
    return plan->start ? "given" : plan->crystal ? "crystal" : "fluid";
}

void hs_plan_warn(const hs_plan *plan)
{
    if (plan->density > HS_FREEZING_DENSITY)
        hs_note("density %g is above freezing (%g): %s", plan->density, HS_FREEZING_DENSITY,
                plan->start      ? "the results may not be those of a fluid"
                : !plan->crystal ? "the fluid is metastable, and may freeze during a run"
                : plan->density < HS_MELTING_DENSITY
                    ? "the crystal that runs start from is metastable, and may melt"
                    : "this is a crystal, to which the formulas for a fluid do not apply");
    size_t count = plan->particles, along = (size_t)lround(cbrt((double)count / 4));
    if (plan->crystal && 4 * along * along * along != count)
        hs_note("%zu spheres do not fill a cubic fcc lattice (%zu do), so the crystal is strained "
                "or has vacancies",
                count, 4 * along * along * along);
}

bool hs_plan_describe(const hs_plan *plan, hs_header *header)
{
    char seed[24];
    snprintf(seed, sizeof seed, "%ld", plan->seed);
    return hs_header_set(header, "units", "hs") && hs_header_set(header, "model", "hard-spheres") &&
           hs_header_set_number(header, "density", plan->density) &&
           hs_header_set(header, "seed", seed) &&
           hs_header_set(header, "start", start_name(plan)) &&
           hs_header_set_number(header, "equilibration", plan->equilibration) &&
           hs_header_set_number(header, "run_time", plan->time) &&
           hs_header_set_number(header, "mean_free_time", plan->mean_free_time) &&
           hs_header_set_number(header, "relaxation_time", plan->relaxation_time);
}

bool hs_plan_start(const hs_plan *plan, int64_t run, hs_edmd_state *state)
{
    uint64_t key = hs_plan_run_key(plan, run);
    if (!hs_edmd_state_init(state, plan->particles, plan->side))
        return false;
    if (plan->start) {
        memcpy(state->origin, plan->start->origin, state->count * sizeof *state->origin);
        return hs_start_velocities(state, key);
    }
    if (plan->crystal)
        return hs_start_crystal(state, key);
    return hs_start_fluid(state, hs_round_digits(nearest_fluid(plan->density).S0, 4), key);
}
