/* The limits at q = 0 of the coefficients of hs-memory. */
#ifndef HS_EXTRAP_ZERO_FREQUENCY_H
#define HS_EXTRAP_ZERO_FREQUENCY_H

#include "extrap/limits.h"

/* Adds the rows eta, eta_l, zeta and kappa. After rows of the poles the first is eta_memory. */
bool hs_add_memory_limits(const hs_limit_study *study, hs_limit_rows *rows);

#endif
