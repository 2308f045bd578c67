/* The Fourier modes of one frame: the density, sum of exp(i q . r), and the current, sum of
 * (m / mean m) v exp(i q . r). They are summed in single precision, good to about 1e-6. */
#ifndef HS_CORR_MODES_H
#define HS_CORR_MODES_H

#include "corr/shells.h"

typedef struct hs_mode_sums hs_mode_sums;

/* The arguments are borrowed. */
hs_mode_sums *hs_mode_sums_new(const hs_shells *shells, const hs_cell *cell,
                               const hs_system *system);
void hs_mode_sums_free(hs_mode_sums **sums);

/* Complex numbers, which last until the next call. For each shell in turn: the density of each of
 * its waves; and, if the frame has velocities, the current along each wave, and then the two
 * across each. */
const float *hs_mode_sums_of(hs_mode_sums *sums, const hs_frame *frame);

#endif
