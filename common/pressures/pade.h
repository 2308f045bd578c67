/* The Pade approximant of theory/eos.h, fitted to measured pressures, with the errors of all that
 * follows from it. */
#ifndef HS_PRESSURES_PADE_H
#define HS_PRESSURES_PADE_H

#include "pressures/pressures.h"
#include "theory/eos.h"

enum { HS_FEWEST_DENSITIES = 3 };

typedef struct {
    size_t terms; /* those fitted: one a density, up to all five. 0: too few densities, no fit */
    double best[HS_PADE_TERMS];
    double chi2, freedom; /* about what the form can follow; chi2 is NaN without errors */
    bool poor;            /* the pressures scatter by more than their errors */
    double lowest, highest;

    /* The fit with each pressure in turn moved by its error; `moves` is 0 without errors. */
    size_t moves;
    double moved[HS_MAX_PRESSURES][HS_PADE_TERMS];
    /* The same fit to the mklm pressures: its miss is the error of the form. */
    double twin[HS_PADE_TERMS];
} hs_pade_fit;

/* Pressures above HS_EOS_MAX_DENSITY are left out. */
bool hs_pade_fit_pressures(const hs_pressures *pressures, hs_pade_fit *fit);

#endif
