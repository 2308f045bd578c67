/* Linear hydrodynamics of a simple fluid, in any consistent units. */
#ifndef HS_THEORY_HYDRO_H
#define HS_THEORY_HYDRO_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double rho;               /* mass per volume */
    double c_s, c_p, gamma;   /* c_p is per mass */
    double eta, eta_l, kappa; /* shear and longitudinal viscosity, heat conductivity */
} hs_fluid;

/* As q -> 0 the poles are at i D_T q^2, +-c_s q + i Gamma q^2 and i nu q^2. */
typedef struct {
    double c_s, gamma, Gamma, D_T, D_v, nu;
} hs_hydro;

/* A NaN among the properties spoils only the coefficients that depend on it. */
hs_hydro hs_hydro_coefficients(const hs_fluid *fluid);

/* The exact poles at a finite q, as c_s(q), Gamma(q) and D_T(q); the other members are copied.
 * The three are NaN where sound is overdamped. */
hs_hydro hs_hydro_poles(const hs_hydro *hydro, double q);

/* Correlations at one time: F in units of S(q), and the currents in units of kT / m. Then,
 * between modes of unit variance: temperature with itself and with density, and the longitudinal
 * current with density and with temperature, which are odd in time and start upward. */
typedef struct {
    double F, Cl, Ct;
    double heat, heat_density, current_density, current_heat;
} hs_modes;

/* The exact solution at the times 0, dt, ..., (count - 1) dt. */
bool hs_hydro_exact(const hs_hydro *hydro, double q, double dt, size_t count, hs_modes *modes);

/* The small-q form of F, one decay and one damped wave, with Cl = -F'' / q^2. It has no
 * temperature: the members after Ct are 0. */
hs_modes hs_hydro_small_q(const hs_hydro *hydro, double q, double t);

#endif
