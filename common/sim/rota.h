/* Shares the runs of a plan among threads. The open runs stand in a ring and take turns in its
 * order, and their frames are written in that order. So the output does not depend on the threads.
 */
#ifndef HS_SIM_ROTA_H
#define HS_SIM_ROTA_H

#include "sim/run.h"

typedef struct hs_rota hs_rota;

/* `kept` is NULL, or holds every run of the plan, begun or not. Those are then brought up to date
 * by each hs_rota_run(). All three arguments are borrowed. */
hs_rota *hs_rota_new(const hs_plan *plan, hs_isa isa, hs_sim_run *kept);
void hs_rota_free(hs_rota **rota);

/* Writes frames until all runs are finished, or until `pause`, which one thread at a time asks
 * before each turn, returns true. All that was computed has then been given to the writer. */
bool hs_rota_run(hs_rota *rota, size_t threads, hs_writer *writer, const hs_system *system,
                 bool (*pause)(void *context), void *context);

bool hs_rota_finished(const hs_rota *rota);

#endif
