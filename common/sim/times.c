#include "sim/times.h"

#include "base/memory.h"
#include "io/number.h"
#include "theory/eos.h"
#include "theory/kinetic.h"

#include <math.h>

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

typedef struct {
    double Z, free_time, sound_speed;
    double slowest;      /* the relaxation time of the longest wave */
    double heavy_flight; /* see hs_plan */
    double mixing;       /* the time in which the kinds diffuse through each other by a diameter */
} scales;

static scales pure_scales(double density, double q)
{
    double Z = hs_estimate_Z(density), free_time = hs_mean_free_time(Z);
    return (scales){Z, free_time, sound_speed(density), relaxation_time(density, q), free_time, 0};
}

/* Those of equal spheres of the mean volume and mass, and then interdiffusion, which a crystal
 * lacks. Unequal spheres are taken to stay fluid. */
static scales mixed_scales(const hs_plan *plan, double q)
{
    const hs_blend *blend = &plan->blend;
    hs_extremes range = hs_blend_extremes(blend);
    double volume = hs_blend_moment(blend, 3), size = cbrt(volume);
    double density = plan->density * volume, slowness = sqrt(hs_blend_mean_mass(blend));
    bool fluid = range.smallest < range.largest && !plan->crystal;
    scales s = pure_scales(fluid ? fmin(density, HS_FREEZING_DENSITY) : density, q * size);
    s.heavy_flight *= size * sqrt(range.heaviest);
    s.sound_speed /= slowness;
    s.slowest *= size * slowness;
    s.free_time = 1 / hs_blend_collision_rate(blend, plan->density);
    if (plan->crystal) {
        s.free_time *= (hs_blend_Z(blend, plan->density) - 1) / (s.Z - 1);
    } else if (blend->count > 1) {
        double D = hs_estimate_interdiffusion(blend, plan->density);
        s.slowest = fmax(s.slowest, 1 / (D * q * q));
        s.mixing = range.largest * range.largest / D;
    }
    return s;
}

void hs_plan_choose_times(hs_plan *plan)
{
    double count = (double)plan->particles, q = 2 * M_PI / plan->side;
    scales s =
        hs_blend_is_pure(&plan->blend) ? pure_scales(plan->density, q) : mixed_scales(plan, q);
    plan->mean_free_time = hs_round_digits(s.free_time, 4);
    plan->heavy_flight = hs_round_digits(s.heavy_flight, 4);
    plan->relaxation_time = hs_round_digits(s.slowest, 3);

    /* Frames resolve the sound peak of the tenth shell, and the rise of the Helfand slopes. */
    double nyquist = 2.2 * s.sound_speed * q * sqrt(11);
    double dt = round_step(fmin(M_PI / nyquist, 2.5 * s.free_time));
    if (isnan(plan->time)) {
        /* In a small or rarefied box the cost lies in the frames, not in the collisions. */
        double affordable =
            fmin(collisions_a_run * 2 * s.free_time / count, dt * fmin(2e5, 1e8 / count));
        plan->time =
            hs_round_digits(fmax(affordable, fmax(40 * s.slowest, 500 * s.heavy_flight)), 2);
    }
    if (isnan(plan->dt))
        plan->dt = plan->time > 0 ? fmin(dt, plan->time) : dt;

    /* First the neighbourhoods, then the long waves. Those too slow to wait for are right from the
     * start: see hs_start_fluid(). */
    double near = 100 * (1 + fmin(s.Z, 15) / 3) * s.heavy_flight + s.mixing;
    if (isnan(plan->equilibration))
        plan->equilibration = hs_round_digits(near + fmin(4 * s.slowest, 1000 * s.heavy_flight), 2);
}
