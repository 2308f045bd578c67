/* What a simulation is to do, and the choices that follow from its state point. */
#ifndef HS_SIM_PLAN_H
#define HS_SIM_PLAN_H

#include "edmd/edmd.h"
#include "stream/header.h"

#define HS_MAX_RUN_NUMBER 1000000000
#define HS_MAX_TIME 1e12
#define HS_MIN_DT 1e-9

typedef struct {
    /* From the caller. A NaN among the three times is left to hs_plan_complete(). */
    long particles, seed, first_run, runs;
    double density, equilibration, time, dt;
    double packing; /* sets the density, unless it is 0 */
    hs_blend blend; /* zeroed for unit spheres */
    bool crystal, moments_only, doubles;
    const hs_edmd_state *start; /* the positions that every run starts from, or NULL */

    /* From hs_plan_complete(). */
    double side, mean_free_time;
    double heavy_flight;    /* the mean free time if all spheres had the greatest mass */
    double relaxation_time; /* of the slowest mode of the box */
    int64_t frames;         /* of a run, the one at t = 0 included */
    uint64_t origin;        /* a hash of all that fixes the starting states but the run's number */
} hs_plan;

/* Checks the plan and fills in the rest. No choice depends on which runs are asked for, or on what
 * is written of them. */
bool hs_plan_complete(hs_plan *plan);

/* Three of its steps: whole numbers of each kind, with the density that a packing then means; the
 * side of the box; and the check of the times, which sets `frames`. */
bool hs_plan_settle_state(hs_plan *plan);
double hs_plan_side(size_t particles, double density);
bool hs_plan_count_frames(hs_plan *plan);

/* The density of unit spheres that are packed as these are. */
double hs_plan_reduced_density(const hs_plan *plan);

double hs_plan_frame_time(const hs_plan *plan, int64_t frame);

/* Notes what a user should know before trusting the results. */
void hs_plan_warn(const hs_plan *plan);

/* The keys that describe the plan in a trajectory. */
bool hs_plan_describe(const hs_plan *plan, hs_header *header);

/* Names a run among all runs anywhere, and seeds it. */
uint64_t hs_plan_run_key(const hs_plan *plan, int64_t run);

/* Initializes the state with which a run begins its equilibration. */
bool hs_plan_start(const hs_plan *plan, int64_t run, hs_edmd_state *state);

#endif
