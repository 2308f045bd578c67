/* The event loop for spheres of several kinds, with cells. */
enum { MIXED = 1 };
#include "edmd/by_cells.h"
#include "edmd/loop.h"

const hs_edmd_loop HS_KERNEL(hs_mixed_cells) = {predict_all, run, observe, HS_ROUGH_ERROR};
