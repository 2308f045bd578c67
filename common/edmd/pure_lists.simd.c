/* The event loop for unit spheres, with lists. */
enum { MIXED = 0 };
#include "edmd/by_lists.h"
#include "edmd/loop.h"

const hs_edmd_loop HS_KERNEL(hs_pure_lists) = {predict_all, run, observe, HS_ROUGH_ERROR};
