/* From F, Cl and Ct to S, Jl and Jt: the integral over all t of C(t) exp(-i omega t), by the
 * trapezoid rule, at omega = k pi / T up to pi / dt, where T is the last lag. */
#ifndef HS_SPECTRUM_SPECTRUM_H
#define HS_SPECTRUM_SPECTRUM_H

#include "result/result.h"
#include "spectrum/window.h"

typedef enum { HS_DENSITY, HS_LONGITUDINAL, HS_TRANSVERSE, HS_SPECTRA } hs_spectrum;

extern const char *const hs_correlation_names[HS_SPECTRA], *const hs_spectrum_names[HS_SPECTRA];

/* Whether the spectrum of this name is the sine transform of a correlation that is odd in time. */
bool hs_spectrum_is_odd(const char *name);

/* Makes a result of kind "spectrum": q omega S Jl Jt, and their errors. Spectra of the further
 * correlations of hs-corr follow, named with S for F and J for C. The annex "grid" gives dt
 * and max_lag at each q, and the header the `window`. A spectrum whose correlation is absent, or
 * NaN throughout, is NaN. */
bool hs_spectra(const hs_result *correlation, hs_window window, hs_result *spectrum);

#endif
