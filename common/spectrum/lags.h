/* From a spectrum back to its correlation, for what needs C(0) or a one-sided transform. */
#ifndef HS_SPECTRUM_LAGS_H
#define HS_SPECTRUM_LAGS_H

#include "result/result.h"

/* Undoes hs_spectra(), window included, for the column `name` and the rows of one q in order of
 * omega. Writes lags[sample * count + i] = C(i dt), with dt = pi / the last omega, for every sample
 * up to `blocks`: NaN where the column is, or lacks replicates. The last lag is lost, and 0, in an
 * odd correlation or under a window that ends at 0. Fails if frequencies were filtered out. */
bool hs_spectrum_lags(const hs_result *spectrum, const char *name, const size_t *rows, size_t count,
                      double *lags);

#endif
