/* What the poles at the smallest q say about whether hydrodynamics holds there. */
#ifndef HS_EXTRAP_REGIME_H
#define HS_EXTRAP_REGIME_H

#include "extrap/average.h"

typedef enum {
    HS_LIMIT_C_S,
    HS_LIMIT_GAMMA,
    HS_LIMIT_D_T,
    HS_LIMIT_NU,
    HS_LIMIT_ETA,
    HS_LIMIT_S0,
    HS_LIMITS
} hs_quantity;

/* NaN where unknown. */
typedef struct {
    double first[HS_LIMITS]; /* each quantity at its smallest q */
    double tau;              /* the longest relaxation time of the stress that the data prove */
    double kT_over_rho, steepest;
} hs_regime;

extern const char *const hs_quantity_columns[HS_LIMITS];

void hs_regime_init(hs_regime *regime, const hs_boxes *boxes);

hs_prior hs_regime_prior(const hs_regime *regime, hs_quantity quantity);

typedef struct {
    double q_needed; /* 0 if the smallest q is hydrodynamic */
    double doubt;    /* what to add to the error, in squares */
    const char *reason;
} hs_verdict;

hs_verdict hs_regime_judge(const hs_regime *regime, hs_quantity quantity, const hs_point *first,
                           const hs_limit *limit);

#endif
