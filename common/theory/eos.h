/* Equations of state of the hard-sphere fluid, p = kT f(n), and the thermodynamics that follow
 * from f. The diameter, the mass and kT are 1, and n is the number density. */
#ifndef HS_THEORY_EOS_H
#define HS_THEORY_EOS_H

#include <stdbool.h>

#define HS_FREEZING_DENSITY 0.938
#define HS_MELTING_DENSITY 1.037
#define HS_COEXISTENCE_PRESSURE 11.55
#define HS_CLOSE_PACKING 1.4142135623730951

/* mklm: Pieprzyk et al. (2019), the most accurate. cs: Carnahan-Starling. py: Percus-Yevick, by
 * the compressibility route. pade and virial: as in Mabillard and Gaspard, arXiv:2305.06287. */
typedef enum { HS_MKLM, HS_CS, HS_PY, HS_PADE, HS_VIRIAL, HS_EOS_MODELS } hs_eos_model;
extern const char *const hs_eos_names[HS_EOS_MODELS + 1]; /* ends with NULL */

enum { HS_PADE_TERMS = 5 };

/* For example `&(hs_eos){.model = HS_MKLM}`. */
typedef struct {
    hs_eos_model model;
    const double *pade; /* a1, a2, a3, c1, c2 for HS_PADE; NULL for the published ones */
} hs_eos;

extern const double hs_pade_published[HS_PADE_TERMS];

/* No model describes a crystal. Above this density, the end of the metastable fluid to which mklm
 * was fitted, everything that takes an hs_eos gives NaN; theory/kinetic.h has estimates there. */
#define HS_EOS_MAX_DENSITY 1.02

/* The density up to which the model's pressure is within 1% of the fluid's. */
double hs_eos_accurate_to(hs_eos_model model);

typedef struct {
    double f, df, d2f; /* p / kT, and its derivatives by n */
} hs_isotherm;

hs_isotherm hs_eos_isotherm(const hs_eos *eos, double density);

/* p(N) - p(infinity), to order 1/N, for a periodic box at zero momentum with kT = 2E/3N. */
double hs_eos_finite_size(const hs_eos *eos, double density, double particles);

typedef struct {
    double p, Z;
    double c_s, c_T;        /* adiabatic and isothermal speeds of sound */
    double c_v, c_p, gamma; /* heat capacities of a particle, and their ratio */
    double chi_T, chi_s;    /* compressibilities */
    double S0;              /* S(q -> 0) */
} hs_thermodynamics;

hs_thermodynamics hs_eos_thermodynamics(const hs_eos *eos, double density);

/* The entropy of a particle, less that of the ideal gas at the same density and energy. */
double hs_eos_excess_entropy(const hs_eos *eos, double density);

/* (3/2) ln e - ln n + the excess, with e = 3/2: the free constant is 0. */
double hs_eos_entropy(const hs_eos *eos, double density);

/* The Percus-Yevick structure factor. */
double hs_percus_yevick(double density, double q);

#endif
