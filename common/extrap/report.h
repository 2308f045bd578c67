/* The tables of hs-extrap. */
#ifndef HS_EXTRAP_REPORT_H
#define HS_EXTRAP_REPORT_H

#include "extrap/other_route.h"

typedef struct {
    const char *name, *status;
    hs_points points;
    hs_limit limit;
    hs_measure other;
    double z, particles_needed;
} hs_limit_row;

bool hs_limits_report(const hs_limit_row *rows, size_t count, bool compared, hs_result *result);

#endif
