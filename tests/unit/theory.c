/* Equations of state, kinetic theory and linear hydrodynamics, against closed forms. */
#include "../support/check.h"
#include "theory/eos.h"
#include "theory/hydro.h"
#include "theory/kinetic.h"

#include <math.h>

static const hs_eos mklm = {.model = HS_MKLM};
static const hs_hydro water = {
    .c_s = 3.6, .gamma = 1.9, .Gamma = 1.82, .D_T = 1.6, .D_v = 2.2, .nu = 1.1};

static void derivatives_match_differences(void)
{
    const double h = 1e-5;
    for (hs_eos_model model = 0; model < HS_EOS_MODELS; model++) {
        hs_eos eos = {.model = model};
        double n = model == HS_SPEEDY ? 1.05 : 0.8;
        hs_isotherm at = hs_eos_isotherm(&eos, n);
        hs_isotherm up = hs_eos_isotherm(&eos, n + h), down = hs_eos_isotherm(&eos, n - h);
        CHECK_NEAR(at.df, (up.f - down.f) / (2 * h), 1e-6);
        CHECK_NEAR(at.d2f, (up.df - down.df) / (2 * h), 1e-5);
    }
}

static void carnahan_starling_has_its_closed_forms(void)
{
    const hs_eos cs = {.model = HS_CS};
    double y = 0.45, n = 6 * y / M_PI;
    CHECK_NEAR(hs_eos_thermodynamics(&cs, n).Z, (1 + y + y * y - y * y * y) / pow(1 - y, 3), 1e-12);
    CHECK_NEAR(hs_eos_excess_entropy(&cs, n), -y * (4 - 3 * y) / pow(1 - y, 2), 1e-12);
}

static void models_hold_where_they_say(void)
{
    for (hs_eos_model model = 0; model < HS_SPEEDY; model++) {
        double n = hs_eos_accurate_to(model);
        hs_eos eos = {.model = model};
        CHECK_NEAR(hs_eos_isotherm(&eos, n).f / hs_eos_isotherm(&mklm, n).f, 1, 0.01);
        CHECK(isnan(hs_eos_isotherm(&eos, 1.1).f));
    }
}

/* Mabillard and Gaspard, arXiv:2305.06287, table 1. */
static void finite_box_gives_the_measured_pressure(void)
{
    CHECK_NEAR(hs_eos_isotherm(&mklm, 0.9).f + hs_eos_finite_size(&mklm, 0.9, 500), 9.702, 0.002);
    CHECK_NEAR(hs_eos_isotherm(&mklm, 0.5).f + hs_eos_finite_size(&mklm, 0.5, 500), 1.6359, 3e-4);
}

static const hs_blend binary = {2, {{0.3, 1.4, 2}, {0.7, 0.5, 0.1}}};

/* Boublik's pressure, and his excess free energy of a volume, from the densities of the kinds. */
static double boublik(const double n[2], bool energy)
{
    double x[4] = {0};
    for (int k = 0; k < 4; k++)
        for (int a = 0; a < 2; a++)
            x[k] += M_PI / 6 * n[a] * pow(binary.of[a].diameter, k);
    double v = 1 - x[3], cube = pow(x[2], 3);
    return 6 / M_PI *
           (energy ? (cube / (x[3] * x[3]) - x[0]) * log(v) + 3 * x[1] * x[2] / v +
                         cube / (x[3] * v * v)
                   : x[0] / v + 3 * x[1] * x[2] / (v * v) + (3 - x[3]) * cube / pow(v, 3));
}

static void a_mixture_has_the_closed_forms_of_boublik(void)
{
    const hs_eos eos = {.model = HS_CS, .blend = &binary};
    const double n[2] = {0.27, 0.63}, h = 1e-4;
    CHECK_NEAR(hs_eos_isotherm(&eos, 0.9).f, boublik(n, false), 1e-11);
    CHECK_NEAR(hs_eos_excess_entropy(&eos, 0.9), -boublik(n, true) / 0.9, 1e-11);
    /* The covariance of the two densities is the inverse of the free energy's Hessian. */
    double H[2][2] = {{1 / n[0], 0}, {0, 1 / n[1]}};
    for (int k = 0; k < 16; k++) {
        int a = k & 1, b = k >> 1 & 1, up = k & 4 ? 1 : -1, over = k & 8 ? 1 : -1;
        double moved[2] = {n[0], n[1]};
        moved[a] += up * h;
        moved[b] += over * h;
        H[a][b] += up * over * boublik(moved, true) / (4 * h * h);
    }
    double S_cc = (0.49 * H[1][1] + 0.42 * H[0][1] + 0.09 * H[0][0]) /
                  (0.9 * (H[0][0] * H[1][1] - H[0][1] * H[0][1]));
    CHECK_NEAR(hs_eos_thermodynamic_factor(&eos, 0.9), 0.21 / S_cc, 1e-4);
    CHECK_NEAR(1 / hs_blend_collision_rate(&hs_pure, 0.7),
               hs_mean_free_time(hs_blend_Z(&hs_pure, 0.7)), 1e-14);
}

static void unlike_masses_relax_slowly(void)
{
    const hs_blend alike = {2, {{0.2, 1, 4}, {0.8, 1, 4}}},
                   unlike = {2, {{0.2, 1, 4}, {0.8, 1, 0.04}}};
    double flight = 2 / hs_blend_collision_rate(&hs_pure, 0.5);
    CHECK_NEAR(hs_blend_heavy_flight(&unlike, 0.5), flight, 1e-14);
    CHECK_NEAR(hs_blend_exchange_time(&alike, 0.5), flight, 1e-14);
    CHECK_NEAR(hs_blend_exchange_time(&unlike, 0.5), flight * 101 * 101 / 400 / sqrt(50.5), 1e-14);
    CHECK_NEAR(hs_blend_exchange_time(&hs_pure, 0.5), 0, 0);
}

static void the_wake_is_a_sum_over_shear_waves(void)
{
    double n = 0.5, volume = 500 / n, Z = hs_estimate_Z(n), D = 1.5 * hs_mean_free_time(Z), sum = 0;
    for (int wave = 0; wave < 27; wave++) {
        int steps = (wave % 3 != 1) + (wave / 3 % 3 != 1) + (wave / 9 != 1);
        double q2 = steps * pow(2 * M_PI / cbrt(volume), 2);
        if (steps == 1 || steps == 2)
            sum += 2 / (3 * volume * (hs_enskog(n, Z).eta + n * D) * q2);
    }
    CHECK_NEAR(hs_estimate_wake(n, 500), sum / D, 1e-14);
}

static void the_crystal_coexists_with_the_fluid(void)
{
    const hs_eos crystal = {.model = HS_SPEEDY};
    CHECK_NEAR(hs_eos_isotherm(&crystal, HS_MELTING_DENSITY).f, HS_COEXISTENCE_PRESSURE, 0.05);
    CHECK_NEAR(1 / hs_eos_thermodynamics(&crystal, 1.1).chi_T, 64.9, 0.05);
    CHECK_NEAR(1 / hs_eos_thermodynamics(&crystal, 1.3).chi_T, 597, 0.5);
    double slope = (hs_eos_entropy(&crystal, 1.2 + 1e-6) - hs_eos_entropy(&crystal, 1.2)) / 1e-6;
    CHECK_NEAR(slope, -hs_eos_isotherm(&crystal, 1.2).f / 1.44, 1e-3);
    CHECK(isnan(hs_eos_isotherm(&crystal, 0.9).f));
}

static void percus_yevick_has_its_limits(void)
{
    double y = 0.4, n = 6 * y / M_PI, S0 = pow(1 - y, 4) / pow(1 + 2 * y, 2);
    CHECK_NEAR(hs_percus_yevick(n, 0), S0, 1e-14);
    CHECK_NEAR(hs_eos_thermodynamics(&(hs_eos){.model = HS_PY}, n).S0, S0, 1e-14);
    CHECK_NEAR(hs_percus_yevick(n, 2 - 1e-12), hs_percus_yevick(n, 2), 1e-11);
    /* At large q, S - 1 = 24 y g(1) cos(q) / q^2, with the contact value g(1). */
    double q = 400 * M_PI, contact = (1 + y / 2) / pow(1 - y, 2);
    CHECK_NEAR((hs_percus_yevick(n, q) - 1) * q * q / (24 * y), contact, 1e-3);
}

static void estimates_reach_the_crystal(void)
{
    for (int i = 1; i <= 141; i++) {
        CHECK(hs_mean_free_time(hs_estimate_Z(i / 100.0)) > 0);
        CHECK(hs_estimate_thermal_diffusivity(i / 100.0) > 1);
    }
    CHECK_NEAR(hs_estimate_Z(HS_MELTING_DENSITY) * HS_MELTING_DENSITY, 11.55, 0.02 * 11.55);
}

static void exact_solution_has_the_laplace_transform(void)
{
    enum { COUNT = 4001 };
    static hs_modes modes[COUNT];
    const double q = 0.7, z = 1.3, dt = 0.005;
    CHECK(hs_hydro_exact(&water, q, dt, COUNT, modes));
    double F = 0, Cl = 0;
    for (int k = 0; k < COUNT; k++) {
        double simpson = (k == 0 ? 1 : 2 + 2 * (k % 2)) * dt / 3 * exp(-z * k * dt);
        F += simpson * modes[k].F;
        Cl += simpson * modes[k].Cl;
    }
    double heat = z + water.gamma * water.D_T * q * q, sound = pow(water.c_s * q, 2);
    double P = heat * (z + water.D_v * q * q) + (1 - 1 / water.gamma) * sound;
    double below = z * P + heat * sound / water.gamma;
    CHECK_NEAR(F, P / below, 1e-8);
    CHECK_NEAR(Cl, z * heat / below, 1e-8);
}

static void small_q_form_is_the_limit(void)
{
    hs_modes exact[2];
    const double q = 0.002, t = 2e4;
    CHECK(hs_hydro_exact(&water, q, t, 2, exact));
    hs_modes small = hs_hydro_small_q(&water, q, t);
    CHECK_NEAR(small.F, exact[1].F, 1e-4);
    CHECK_NEAR(small.Cl, exact[1].Cl, 1e-4);
    hs_hydro poles = hs_hydro_poles(&water, q);
    CHECK_NEAR(poles.c_s, water.c_s, 1e-4);
    CHECK_NEAR(poles.Gamma, water.Gamma, 1e-4);
    CHECK_NEAR(poles.D_T, water.D_T, 1e-4);
}

int main(void)
{
    RUN(derivatives_match_differences);
    RUN(carnahan_starling_has_its_closed_forms);
    RUN(models_hold_where_they_say);
    RUN(finite_box_gives_the_measured_pressure);
    RUN(a_mixture_has_the_closed_forms_of_boublik);
    RUN(unlike_masses_relax_slowly);
    RUN(the_wake_is_a_sum_over_shear_waves);
    RUN(the_crystal_coexists_with_the_fluid);
    RUN(percus_yevick_has_its_limits);
    RUN(estimates_reach_the_crystal);
    RUN(exact_solution_has_the_laplace_transform);
    RUN(small_q_form_is_the_limit);
    return check_done();
}
