/* One run of a plan. It advances by turns: stretches of a few milliseconds, whose ends depend on
 * the plan alone. */
#ifndef HS_SIM_RUN_H
#define HS_SIM_RUN_H

#include "sim/phase.h"
#include "stream/trajectory.h"

typedef struct {
    int64_t number;
    int64_t frames;      /* made so far; while there are none, the run is equilibrating */
    int64_t ticket;      /* runs take their next turns in the order of these */
    hs_edmd *engine;     /* NULL until the first turn, and while the run rests */
    hs_edmd_state state; /* of a resting run; else empty */
    hs_phase_watch phase;
} hs_sim_run;

/* The frames of one turn. */
typedef struct {
    hs_frame *frames;
    char *arrays;
    double *currents;
    size_t count, capacity;
} hs_batch;

/* How many named currents a frame has: one for each species, if there are several. */
size_t hs_current_count(const hs_plan *plan);

bool hs_batch_init(hs_batch *batch, const hs_plan *plan);
void hs_batch_free(hs_batch *batch);

/* Starts or wakes the run if need be, and advances it by one turn. */
bool hs_run_turn(hs_sim_run *run, const hs_plan *plan, hs_isa isa, hs_batch *batch);

/* The time that the run has behind it, equilibration included. */
double hs_run_age(const hs_sim_run *run, const hs_plan *plan);

/* Trades the engine for its state, which takes less room. */
bool hs_run_rest(hs_sim_run *run);

void hs_run_free(hs_sim_run *run);

#endif
