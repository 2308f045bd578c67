/* The Fourier modes of one frame: the density, sum of exp(i q . r); the current, sum of
 * (m / mean m) v exp(i q . r); and the density of any other load that the particles carry, such as
 * their energy. They are summed in single precision, good to about 1e-6. */
#ifndef HS_CORR_MODES_H
#define HS_CORR_MODES_H

#include "corr/shells.h"

typedef struct hs_mode_sums hs_mode_sums;

/* The arguments are borrowed. */
hs_mode_sums *hs_mode_sums_new(const hs_shells *shells, const hs_cell *cell,
                               const hs_system *system, size_t loads);
void hs_mode_sums_free(hs_mode_sums **sums);

/* What each particle carries of a load: zero, until the caller writes it. */
float *hs_mode_sums_load(hs_mode_sums *sums, size_t load);

/* Complex numbers [shell][field][wave], which last until the next call. The fields are the density;
 * if the frame has velocities, the current along the wave and the two across it; and the loads. */
const float *hs_mode_sums_of(hs_mode_sums *sums, const hs_frame *frame);

#endif
