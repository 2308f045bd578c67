/* Notices a box that freezes or melts. At one density the pressure of the crystal is a quarter
 * below that of the fluid, so a run's pressure is compared with the fluid's, window by window. */
#ifndef HS_SIM_PHASE_H
#define HS_SIM_PHASE_H

#include "sim/plan.h"
#include "stream/writer.h"

typedef struct {
    double start, virial; /* the time at which the window opened, and G_xx + G_yy + G_zz then */
    double changed;       /* the end of the first window in the other phase, or 0 */
} hs_phase_watch;

/* Opens a window at the engine's present time. */
void hs_phase_open(hs_phase_watch *watch, const hs_edmd *engine);

/* As hs_edmd_advance(), and judges each window that ends on the way. */
void hs_phase_advance(hs_phase_watch *watch, const hs_plan *plan, hs_edmd *engine, double time);

/* Notes a change, and writes it into the trajectory as a doubt. */
bool hs_phase_report(const hs_phase_watch *watch, const hs_plan *plan, int64_t run,
                     hs_writer *writer);

#endif
