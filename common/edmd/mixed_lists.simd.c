/* The event loop for spheres of several kinds, with lists. */
enum { MIXED = 1 };
#include "edmd/by_lists.h"
#include "edmd/loop.h"

const hs_edmd_loop HS_KERNEL(hs_mixed_lists) = {predict_all, run, observe, HS_ROUGH_ERROR};
