/* Carries out a plan, and writes its trajectory. */
#ifndef HS_SIM_SIMULATE_H
#define HS_SIM_SIMULATE_H

#include "sim/plan.h"
#include "stream/writer.h"

typedef struct {
    const hs_output *output;
    const char *command;    /* for the header */
    long threads;           /* 0: one for each processor that this process may use */
    const char *checkpoint; /* a file to resume from, if it exists, and to save to; or NULL */
    double checkpoint_seconds;
} hs_execution;

/* On SIGINT or SIGTERM it ends the stream as stopped early, saves, and succeeds. */
bool hs_simulate(const hs_plan *plan, const hs_execution *execution);

#endif
