/* The spectrum of one flux, from the annex "bands": a sum of currents, less what follows others. */
#ifndef HS_INTEGRAL_POWER_H
#define HS_INTEGRAL_POWER_H

#include "integral/integral.h"

/* One band, or some neighbours that have too few modes alone. Its power, times `modes` over the
 * true spectrum, has the chi-square law with `modes` degrees of freedom. */
typedef struct {
    double frequency; /* in cycles a point */
    double modes;     /* less one for each current that was projected out */
    double power;
    double *shifts; /* the relative change of the power on leaving out each block */
} hs_bin;

/* The logarithm of a bin's power, less its bias; and the variance of that. */
double hs_bin_level(const hs_bin *bin);
double hs_bin_variance(const hs_bin *bin);

/* A zeroed one is empty. */
typedef struct {
    hs_bin *bins; /* by rising frequency; none has a power of zero */
    size_t count, rank;
    bool still;    /* there are modes, but they have no power */
    double dt;     /* between points */
    double points; /* of all runs */
    double lowest; /* frequency of any mode: half a cycle in the longest run */
    double *memory;
} hs_power;

bool hs_power_read(hs_power *power, const hs_table *annex, const hs_integrand *integrand);
void hs_power_free(hs_power *power);

#endif
