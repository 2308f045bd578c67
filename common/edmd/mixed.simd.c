/* The event loop for spheres of several kinds. */
enum { MIXED = 1 };
#include "edmd/loop.h"

const hs_edmd_loop HS_KERNEL(hs_edmd_mixed) = {predict_all, run, observe};
