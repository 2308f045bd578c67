/* The estimator of Mabillard and Gaspard (arXiv:2305.06287): poles averaged over rational fits of
 * many degrees. Its error, that of the mean over the degrees, leaves the noise of the data out. */
#ifndef HS_POLES_SCAN_H
#define HS_POLES_SCAN_H

#include "poles/estimate.h"

/* Replaces the poles of the usual fits, which serve to tell which pole of a rational fit is which.
 */
bool hs_scan_degrees(const hs_line lines[HS_SPECTRA], hs_poles *poles);

#endif
