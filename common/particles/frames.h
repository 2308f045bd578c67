/* From the frames of any format to a trajectory, with the fluxes of the same run if there are any.
 */
#ifndef HS_PARTICLES_FRAMES_H
#define HS_PARTICLES_FRAMES_H

#include "fluxes/fluxes.h"
#include "fluxes/ledger.h"

/* Writes all but the end record. `fluxes` have been read, or are NULL. */
bool hs_import_frames(hs_task *task, hs_files *files, hs_fluxes *fluxes, hs_ledgers *ledgers);

#endif
