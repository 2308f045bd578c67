/* Chooses the band, the weights and the degree of the fit to S(q, omega). */
#ifndef HS_POLES_DEGREE_H
#define HS_POLES_DEGREE_H

#include "poles/estimate.h"

/* The band, in units of the modulus of the furthest pole. */
#define HS_BAND 2.0

/* Gives the fit, and the noise at every point of the line, up to a factor. If the model has a
 * decay, the first is the heat pole. */
bool hs_choose_model(const hs_line *line, hs_fitted *fitted, double *sigmas);

#endif
