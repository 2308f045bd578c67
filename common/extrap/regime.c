#include "extrap/regime.h"

#include "base/memory.h"
#include "theory/eos.h"
#include "theory/kinetic.h"

#include <math.h>

const char *const hs_quantity_columns[HS_LIMITS] = {"c_s", "Gamma", "D_T",  "nu",   "eta",
                                                    "S",   "eta_l", "zeta", "kappa"};

/* Each bound is where the first correction to hydrodynamics reaches about a fifth. A stress that
 * relaxes in a time tau damps sound less by 1 / (1 + omega^2 tau^2); and the shear mode starts to
 * propagate at nu q^2 tau = 1/4. */
static const double MOST_OMEGA_TAU = 0.5, MOST_SHEAR_TAU = 0.11, MOST_HEAT_TAU = 0.15,
                    MOST_SHIFT = 0.2;

/* By dimensions, mode coupling adds (kT / rho) sqrt(c_s q / Gamma^3) to a diffusivity, times a
 * number that comes of an integral over 3-space. What coupling() leaves out is of this size. */
static const double COUPLING = 1 / (8 * M_PI * M_PI);

bool hs_header_is_hard_spheres(const hs_header *header)
{
    return hs_header_is(header, "model", "hard-spheres") ||
           (hs_header_is(header, "units", "hs") && !hs_header_get(header, "model"));
}

hs_fluid hs_regime_spheres(const hs_header *header)
{
    double density = hs_header_number(header, "density");
    if (!hs_header_is_hard_spheres(header) || hs_header_is(header, "source", "theory") ||
        !(density > 0))
        return (hs_fluid){NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    hs_thermodynamics t = hs_eos_thermodynamics(&(hs_eos){.model = HS_MKLM}, density);
    hs_transport e = hs_enskog(density, t.Z);
    return (hs_fluid){density, t.c_s, t.c_p, t.gamma, e.eta, e.eta_l, e.kappa};
}

/* Over the first few shells, less what noise could explain. */
static double relative_slope(const hs_points *points)
{
    if (points->count < 2)
        return NAN;
    const hs_point *a = points->at, *b = a + 1;
    while (b + 1 < a + points->count && b[1].q < 2.1 * a->q)
        b++;
    double noise = fmax(hypot(a->error, b->error), 0);
    return (fabs(a->value - b->value) - noise) / fabs(a->value) /
           fmax(b->q * b->q - a->q * a->q, a->q * a->q);
}

/* The relaxation time eta / p of the stress, in an ideal gas with these poles. */
static double gas_time(const double *poles)
{
    return 5.0 / 3 * poles[HS_LIMIT_NU] / pow(poles[HS_LIMIT_C_S], 2);
}

void hs_regime_init(hs_regime *regime, const hs_boxes *boxes)
{
    hs_points points;
    regime->steepest = 0;
    regime->spheres = hs_regime_spheres(&boxes->header);
    for (int k = 0; k <= HS_LIMIT_S0; k++) {
        hs_points_gather(&points, boxes, hs_quantity_columns[k], INFINITY);
        regime->first[k] = points.count > 0 ? points.at[0].value : NAN;
        regime->steepest = fmax(regime->steepest, relative_slope(&points));
    }
    hs_points_gather(&points, boxes, "tau_shear", INFINITY);
    /* Noise can hide the relaxation. Its time is taken to be at least that of a gas. */
    regime->tau = hs_header_is(&boxes->header, "source", "theory") ? NAN : gas_time(regime->first);
    for (size_t i = 0; i < points.count; i++)
        regime->tau = fmax(regime->tau, points.at[i].value - 2 * fmax(points.at[i].error, 0));
    regime->kT_over_rho =
        hs_header_number(&boxes->header, "kT") / hs_header_mass_density(&boxes->header);
}

/* A flux has a tail in t^(-3/2) from each pair of modes whose product it holds. If the pair decays
 * as exp(-D k^2 t), the tail's transform at omega lacks sqrt(omega / 2 D) / (4 pi D), in both its
 * real and its imaginary part. */
static double lack(double omega, double D)
{
    return sqrt(omega / (2 * D)) / (4 * M_PI * D);
}

/* The coefficient of the term in sqrt(q) of Gamma or D_T, or in q^(3/2) of c_s. The stress holds
 * pairs of shear modes. The heat flux holds shear with heat, and sound with sound, whose frequency
 * c_s q cos(theta) shifts that of the pole; the share of those needs the thermodynamics. */
static double coupling(const hs_regime *regime, hs_quantity quantity)
{
    const double *first = regime->first, c = first[HS_LIMIT_C_S];
    const hs_fluid *fluid = &regime->spheres;
    double stress = 7.0 / 15 * lack(c, 2 * first[HS_LIMIT_NU]);
    double mixed = 2.0 / 3 * lack(c, first[HS_LIMIT_NU] + first[HS_LIMIT_D_T]);
    double sound = c * c / fluid->c_p * lack(c, 2 * first[HS_LIMIT_GAMMA]);
    /* The means over directions of cos^2 times the root of |cos|, and of 1 + cos. */
    double at_rest = 2.0 / 7, moving = 22 * M_SQRT2 / 105;
    double damping = 2 * stress / 3 + fmax((fluid->gamma - 1) / 2 * (mixed + moving * sound), 0);
    double size = quantity == HS_LIMIT_D_T     ? -at_rest * sound
                  : quantity == HS_LIMIT_GAMMA ? -damping
                  : quantity == HS_LIMIT_C_S   ? damping
                                               : 0;
    return isfinite(size) ? regime->kT_over_rho * size : 0;
}

hs_prior hs_regime_prior(const hs_regime *regime, hs_quantity quantity)
{
    const double *first = regime->first;
    double centre = coupling(regime, quantity);
    double width =
        COUPLING * regime->kT_over_rho * sqrt(first[HS_LIMIT_C_S] / pow(first[HS_LIMIT_GAMMA], 3));
    if (quantity == HS_LIMIT_ETA)
        width *= first[HS_LIMIT_ETA] / first[HS_LIMIT_NU];
    width = hypot(width, centre / 2);
    return (hs_prior){{quantity == HS_LIMIT_C_S ? 1.5 : 0.5,
                       quantity != HS_LIMIT_S0 && isfinite(width) ? width : 0, centre},
                      regime->steepest};
}

typedef struct {
    bool applies;
    double excess; /* q^2 over the q^2 at its bound; NaN if unknown */
    double effect; /* of one exponential relaxation on the quantity, relative */
    const char *reason;
} criterion;

/* Relaxation is rarely one exponential, and its slow tail is not seen at these q. So the doubt is
 * half of what one exponential would do. Inside a bound the curve takes up the term in q^2, and the
 * doubt fades as the next one: it must not vanish as a box grows past the bound by one particle. */
static hs_verdict judge(const double *at, double tau, hs_quantity quantity, const hs_point *first,
                        double limit)
{
    double q = first->q, reach = q * q * tau, shift = fabs(first->value / limit - 1);
    double sound = pow(at[HS_LIMIT_C_S] * q * tau, 2), shear = at[HS_LIMIT_NU] * reach,
           heat = at[HS_LIMIT_D_T] * reach;
    double thermal = pow(at[HS_LIMIT_D_T] * q / at[HS_LIMIT_C_S] / MOST_OMEGA_TAU, 2);
    bool damping = quantity == HS_LIMIT_GAMMA;
    const criterion criteria[] = {
        {shift > MOST_SHIFT, 2 * shift / MOST_SHIFT, shift, "the limit is far from every point"},
        /* This is hydrodynamics itself, and has no tail: inside the bound the curve follows it. */
        {quantity <= HS_LIMIT_D_T && thermal > 1, thermal,
         1 / (1 + pow(MOST_OMEGA_TAU, -2) / thermal),
         "heat spreads within a sound period, and makes sound isothermal"},
        {damping || quantity == HS_LIMIT_C_S, sound / pow(MOST_OMEGA_TAU, 2),
         (damping ? sound : at[HS_LIMIT_GAMMA] * reach) / (1 + sound),
         "a sound period is near the relaxation time of the stress"},
        /* Shear viscosity damps sound too, and in a gas this bound is the first to be passed. */
        {damping || quantity == HS_LIMIT_NU || quantity == HS_LIMIT_ETA, shear / MOST_SHEAR_TAU,
         fmin(shear, 0.5), "the shear mode decays about as fast as the stress"},
        {quantity == HS_LIMIT_D_T, heat / MOST_HEAT_TAU, fmin(heat, 0.5),
         "the heat mode decays about as fast as the stress"},
    };
    hs_verdict verdict = {0};
    double worst = 1;
    for (const criterion *c = criteria; c < criteria + HS_COUNT(criteria); c++) {
        if (!c->applies || !(c->excess > 0))
            continue;
        verdict.doubt = fmax(verdict.doubt, fabs(limit) * c->effect / 2 * fmin(c->excess, 1));
        if (c->excess > worst) {
            worst = c->excess;
            verdict.q_needed = q / sqrt(worst);
            verdict.reason = c->reason;
        }
    }
    return verdict;
}

/* Where particles fly freely across a wave, its poles depend on q alone, and cannot tell how long
 * the free path is. So the q that hard spheres need is worked out from their theory too. */
hs_verdict hs_regime_judge(const hs_regime *regime, hs_quantity quantity, const hs_point *first,
                           const hs_limit *limit)
{
    hs_verdict verdict = judge(regime->first, regime->tau, quantity, first, limit->value);
    hs_hydro h = hs_hydro_coefficients(&regime->spheres);
    const double at[] = {h.c_s, h.Gamma, h.D_T, h.nu};
    hs_verdict known = judge(at, gas_time(at), quantity, first, NAN);
    verdict.foregone = known.q_needed > 0;
    if (verdict.foregone && !(verdict.q_needed > 0 && verdict.q_needed < known.q_needed)) {
        verdict.q_needed = known.q_needed;
        verdict.reason = known.reason;
    }
    return verdict;
}
