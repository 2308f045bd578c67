#include "sim/run.h"

#include "base/memory.h"

#include <math.h>

/* A turn ends when it has filled a batch, which stays in cache, or has done this much work. */
enum { BATCH_BYTES = 1 << 19, TURN_EVENTS = 200000 };
/* What a frame counts for beside its arrays. Like those two, it fixes the order of frames. */
enum { FRAME_BYTES = 152 };

static size_t array_bytes(const hs_plan *plan)
{
    return plan->moments_only ? 0
                              : plan->particles * (plan->doubles ? sizeof(double) : sizeof(float));
}

size_t hs_current_count(const hs_plan *plan)
{
    return plan->blend.count > 1 ? plan->blend.count : 0;
}

bool hs_batch_init(hs_batch *batch, const hs_plan *plan)
{
    size_t bytes = 6 * array_bytes(plan);
    *batch = (hs_batch){.capacity = HS_MAX(1, BATCH_BYTES / (bytes + FRAME_BYTES))};
    batch->frames = hs_alloc(batch->capacity, sizeof *batch->frames);
    batch->arrays = hs_alloc_aligned(batch->capacity * bytes, 1);
    batch->currents = hs_alloc(batch->capacity * 3 * hs_current_count(plan), sizeof(double));
    return batch->frames && batch->arrays && batch->currents;
}

void hs_batch_free(hs_batch *batch)
{
    hs_release(&batch->frames);
    hs_release(&batch->arrays);
    hs_release(&batch->currents);
}

static void take_frame(hs_sim_run *run, const hs_plan *plan, hs_batch *batch)
{
    static const hs_moment order[HS_EDMD_MOMENTS] = {HS_G_XX, HS_G_YY, HS_G_ZZ, HS_G_XY, HS_G_YZ,
                                                     HS_G_XZ, HS_G_X,  HS_G_Y,  HS_G_Z};
    size_t bytes = array_bytes(plan);
    char *arrays = batch->arrays + batch->count * 6 * bytes;
    double *currents = batch->currents + batch->count * 3 * hs_current_count(plan);
    hs_frame *frame = &batch->frames[batch->count++];
    *frame = (hs_frame){.run = run->number,
                        .run_id = (int64_t)(hs_plan_run_key(plan, run->number) >> 1),
                        .t = hs_plan_frame_time(plan, run->frames),
                        .precision = plan->doubles ? HS_F64 : HS_F32};
    run->frames++;
    double moments[HS_EDMD_MOMENTS];
    hs_edmd_moments(run->engine, moments);
    for (int k = 0; k < HS_EDMD_MOMENTS; k++)
        frame->moments[order[k]] = moments[k];
    if (hs_current_count(plan) > 0) {
        hs_edmd_kind_moments(run->engine, currents);
        frame->currents = currents;
    }
    if (plan->moments_only)
        return;
    if (plan->doubles)
        hs_edmd_observe(run->engine, (void *)arrays);
    else
        hs_edmd_observe_floats(run->engine, (void *)arrays);
    for (int axis = 0; axis < 3; axis++) {
        frame->position[axis] = arrays + axis * bytes;
        frame->velocity[axis] = arrays + (3 + axis) * bytes;
    }
}

static bool wake(hs_sim_run *run, const hs_plan *plan, hs_isa isa)
{
    if (!run->state.origin && !hs_plan_start(plan, run->number, &run->state))
        return false;
    run->engine = hs_edmd_new(&run->state, isa);
    hs_edmd_state_free(&run->state);
    if (run->engine)
        hs_phase_open(&run->phase, run->engine);
    return run->engine != NULL;
}

bool hs_run_rest(hs_sim_run *run)
{
    if (run->engine && !hs_edmd_save(run->engine, &run->state))
        return false;
    hs_edmd_free(&run->engine);
    return true;
}

/* Puts the clock and the moments back to zero. */
static bool end_equilibration(hs_sim_run *run, const hs_plan *plan, hs_isa isa)
{
    if (!hs_run_rest(run))
        return false;
    hs_edmd_state_begin(&run->state);
    return wake(run, plan, isa);
}

bool hs_run_turn(hs_sim_run *run, const hs_plan *plan, hs_isa isa, hs_batch *batch)
{
    batch->count = 0;
    if (!run->engine && !wake(run, plan, isa))
        return false;
    double rate =
        (double)plan->particles *
        (0.5 / plan->mean_free_time + cbrt(plan->density) / sqrt(hs_blend_mean_mass(&plan->blend)));
    double end = hs_edmd_time(run->engine) + TURN_EVENTS / rate;
    if (run->frames == 0) {
        hs_edmd_advance(run->engine, fmin(end, plan->equilibration));
        if (end < plan->equilibration)
            return true;
        if (plan->equilibration > 0 && !end_equilibration(run, plan, isa))
            return false;
        take_frame(run, plan, batch);
        return true;
    }
    while (run->frames < plan->frames && batch->count < batch->capacity) {
        double due = hs_plan_frame_time(plan, run->frames);
        hs_phase_advance(&run->phase, plan, run->engine, fmin(end, due));
        if (end < due)
            break;
        take_frame(run, plan, batch);
    }
    return true;
}

double hs_run_age(const hs_sim_run *run, const hs_plan *plan)
{
    double clock = run->engine ? hs_edmd_time(run->engine) : hs_edmd_state_time(&run->state);
    return clock + (run->frames > 0 ? plan->equilibration : 0);
}

void hs_run_free(hs_sim_run *run)
{
    hs_edmd_free(&run->engine);
    hs_edmd_state_free(&run->state);
}
