/* The fit of a spectrum that has one line: a decay, or a damped wave. Points are weighed by their
 * noise, down to a floor, so that the line counts and its far wings do not. */
#ifndef HS_POLES_PEAK_H
#define HS_POLES_PEAK_H

#include "poles/estimate.h"

/* Zeroed, it is empty. */
typedef struct {
    hs_fitted fitted;
    hs_model *samples;                               /* as from hs_fit_samples() */
    double covariance[HS_MOST_RATES][HS_MOST_RATES]; /* as from hs_fit_expected() */
} hs_peak;

/* `form` says whether it is a decay or a wave. */
bool hs_fit_peak(const hs_line *line, hs_model form, hs_peak *peak);
void hs_peak_free(hs_peak *peak);

void hs_peak_estimate(hs_peak *peak, const hs_line *line, double (*part)(const hs_model *),
                      hs_estimate *estimate);

/* ok, aliased, no-fit or unresolved. */
hs_pole_status hs_peak_status(const hs_peak *peak, const hs_line *line);

#endif
