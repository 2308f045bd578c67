/* Kinetic theory of hard spheres, from the compressibility factor Z = p / (n kT). The diameter,
 * the mass and kT are 1. */
#ifndef HS_THEORY_KINETIC_H
#define HS_THEORY_KINETIC_H

#include "theory/blend.h"

typedef struct {
    double eta, zeta, eta_l, kappa;
} hs_transport;

/* Enskog's coefficients. Good to 4% up to n = 0.6; at n = 0.9 the viscosities are a third too
 * low, and kappa is within 10%. */
hs_transport hs_enskog(double density, double Z);

/* The mean time between two collisions of one sphere. Exact, in any phase. */
double hs_mean_free_time(double Z);

/* For planning a run, at any density below close packing: Z of the stable phase. That is the mklm
 * fluid, then the coexistence pressure, then a free-volume crystal, which is good to 2%. */
double hs_estimate_Z(double density);

/* Likewise, D_T from Enskog's kappa: good to 10% in the fluid, and a rough guide beyond it. */
double hs_estimate_thermal_diffusivity(double density);

/* A rough guide to the coefficient of diffusion of the slowest pair of kinds in a fluid. */
double hs_estimate_interdiffusion(const hs_blend *blend, double density);

/* The share of a fluid's diffusion that is owed to the shear waves of the two longest shells of its
 * box, by mode coupling. It is the slowest part of the tail of the velocity's correlation. */
double hs_estimate_wake(double density, double particles);

#endif
