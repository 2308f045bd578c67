/* What the poles at the smallest q say about whether hydrodynamics holds there. */
#ifndef HS_EXTRAP_REGIME_H
#define HS_EXTRAP_REGIME_H

#include "extrap/average.h"
#include "theory/hydro.h"

typedef enum {
    HS_LIMIT_C_S,
    HS_LIMIT_GAMMA,
    HS_LIMIT_D_T,
    HS_LIMIT_NU,
    HS_LIMIT_ETA,
    HS_LIMIT_S0,
    HS_LIMIT_ETA_L,
    HS_LIMIT_ZETA,
    HS_LIMIT_KAPPA,
    HS_LIMITS
} hs_quantity;

/* NaN where unknown. */
typedef struct {
    double first[HS_LIMITS]; /* each quantity at its smallest q */
    double tau;              /* the longest relaxation time of the stress that the data prove */
    double kT_over_rho, steepest;
    hs_fluid spheres; /* by Enskog and the equation of state, if the fluid is of hard spheres */
} hs_regime;

extern const char *const hs_quantity_columns[HS_LIMITS];

/* Whether the header describes equal hard spheres, in their own units. */
bool hs_header_is_hard_spheres(const hs_header *header);

/* Their properties, or NaN for another fluid and for data that come from a theory. */
hs_fluid hs_regime_spheres(const hs_header *header);

void hs_regime_init(hs_regime *regime, const hs_boxes *boxes);

hs_prior hs_regime_prior(const hs_regime *regime, hs_quantity quantity);

typedef struct {
    double q_needed; /* 0 if the smallest q is hydrodynamic */
    double doubt;    /* what to add to the error, in squares */
    const char *reason;
    bool foregone; /* theory alone finds the box too small, however long the run */
} hs_verdict;

hs_verdict hs_regime_judge(const hs_regime *regime, hs_quantity quantity, const hs_point *first,
                           const hs_limit *limit);

#endif
