/* A table of the state alone, such as CP2K's .ener and .cell, that is named for what it tells of
 * the run that wrote other files. */
#ifndef HS_FLUXES_LEDGER_H
#define HS_FLUXES_LEDGER_H

#include "settle/files.h"
#include "settle/task.h"

/* Gives the task their temperatures and volumes, and any thermostat or barostat that they show. */
bool hs_ledgers_read(hs_task *task, hs_files *ledgers);

#endif
