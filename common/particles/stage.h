/* Puts together the frame that is written, from the motion of the atoms and the cast. */
#ifndef HS_PARTICLES_STAGE_H
#define HS_PARTICLES_STAGE_H

#include "particles/cast.h"
#include "particles/motion.h"

typedef struct {
    const hs_cast *cast;
    const hs_motion *motion;
    bool has_energy;
    hs_phase out, placed; /* of the particles; the second has only where they are in the box */
    double *whole[3];     /* of the atoms: where they are if their molecules are not broken */
    double *offset[3];    /* of the particles: from the mean of their atoms' paths to their own */
    double currents[3 * HS_MAX_CURRENTS], box[9];
} hs_stage;

/* Fills a zeroed stage. It borrows both. */
bool hs_stage_init(hs_stage *stage, const hs_cast *cast, const hs_motion *motion, bool has_energy);
void hs_stage_free(hs_stage *stage);

/* After the motion has taken `phase`. The frame's arrays last until the next call. */
void hs_stage_frame(hs_stage *stage, const hs_phase *phase, bool starts_run, hs_frame *frame);

#endif
