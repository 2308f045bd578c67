#include "theory/hydro.h"

#include "base/error.h"

#include <complex.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <string.h>

hs_hydro hs_hydro_coefficients(const hs_fluid *fluid)
{
    hs_hydro h = {.c_s = fluid->c_s,
                  .gamma = fluid->gamma,
                  .D_T = fluid->kappa / (fluid->rho * fluid->c_p),
                  .D_v = fluid->eta_l / fluid->rho,
                  .nu = fluid->eta / fluid->rho};
    h.Gamma = (h.D_v + (h.gamma - 1) * h.D_T) / 2;
    return h;
}

hs_hydro hs_hydro_poles(const hs_hydro *hydro, double q)
{
    /* The roots z of the dispersion relation, in units of c_s q. */
    double heat = hydro->D_T * q / hydro->c_s, viscous = hydro->D_v * q / hydro->c_s;
    double a = hydro->gamma * heat + viscous, b = 1 + hydro->gamma * heat * viscous;
    double z, second, third;
    hs_hydro poles = *hydro;
    poles.c_s = poles.Gamma = poles.D_T = NAN;
    if (gsl_poly_solve_cubic(a, b, heat, &z, &second, &third) != 1)
        return poles;
    double damping = (a + z) / 2;
    poles.c_s = hydro->c_s * sqrt(b + 2 * damping * z - damping * damping);
    poles.Gamma = damping * hydro->c_s / q;
    poles.D_T = -z * hydro->c_s / q;
    return poles;
}

/* Density, velocity and temperature, each scaled to unit variance, evolve by one real matrix. Its
 * exponential needs no care where two poles meet, as a sum over residues would. */
bool hs_hydro_exact(const hs_hydro *hydro, double q, double dt, size_t count, hs_modes *modes)
{
    double isothermal = hydro->c_s * q * dt / sqrt(hydro->gamma);
    double thermal = isothermal * sqrt(hydro->gamma - 1);
    double viscous = hydro->D_v * q * q * dt, heat = hydro->gamma * hydro->D_T * q * q * dt;
    double rates[9] = {0, -isothermal, 0, isothermal, -viscous, thermal, 0, -thermal, -heat};
    if (!(isothermal + thermal + viscous + heat < 1e9))
        return hs_fail("at q = %g the rates times dt = %g are out of range; check the units", q,
                       dt);

    double step[9], now[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, next[9];
    gsl_matrix_view generator = gsl_matrix_view_array(rates, 3, 3);
    gsl_matrix_view propagator = gsl_matrix_view_array(step, 3, 3);
    if (gsl_linalg_exponential_ss(&generator.matrix, &propagator.matrix, GSL_PREC_DOUBLE))
        return hs_fail("cannot solve the hydrodynamic equations at q = %g", q);
    for (size_t k = 0; k < count; k++) {
        modes[k] =
            (hs_modes){now[0], now[4], exp(-hydro->nu * q * q * dt * (double)k), now[8], now[6],
                       now[3], now[5]};
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, 3, 3, 3, 1, step, 3, now, 3, 0, next,
                    3);
        memcpy(now, next, sizeof now);
    }
    return true;
}

hs_modes hs_hydro_small_q(const hs_hydro *hydro, double q, double t)
{
    double decay = hydro->D_T * q * q, frequency = hydro->c_s * q;
    double complex pole = -hydro->Gamma * q * q + I * frequency;
    double skew = (3 * hydro->Gamma - hydro->D_v) * q / hydro->c_s;
    double heat = (hydro->gamma - 1) * exp(-decay * t);
    double complex sound = (1 - I * skew) * cexp(pole * t);
    return (hs_modes){.F = (heat + creal(sound)) / hydro->gamma,
                      .Cl = -(decay * decay * heat + creal(pole * pole * sound)) /
                            (frequency * frequency),
                      .Ct = exp(-hydro->nu * q * q * t)};
}
