/* A coefficient falls off once the wave is as short as the length over which momentum or heat is
 * carried: as 1 / q^2 in a liquid, and as 1 / q in a gas. (1 + s a q^2)^(-1/s) holds both. Alone
 * it has a longest length and so reads low, since fast particles and collective flows carry a
 * share much further. The data hardly see that share, so it has a prior. */
#include "extrap/falloff.h"

#include "base/memory.h"

#include <math.h>

enum { LIMIT, LOG_RANGE, LOG_POWER, FAR_SHARE, COUPLING, GRAIN, TERMS };

/* The far share goes this much further, in the square of the length. */
static const double FAR = 8;

/* The term in q / scale that the theory of mode coupling gives for hard spheres, but for the
 * viscosity of dense ones, is within a factor of two of this. */
static const double USUAL_COUPLING = 0.1;

/* Relative: the error of a limit that shows its points to be exact, and the least that is assumed
 * of other points without one. */
static const double EXACT = 1e-5, UNSTATED = 0.01;

/* Pairs of shear modes give a viscosity a term of -7 kT q / (240 pi nu). */
double hs_coupling_share(const hs_header *header, double eta)
{
    return fmin(7 * hs_header_number(header, "kT") * hs_header_mass_density(header) *
                    cbrt(hs_header_number(header, "density")) / (120 * eta * eta),
                USUAL_COUPLING);
}

/* The scale is the wave number 2 pi n^(1/3) of the spacing of the particles. Mode coupling takes a
 * term in |q| from a coefficient. And near that q the structure shows, in a term in q^4. */
static double falloff(const hs_series *curve, const double *c, double q)
{
    double s = exp(c[LOG_POWER]), x = s * exp(c[LOG_RANGE]) * pow(q / curve->unit, 2);
    double reach = q / curve->scale;
    return c[LIMIT] *
           ((1 - c[FAR_SHARE]) * pow(1 + x, -1 / s) + c[FAR_SHARE] * pow(1 + FAR * x, -1 / s)) *
           exp(c[GRAIN] * pow(reach, 4) - c[COUPLING] * reach);
}

static void add_falloffs(hs_candidates *candidates, const hs_points *points, const void *context)
{
    const hs_point *first = points->at;
    const hs_falloff *prior = context;
    double scale = 2 * M_PI * cbrt(prior->density);
    double coupling = prior->coupling;
    for (size_t n = HS_MIN(points->count, (size_t)4); n <= points->count; n++) {
        hs_series curve = {.order = 2,
                           .points = n,
                           .shape = falloff,
                           .scale = isnan(scale) ? 10 * first->q : scale,
                           .terms = TERMS,
                           .centres = {first->value, log(0.1 * pow(first[n - 1].q / first->q, 2)),
                                       log(1.6), 0.1, coupling, 0},
                           .widths = {INFINITY, 3, 0.5, 0.07, USUAL_COUPLING / 2 + coupling, 1}};
        hs_candidates_add(candidates, points, curve);
    }
}

/* Whether all are positive, and none is clearly above the first. */
static bool fall(const hs_points *points)
{
    const hs_point *first = points->at;
    for (const hs_point *p = first; p < first + points->count; p++)
        if (!(p->value > 0) || p->value - first->value > 5 * hypot(p->error, first->error))
            return false;
    return true;
}

bool hs_average_falloffs(hs_points *given, hs_falloff prior, hs_limit *limit)
{
    bool weighted = hs_points_keep_weighable(given);
    hs_points points = *given;
    for (size_t i = 0; !weighted && i < points.count; i++)
        points.at[i].error = UNSTATED * points.at[i].value;
    if (!weighted || !fall(&points)) {
        if (!hs_average_curves(given, (hs_prior){0}, limit))
            return false;
        if (!fall(&points) || limit->error < EXACT * limit->value)
            return true;
    }
    if (!hs_average_family(&points, add_falloffs, &prior, limit))
        return false;
    limit->noise = weighted ? limit->noise : NAN;
    return true;
}
