/* The event loop for unit spheres, with cells. */
enum { MIXED = 0 };
#include "edmd/by_cells.h"
#include "edmd/loop.h"

const hs_edmd_loop HS_KERNEL(hs_pure_cells) = {predict_all, run, observe, HS_ROUGH_ERROR};
