/* Tables of the state, such as CP2K's .ener and .cell, that are named for what they tell of the run
 * that wrote other files. */
#ifndef HS_FLUXES_LEDGER_H
#define HS_FLUXES_LEDGER_H

#include "fluxes/rows.h"

/* Zeroed, there are none. */
typedef struct {
    hs_rows *tables;
    size_t count;
} hs_ledgers;

void hs_ledgers_free(hs_ledgers *ledgers);

/* Whether, by its heading, a table has some of the state and none of the fluxes that are wanted. */
bool hs_is_ledger(hs_file *file, const hs_import_options *options);

bool hs_ledgers_read(hs_ledgers *ledgers, hs_task *task, hs_files *files);

/* Once the units are settled: gives the task their times, temperatures and volumes, and any
 * thermostat or barostat that they show. */
bool hs_ledgers_hear(hs_ledgers *ledgers, hs_task *task, double atoms /* or 0 */);

#endif
