#include "sim/phase.h"

#include "base/memory.h"
#include "stream/trajectory.h"
#include "theory/eos.h"

#include <math.h>

/* In this many free flights, the pressure of 32 spheres is known within 2%. */
static const double flights_a_window = 400;
/* Below the first density nothing freezes, and above the second nothing melts. */
static const double lowest_freezing = 0.75, highest_melting = 1.15;

/* The phase that later stages take the run to be in. */
static bool meant_as_crystal(const hs_plan *plan)
{
    double density = hs_plan_reduced_density(plan);
    if (!hs_blend_is_pure(&plan->blend))
        return plan->crystal;
    return density > (plan->crystal ? HS_FREEZING_DENSITY : HS_MELTING_DENSITY);
}

static bool in_other_phase(const hs_plan *plan, double Z)
{
    double share = Z / hs_blend_Z(&plan->blend, plan->density);
    if (meant_as_crystal(plan))
        return hs_plan_reduced_density(plan) < highest_melting && share > 0.85;
    return share < 0.95 - 2.5 / (double)plan->particles; /* a small box's pressure varies more */
}

void hs_phase_open(hs_phase_watch *watch, const hs_edmd *engine)
{
    double moments[HS_EDMD_MOMENTS];
    hs_edmd_moments(engine, moments);
    watch->start = hs_edmd_time(engine);
    watch->virial = moments[0] + moments[1] + moments[2];
}

void hs_phase_advance(hs_phase_watch *watch, const hs_plan *plan, hs_edmd *engine, double time)
{
    double window = flights_a_window * plan->heavy_flight;
    while (watch->start + window <= time && watch->changed == 0 &&
           (meant_as_crystal(plan) || hs_plan_reduced_density(plan) > lowest_freezing)) {
        double before = watch->virial;
        hs_edmd_advance(engine, watch->start + window);
        hs_phase_open(watch, engine);
        if (in_other_phase(plan, (watch->virial - before) / (3 * (double)plan->particles * window)))
            watch->changed = watch->start;
    }
    hs_edmd_advance(engine, time);
}

bool hs_phase_report(const hs_phase_watch *watch, const hs_plan *plan, int64_t run,
                     hs_writer *writer)
{
    HS_AUTO char *advice = hs_format(
        meant_as_crystal(plan)
            ? "by t = %.4g, run %lld had the pressure of a fluid, so the crystal melted; take a "
              "higher density, and a number of spheres that fills the lattice"
            : "by t = %.4g, run %lld had a pressure well below the fluid's, so it froze, at least "
              "in part; take more spheres, or a lower density",
        watch->changed, (long long)run);
    if (!advice)
        return false;
    hs_note("phase-change: %s", advice);
    return hs_trajectory_doubt(writer, "phase-change", "all", advice);
}
