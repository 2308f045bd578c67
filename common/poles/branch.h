/* The three branches of a crystal at one wave vector. */
#ifndef HS_POLES_BRANCH_H
#define HS_POLES_BRANCH_H

#include "poles/estimate.h"

typedef enum { HS_L, HS_T1, HS_T2, HS_POLARIZATIONS } hs_polarization;

/* A branch's amplitude goes as exp(-width t) cos(frequency t). Moduli and viscosities are over the
 * mass density. The last two parts belong to the longitudinal branch alone. */
typedef enum {
    HS_FREQUENCY,
    HS_WIDTH,
    HS_LIFETIME, /* of the energy: 1 / (2 width) */
    HS_MODULUS,  /* adiabatic */
    HS_VISCOSITY,
    HS_ISOTHERMAL, /* the modulus */
    HS_CONDUCTION, /* kappa over the heat capacity of a volume at fixed strain */
    HS_BRANCH_PARTS
} hs_branch_part;

enum { HS_BRANCH_LINES = 1 + HS_POLARIZATIONS };

/* Zeroed, it is empty. */
typedef struct {
    hs_line lines[HS_BRANCH_LINES]; /* S, and then the current of each polarization */
    hs_fitted fits[HS_BRANCH_LINES];
    hs_estimate parts[HS_POLARIZATIONS][HS_BRANCH_PARTS];
    unsigned statuses; /* a bit for each hs_pole_status */
    double *replicates;
} hs_branches;

/* Fills in the rest, from the lines. */
bool hs_fit_branches(hs_branches *branches, const hs_result *spectrum, double q);
void hs_branches_free(hs_branches *branches);

#endif
