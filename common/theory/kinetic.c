#include "theory/kinetic.h"

#include "theory/eos.h"

#include <math.h>

static const hs_eos fluid = {.model = HS_MKLM};

hs_transport hs_enskog(double density, double Z)
{
    double x = 2 * M_PI * density / 3, Y = Z - 1;
    double eta_boltzmann = 1.014 * 5 / 16 / sqrt(M_PI);
    double kappa_boltzmann = 1.025 * 75 / 64 / sqrt(M_PI);
    hs_transport t = {.eta = x * (1 / Y + 0.8 + 0.76125 * Y) * eta_boltzmann,
                      .zeta = x * 1.01859 * Y * eta_boltzmann,
                      .kappa = x * (1 / Y + 1.2 + 0.757 * Y) * kappa_boltzmann};
    t.eta_l = t.zeta + 4 * t.eta / 3;
    return t;
}

double hs_mean_free_time(double Z)
{
    return sqrt(M_PI) / (6 * (Z - 1));
}

double hs_estimate_Z(double density)
{
    if (density <= HS_FREEZING_DENSITY)
        return hs_eos_isotherm(&fluid, density).f / density;
    if (density < HS_MELTING_DENSITY)
        return HS_COEXISTENCE_PRESSURE / density;
    return density < HS_CLOSE_PACKING ? 3 / (1 - density / HS_CLOSE_PACKING) : NAN;
}

double hs_estimate_thermal_diffusivity(double density)
{
    /* c_p is 4.4 at freezing, and tends to 4.5 at close packing. */
    double c_p = hs_eos_thermodynamics(&fluid, fmin(density, HS_FREEZING_DENSITY)).c_p;
    return hs_enskog(density, hs_estimate_Z(density)).kappa / (density * c_p);
}

/* Boltzmann's coefficient, slowed as self-diffusion is among equal spheres of that packing. */
double hs_estimate_interdiffusion(const hs_blend *blend, double density)
{
    double n = fmin(density * hs_blend_moment(blend, 3), 1), least = INFINITY;
    for (const hs_kind_of_sphere *a = blend->of; a < blend->of + blend->count; a++)
        for (const hs_kind_of_sphere *b = blend->of; b < a; b++)
            least = fmin(least, sqrt((1 / a->mass + 1 / b->mass) / (2 * M_PI)) /
                                    pow((a->diameter + b->diameter) / 2, 2));
    return 3 * least / (8 * density) * (1 - n / 1.09) * (1 + n * n * (0.4 - 0.83 * n * n));
}

/* Each wave adds (2/3) kT / (V (eta + n D) q^2) to D, and the sum of 1 / q^2 over two shells is
 * 12 (L / 2 pi)^2. Enskog's D is 3/2 of kT / m times the mean free time. */
double hs_estimate_wake(double density, double particles)
{
    double Z = hs_estimate_Z(density), D = 1.5 * hs_mean_free_time(Z);
    double side = cbrt(particles / density);
    return 2 / (M_PI * M_PI * side * (hs_enskog(density, Z).eta + density * D) * D);
}
