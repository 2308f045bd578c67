/* The limit of a spectrum at zero frequency, from all the models of integral/models.h, each by its
 * probability. The value leans on the precise models, so that it does not follow a tail that is
 * mere chance. The error is its mean distance from them all, so that such a tail widens it. */
#ifndef HS_INTEGRAL_POSTERIOR_H
#define HS_INTEGRAL_POSTERIOR_H

#include "integral/power.h"

/* A zeroed one is empty. */
typedef struct {
    double limit, error; /* of the logarithm; NaN if no model has enough bins */
    double tail;         /* the probability of one */
    size_t fitted;       /* how many bins are more likely under the cut-off than over it */
    double *curve;       /* the logarithm of the fit, at each of those bins */
    double *influence;   /* how the limit moves with the logarithm of each bin's power */
} hs_posterior;

bool hs_posterior_find(hs_posterior *posterior, const hs_power *power,
                       const hs_integrand *integrand);
void hs_posterior_free(hs_posterior *posterior);

#endif
