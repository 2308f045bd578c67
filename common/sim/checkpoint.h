/* The checkpoint: a stream that holds a plan and the state of each run begun. See hs-checkpoint(5).
 */
#ifndef HS_SIM_CHECKPOINT_H
#define HS_SIM_CHECKPOINT_H

#include "sim/run.h"

/* A checkpoint keeps every run in memory, the finished ones too, so that they can be extended. */
enum { HS_MAX_KEPT_RUNS = 1000000 };

/* A zeroed one is empty. */
typedef struct {
    hs_header header;
    hs_sim_run *runs; /* in the order of their numbers */
    size_t count, capacity;
} hs_checkpoint;

void hs_checkpoint_free(hs_checkpoint *checkpoint);

/* Reads the reader's next stream, which must be its last. What this accepts is safe to run. */
bool hs_checkpoint_read(hs_reader *reader, hs_checkpoint *checkpoint);

/* Makes it a checkpoint of this plan, with an entry for every run. Fails unless it is empty, or
 * comes from the same plan, or from one with fewer or shorter runs. */
bool hs_checkpoint_adopt(hs_checkpoint *checkpoint, const hs_plan *plan);

bool hs_checkpoint_write(const hs_checkpoint *checkpoint, const hs_output *output);

#endif
