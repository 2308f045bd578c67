/* The event loop for spheres whose diameter and mass are 1. */
enum { MIXED = 0 };
#include "edmd/loop.h"

const hs_edmd_loop HS_KERNEL(hs_edmd_pure) = {predict_all, run, observe};
