#include "extrap/regime.h"

#include "base/memory.h"

#include <math.h>

const char *const hs_quantity_columns[HS_LIMITS] = {"c_s", "Gamma", "D_T", "nu", "eta", "S"};

/* Each bound is where the first correction to hydrodynamics reaches about a fifth. A stress that
 * relaxes in a time tau damps sound less by 1 / (1 + omega^2 tau^2); and the shear mode starts to
 * propagate at nu q^2 tau = 1/4. */
static const double MOST_OMEGA_TAU = 0.5, MOST_SHEAR_TAU = 0.11, MOST_HEAT_TAU = 0.15,
                    MOST_SHIFT = 0.2;

/* By dimensions, mode coupling adds (kT / rho) sqrt(c_s q / Gamma^3) to a diffusivity, times a
 * number that comes of an integral over 3-space. It is taken to be of this size. */
static const double COUPLING = 1 / (8 * M_PI * M_PI);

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

void hs_regime_init(hs_regime *regime, const hs_boxes *boxes)
{
    hs_points points;
    regime->steepest = 0;
    for (int k = 0; k < HS_LIMITS; k++) {
        hs_points_gather(&points, boxes, hs_quantity_columns[k], INFINITY);
        regime->first[k] = points.count > 0 ? points.at[0].value : NAN;
        regime->steepest = fmax(regime->steepest, relative_slope(&points));
    }
    hs_points_gather(&points, boxes, "tau_shear", INFINITY);
    /* Noise can hide the relaxation. Its time is taken to be at least that of an ideal gas, eta /
     * p. */
    regime->tau = hs_header_is(&boxes->header, "source", "theory")
                      ? NAN
                      : 5.0 / 3 * regime->first[HS_LIMIT_NU] / pow(regime->first[HS_LIMIT_C_S], 2);
    for (size_t i = 0; i < points.count; i++)
        regime->tau = fmax(regime->tau, points.at[i].value - 2 * fmax(points.at[i].error, 0));
    regime->kT_over_rho =
        hs_header_number(&boxes->header, "kT") / hs_header_mass_density(&boxes->header);
}

hs_prior hs_regime_prior(const hs_regime *regime, hs_quantity quantity)
{
    const double *first = regime->first;
    double width =
        COUPLING * regime->kT_over_rho * sqrt(first[HS_LIMIT_C_S] / pow(first[HS_LIMIT_GAMMA], 3));
    if (quantity == HS_LIMIT_ETA)
        width *= first[HS_LIMIT_ETA] / first[HS_LIMIT_NU];
    return (hs_prior){{quantity == HS_LIMIT_C_S ? 1.5 : 0.5,
                       quantity != HS_LIMIT_S0 && isfinite(width) ? width : 0},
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
hs_verdict hs_regime_judge(const hs_regime *regime, hs_quantity quantity, const hs_point *first,
                           const hs_limit *limit)
{
    const double *at = regime->first;
    double q = first->q, reach = q * q * regime->tau, shift = fabs(first->value / limit->value - 1);
    double sound = pow(at[HS_LIMIT_C_S] * q * regime->tau, 2), shear = at[HS_LIMIT_NU] * reach,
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
        verdict.doubt =
            fmax(verdict.doubt, fabs(limit->value) * c->effect / 2 * fmin(c->excess, 1));
        if (c->excess > worst) {
            worst = c->excess;
            verdict.q_needed = q / sqrt(worst);
            verdict.reason = c->reason;
        }
    }
    return verdict;
}
