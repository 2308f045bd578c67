#include "theory/eos.h"

#include "base/memory.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_poly.h>
#include <math.h>

const char *const hs_eos_names[] = {"mklm", "cs", "py", "pade", "virial", "speedy", NULL};
const double hs_pade_published[] = {1, 0.076014, 0.019480, -0.548986, 0.075647};

#define COVOLUME (2 * M_PI / 3) /* the second virial coefficient: x = COVOLUME n = 4 y */

/* A function of n, with two derivatives. */
typedef hs_isotherm jet;

static jet polynomial(const double *coefficients, size_t count, jet u)
{
    double d[3];
    gsl_poly_eval_derivs(coefficients, count, u.f, d, HS_COUNT(d));
    return (jet){d[0], d[1] * u.df, d[2] * u.df * u.df + d[1] * u.d2f};
}

static jet quotient(jet a, jet b)
{
    double value = a.f / b.f, slope = (a.df - value * b.df) / b.f;
    return (jet){value, slope, (a.d2f - 2 * slope * b.df - value * b.d2f) / b.f};
}

static jet pade(const double *c, jet x)
{
    const double above[] = {0, c[0], c[1], c[2]}, below[] = {1, c[3], c[4]};
    return quotient(polynomial(above, HS_COUNT(above), x), polynomial(below, HS_COUNT(below), x));
}

/* Z = 3 / (1 - z) - a (z - b) / (z - c), with z the density over that of close packing. */
static const struct {
    double a, b, c;
} speedy = {0.5921, 0.7072, 0.601};

static jet crystal_excess(double density)
{
    jet z = {density / HS_CLOSE_PACKING, 1 / HS_CLOSE_PACKING, 0};
    jet cage = quotient((jet){2 + z.f, z.df, 0}, (jet){1 - z.f, -z.df, 0});
    jet rest = quotient((jet){z.f - speedy.b, z.df, 0}, (jet){z.f - speedy.c, z.df, 0});
    return (jet){cage.f - speedy.a * rest.f, cage.df - speedy.a * rest.df,
                 cage.d2f - speedy.a * rest.d2f};
}

bool hs_eos_covers(const hs_eos *eos, double density)
{
    if (eos->model == HS_SPEEDY)
        return density >= HS_EOS_MIN_CRYSTAL && density < HS_CLOSE_PACKING;
    return density >= 0 &&
           (eos->blend ? hs_blend_packing(eos->blend, density) <= HS_EOS_MAX_PACKING + 1e-9
                       : density <= HS_EOS_MAX_DENSITY);
}

/* Z - 1. Three of the models are polynomials in u = y / (1 - y). */
static jet excess(const hs_eos *eos, double density)
{
    static const double virial[] = {0, 1, 5.0 / 8, 18.36 / 64, 28.26 / 256, 39.53 / 1024};
    static const double py[] = {0, 4, 6, 3};
    static const double mklm[] = {[1] = 4,           [2] = 6,           [3] = 2.3647684,
                                  [4] = -0.8698551,  [5] = 1.1062803,   [6] = -1.1014221,
                                  [7] = 0.66605866,  [8] = -0.03633431, [10] = -0.20965164,
                                  [14] = 0.10555569, [22] = -0.00872380};
    if (!hs_eos_covers(eos, density))
        return (jet){NAN, NAN, NAN};
    const hs_blend *blend = eos->blend ? eos->blend : &hs_pure;
    double cs[4], covolume = COVOLUME * hs_blend_moment(blend, 3);
    jet x = {covolume * density, covolume, 0};
    jet u = quotient(x, (jet){4 - x.f, -x.df, 0});
    switch (eos->model) {
    case HS_VIRIAL:
        return polynomial(virial, HS_COUNT(virial), x);
    case HS_PADE:
        return pade(eos->pade ? eos->pade : hs_pade_published, x);
    case HS_SPEEDY:
        return crystal_excess(density);
    case HS_CS:
        hs_blend_pressure_terms(blend, cs);
        return polynomial(cs, HS_COUNT(cs), u);
    case HS_PY:
        return polynomial(py, HS_COUNT(py), u);
    default:
        return polynomial(mklm, HS_COUNT(mklm), u);
    }
}

double hs_eos_accurate_to(hs_eos_model model)
{
    static const double limits[] = {[HS_MKLM] = HS_EOS_MAX_DENSITY,
                                    [HS_CS] = HS_EOS_MAX_DENSITY,
                                    [HS_PY] = 0.47,
                                    [HS_PADE] = HS_EOS_MAX_DENSITY,
                                    [HS_VIRIAL] = 0.52,
                                    [HS_SPEEDY] = HS_CLOSE_PACKING};
    return limits[model];
}

hs_isotherm hs_eos_isotherm(const hs_eos *eos, double density)
{
    jet y = excess(eos, density);
    return (hs_isotherm){density * (1 + y.f), 1 + y.f + density * y.df, 2 * y.df + density * y.d2f};
}

double hs_eos_finite_size(const hs_eos *eos, double density, double particles)
{
    hs_isotherm p = hs_eos_isotherm(eos, density);
    if (eos->model == HS_SPEEDY)
        return 0 * p.f;
    return (p.f - density - density * density * p.d2f / (2 * p.df)) / particles;
}

hs_thermodynamics hs_eos_thermodynamics(const hs_eos *eos, double density)
{
    hs_isotherm p = hs_eos_isotherm(eos, density);
    hs_thermodynamics t = {.p = p.f, .Z = p.f / density, .c_v = 1.5, .S0 = 1 / p.df};
    t.gamma = 1 + t.Z * t.Z / (t.c_v * p.df);
    t.c_p = t.gamma * t.c_v;
    double mass = eos->blend ? hs_blend_mean_mass(eos->blend) : 1;
    t.c_T = sqrt(p.df / mass);
    t.c_s = sqrt(t.gamma * p.df / mass);
    t.chi_T = t.S0 / density;
    t.chi_s = t.chi_T / t.gamma;
    return t;
}

static double entropy_slope(double density, void *eos)
{
    return -excess(eos, density).f / density;
}

static double fluid_entropy(const hs_eos *eos, double density)
{
    hs_eos copy = *eos;
    gsl_function slope = {entropy_slope, &copy};
    double integral, error, scale, spread;
    gsl_integration_qk61(&slope, 0, density, &integral, &error, &scale, &spread);
    return integral;
}

/* The integral of the crystal's (Z - 1) / n. */
static double crystal_work(double density)
{
    double z = density / HS_CLOSE_PACKING, share = speedy.b / speedy.c;
    return 2 * log(z) - 3 * log(1 - z) -
           speedy.a * (share * log(z) + (1 - share) * log(z - speedy.c));
}

/* Where the phases coexist, their chemical potentials are equal. That fixes the constant. */
static double crystal_entropy(double density)
{
    double fluid = HS_FREEZING_DENSITY, solid = HS_MELTING_DENSITY;
    return fluid_entropy(&(hs_eos){.model = HS_MKLM}, fluid) + log(solid / fluid) -
           HS_COEXISTENCE_PRESSURE * (1 / fluid - 1 / solid) + crystal_work(solid) -
           crystal_work(density);
}

double hs_eos_excess_entropy(const hs_eos *eos, double density)
{
    if (!hs_eos_covers(eos, density))
        return NAN;
    return eos->model == HS_SPEEDY ? crystal_entropy(density) : fluid_entropy(eos, density);
}

double hs_eos_entropy(const hs_eos *eos, double density)
{
    double mixing = 0;
    for (size_t k = 0; eos->blend && k < eos->blend->count; k++)
        mixing -= eos->blend->of[k].fraction * log(eos->blend->of[k].fraction);
    return 1.5 * log(1.5) - log(density) + mixing + hs_eos_excess_entropy(eos, density);
}

/* The factor is x_1 x_2 times the curvature in x_1 of the Gibbs energy of a sphere, at fixed p. In
 * terms of the excess free energy a(x_1, n), that is 1 + x_1 x_2 (a_xx - Z_x^2 / f'). */
double hs_eos_thermodynamic_factor(const hs_eos *eos, double density)
{
    if (!eos->blend || eos->blend->count != 2)
        return NAN;
    double product = eos->blend->of[0].fraction * eos->blend->of[1].fraction;
    double step = 1e-3 * product, entropy[3], Z[3];
    for (int k = 0; k < 3; k++) {
        hs_blend moved = *eos->blend;
        moved.of[0].fraction += (k - 1) * step;
        moved.of[1].fraction -= (k - 1) * step;
        entropy[k] = hs_eos_excess_entropy(&(hs_eos){.model = HS_CS, .blend = &moved}, density);
        Z[k] = hs_blend_Z(&moved, density);
    }
    double a_xx = (2 * entropy[1] - entropy[0] - entropy[2]) / (step * step);
    double Z_x = (Z[2] - Z[0]) / (2 * step);
    return 1 + product * (a_xx - Z_x * Z_x / hs_eos_isotherm(eos, density).df);
}

/* The integral of r^(power + 1) sin(q r) / q from 0 to 1. Its closed form cancels at small q. */
static double sine_moment(int power, double q)
{
    if (q < 2) {
        double sum = 0, term = 1;
        for (int k = 0; k < 16; k++) {
            sum += term / (power + 2 * k + 3);
            term *= -q * q / ((2 * k + 2) * (2 * k + 3));
        }
        return sum;
    }
    double sine = (1 - cos(q)) / q, cosine = sin(q) / q;
    for (int k = 1; k <= power + 1; k++) {
        double next = (k * cosine - cos(q)) / q;
        cosine = (sin(q) - k * sine) / q;
        sine = next;
    }
    return sine / q;
}

/* Wertheim's direct correlation function is -(a + b r + (y a / 2) r^3) inside the core. */
double hs_percus_yevick(double density, double q)
{
    if (!(density >= 0 && density <= HS_EOS_MAX_DENSITY))
        return NAN;
    double y = COVOLUME * density / 4, scale = pow(1 - y, 4);
    double a = (1 + 2 * y) * (1 + 2 * y) / scale, b = -6 * y * (1 + y / 2) * (1 + y / 2) / scale;
    q = fabs(q);
    double sum = a * sine_moment(0, q) + b * sine_moment(1, q) + y * a / 2 * sine_moment(3, q);
    return 1 / (1 + 24 * y * sum);
}
