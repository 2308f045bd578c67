/* Equations of state of hard spheres, p = kT f(n), and the thermodynamics that follow from f.
 * kT is 1, and so are the diameter and the mass unless a blend is given. n is the number density.
 */
#ifndef HS_THEORY_EOS_H
#define HS_THEORY_EOS_H

#include "theory/blend.h"

#define HS_FREEZING_DENSITY 0.938
#define HS_MELTING_DENSITY 1.037
#define HS_COEXISTENCE_PRESSURE 11.55
#define HS_CLOSE_PACKING 1.4142135623730951

/* mklm: Pieprzyk et al. (2019), the most accurate. cs: Carnahan-Starling. py: Percus-Yevick, by
 * the compressibility route. pade and virial: as in Mabillard and Gaspard, arXiv:2305.06287.
 * speedy: Speedy's, for the fcc crystal. */
typedef enum { HS_MKLM, HS_CS, HS_PY, HS_PADE, HS_VIRIAL, HS_SPEEDY, HS_EOS_MODELS } hs_eos_model;
extern const char *const hs_eos_names[HS_EOS_MODELS + 1]; /* ends with NULL */

enum { HS_PADE_TERMS = 5 };

/* For example `&(hs_eos){.model = HS_MKLM}`. */
typedef struct {
    hs_eos_model model;
    const double *pade;    /* a1, a2, a3, c1, c2 for HS_PADE; NULL for the published ones */
    const hs_blend *blend; /* for HS_CS, which is then Boublik's and Mansoori's; or NULL */
} hs_eos;

extern const double hs_pade_published[HS_PADE_TERMS];

/* A fluid's model ends with the metastable fluid to which mklm was fitted, that of a blend at a
 * packing fraction where it is a glass, and the crystal's starts where one can last. Outside its
 * range, everything that takes an hs_eos gives NaN; theory/kinetic.h has estimates for all n. */
#define HS_EOS_MAX_DENSITY 1.02
#define HS_EOS_MAX_PACKING 0.6
#define HS_EOS_MIN_CRYSTAL 0.96
bool hs_eos_covers(const hs_eos *eos, double density);

/* The density up to which the model's pressure is within 1%. */
double hs_eos_accurate_to(hs_eos_model model);

typedef struct {
    double f, df, d2f; /* p / kT, and its derivatives by n */
} hs_isotherm;

hs_isotherm hs_eos_isotherm(const hs_eos *eos, double density);

/* p(N) - p(infinity), to order 1/N, for a periodic box at zero momentum with kT = 2E/3N.
 * In the crystal the terms cancel, and it is 0. */
double hs_eos_finite_size(const hs_eos *eos, double density, double particles);

typedef struct {
    double p, Z;
    double c_s, c_T;        /* adiabatic and isothermal speeds of sound */
    double c_v, c_p, gamma; /* heat capacities of a particle, and their ratio */
    double chi_T, chi_s;    /* compressibilities */
    double S0;              /* n kT chi_T: in a pure fluid, S(q -> 0) */
} hs_thermodynamics;

hs_thermodynamics hs_eos_thermodynamics(const hs_eos *eos, double density);

/* The entropy of a particle, less that of the ideal gas at the same density and energy. */
double hs_eos_excess_entropy(const hs_eos *eos, double density);

/* (3/2) ln e - ln n + the excess, with e = 3/2: the free constant is 0. A blend adds the entropy
 * of mixing. */
double hs_eos_entropy(const hs_eos *eos, double density);

/* For a blend of two: x_1 x_2 / S_cc(0), which turns the Maxwell-Stefan coefficient into Fick's. */
double hs_eos_thermodynamic_factor(const hs_eos *eos, double density);

/* The Percus-Yevick structure factor. */
double hs_percus_yevick(double density, double q);

#endif
