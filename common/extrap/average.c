/* Each curve on each range of smallest q is weighed by Akaike's criterion, in which a point
 * left out costs as much as a parameter (Jay and Neil, Phys. Rev. D 103, 114502, 2021). */
#include "extrap/average.h"

#include "base/memory.h"

#include <gsl/gsl_poly.h>
#include <math.h>

enum { PAPER_POINTS = 10, SCATTER_POINTS = 7, EXACT_POINTS = 8 };

/* The series in q^2 is taken to be roughly geometric: each term is the last times the steepest
 * relative slope, within this factor. */
static const double NATURAL = 2;
static const double LEAST_SCATTER = 1e-7;

struct hs_candidates {
    hs_noise noise;
    hs_series curves[HS_MOST_ORDER * HS_MOST_POINTS];
    double weights[HS_MOST_ORDER * HS_MOST_POINTS];
    size_t count;
};

static void set_errors(hs_points *points, double error)
{
    for (size_t i = 0; i < points->count; i++) {
        points->at[i].error = error;
        points->at[i].tail = 0;
    }
}

/* An unweighted curve, with its covariance scaled to the scatter. Returns that, or NaN. */
static double fit_unweighted(hs_candidates *c, hs_points points, hs_series *curve)
{
    static const hs_table no_blocks = {0};
    double size = fabs(points.at[0].value) + (points.at[0].value == 0);
    set_errors(&points, size);
    for (size_t i = 0; i < points.count; i++)
        points.at[i].table = &no_blocks;
    if (!hs_noise_init(&c->noise, &points) || !hs_series_fit(curve, &points, &c->noise))
        return NAN;
    double variance = curve->chi2 / (double)(curve->points - curve->order - 1);
    for (size_t j = 0; j < curve->terms; j++)
        for (size_t k = 0; k < curve->terms; k++)
            curve->covariance[j][k] *= variance;
    curve->noise *= sqrt(variance);
    return size * sqrt(variance + LEAST_SCATTER * LEAST_SCATTER);
}

void hs_candidates_add(hs_candidates *c, const hs_points *points, hs_series curve)
{
    if (curve.points <= curve.order || c->count == HS_COUNT(c->curves) ||
        !hs_series_fit(&curve, points, &c->noise))
        return;
    c->weights[c->count] =
        -curve.chi2 / 2 - curve.doubt - (double)(curve.order + 1) + (double)curve.points;
    c->curves[c->count++] = curve;
}

static void add_polynomial(hs_candidates *c, const hs_points *points, hs_series curve,
                           hs_prior prior)
{
    if (!hs_series_fit(&curve, points, &c->noise))
        return;
    double slope = fabs(curve.coefficients[1] / curve.coefficients[0]) / pow(curve.unit, 2);
    double next = (double)curve.order + 1;
    curve.omitted[0] = prior.coupling;
    double ratio = NATURAL * fmax(slope, prior.steepest);
    curve.omitted[1] =
        (hs_omitted){2 * next, .width = fabs(curve.coefficients[0]) * slope * pow(ratio, next - 1)};
    hs_candidates_add(c, points, curve);
}

static void add_polynomials(hs_candidates *c, const hs_points *points, const void *prior)
{
    for (size_t order = 1; order <= HS_MOST_ORDER; order++)
        for (size_t n = order + 1 + (order > 2); n <= points->count; n++)
            add_polynomial(c, points, (hs_series){order, .points = n}, *(const hs_prior *)prior);
}

/* Where the q crowd together, as in a box that is no cube, a curve on few points may not even fix
 * the sign of the limit. However small its weight, its variance would swamp that of the others. */
static void drop_blind_candidates(hs_candidates *c, double size)
{
    size_t kept = 0;
    for (size_t i = 0; i < c->count; i++)
        if (hs_series_variance(&c->curves[i], 0) < size * size) {
            c->weights[kept] = c->weights[i];
            c->curves[kept++] = c->curves[i];
        }
    c->count = kept > 0 ? kept : c->count;
}

/* Turns the logarithms into weights, and gives the heaviest curve. */
static const hs_series *weigh(hs_candidates *c)
{
    size_t best = 0;
    for (size_t i = 1; i < c->count; i++)
        best = c->weights[i] > c->weights[best] ? i : best;
    double most = c->weights[best], sum = 0;
    for (size_t i = 0; i < c->count; i++)
        sum += c->weights[i] = exp(c->weights[i] - most);
    for (size_t i = 0; i < c->count; i++)
        c->weights[i] /= sum;
    return &c->curves[best];
}

/* Points that scatter by more than their errors widen those of the curve alike. */
static double misfit(const hs_series *curve)
{
    return curve->chi2 / fmax((double)curve->points - (double)curve->order - 1, 1);
}

/* A curve has no say beyond its own range. */
static double weight_at(const hs_candidates *c, size_t i, double q)
{
    return q <= c->curves[i].unit ? c->weights[i] : 0;
}

static void summarize(hs_candidates *c, bool rescale, hs_limit *limit)
{
    const hs_series *best = weigh(c);
    for (size_t s = 0; s < HS_CURVE_SAMPLES; s++) {
        double q = best->unit * ((double)s / (HS_CURVE_SAMPLES - 1));
        double sum = 0, mean = 0, variance = 0;
        for (size_t i = 0; i < c->count; i++)
            sum += weight_at(c, i, q);
        for (size_t i = 0; i < c->count; i++)
            mean += weight_at(c, i, q) / sum * hs_series_value(&c->curves[i], q);
        for (size_t i = 0; i < c->count; i++) {
            const hs_series *curve = &c->curves[i];
            variance += weight_at(c, i, q) / sum *
                        (hs_series_variance(curve, q) * (rescale ? fmax(misfit(curve), 1) : 1) +
                         pow(hs_series_value(curve, q) - mean, 2));
        }
        limit->curve[s].q = q;
        limit->curve[s].value = mean;
        limit->curve[s].error = sqrt(variance);
    }
    double noise = 0;
    for (size_t i = 0; i < c->count; i++)
        noise += c->weights[i] * pow(c->curves[i].noise, 2);
    limit->value = limit->curve[0].value;
    limit->noise = sqrt(noise);
    limit->error = limit->curve[0].error = fmax(limit->curve[0].error, limit->noise);
    limit->points = best->points;
    limit->order = best->order;
    limit->chi2 = rescale ? misfit(best) : NAN;
}

/* Points without noise are best interpolated. That takes over where it settles, with each further
 * point, to better than the error so far; on noisy points it does not. */
static void interpolate(const hs_points *points, hs_limit *limit)
{
    double x[EXACT_POINTS], y[EXACT_POINTS], differences[EXACT_POINTS];
    double last = NAN, last_step = NAN;
    for (size_t n = 1; n <= HS_MIN(points->count, (size_t)EXACT_POINTS); n++) {
        x[n - 1] = pow(points->at[n - 1].q / points->at[0].q, 2);
        y[n - 1] = points->at[n - 1].value;
        if (n > 1)
            gsl_poly_dd_init(differences, x, y, n);
        double value = n > 1 ? gsl_poly_dd_eval(differences, x, n, 0) : y[0],
               step = fabs(value - last);
        if (step < last_step && last_step < limit->error) {
            *limit = (hs_limit){value, fmax(last_step, LEAST_SCATTER * fabs(value)), .points = n,
                                .order = n - 1};
            for (size_t s = 0; s < HS_CURVE_SAMPLES; s++) {
                double reach = sqrt(x[n - 1]) * (double)s / (HS_CURVE_SAMPLES - 1);
                limit->curve[s].q = reach * points->at[0].q;
                limit->curve[s].value = gsl_poly_dd_eval(differences, x, n, reach * reach);
                limit->curve[s].error = last_step * fmax(1 - reach * reach, 0);
            }
        }
        last = value;
        last_step = step;
    }
}

static const hs_limit unknown = {NAN, NAN, NAN, .chi2 = NAN};

bool hs_average_family(const hs_points *points, hs_family *family, const void *context,
                       hs_limit *limit)
{
    *limit = unknown;
    HS_AUTO hs_candidates *c = hs_alloc(1, sizeof *c);
    if (!c || points->count < 3)
        return c;
    if (!hs_noise_init(&c->noise, points))
        return false;
    family(c, points, context);
    drop_blind_candidates(c, points->at[0].value);
    if (c->count > 0)
        summarize(c, true, limit);
    return true;
}

bool hs_average_curves(hs_points *given, hs_prior prior, hs_limit *limit)
{
    if (hs_points_keep_weighable(given) || given->count < 3)
        return hs_average_family(given, add_polynomials, &prior, limit);
    *limit = unknown;
    HS_AUTO hs_candidates *c = hs_alloc(1, sizeof *c);
    if (!c)
        return false;
    hs_points points = *given;
    size_t first = HS_MIN(points.count, (size_t)SCATTER_POINTS);
    hs_series smooth = {HS_MIN(first - 2, (size_t)HS_MOST_ORDER), .points = first};
    set_errors(&points, fit_unweighted(c, points, &smooth));
    prior.coupling.width = 0;
    if (isnan(points.at[0].error))
        return true;
    if (!hs_average_family(&points, add_polynomials, &prior, limit))
        return false;
    interpolate(given, limit);
    limit->noise = limit->chi2 = NAN;
    return true;
}

bool hs_paper_line(hs_points *points, hs_limit *limit)
{
    *limit = unknown;
    HS_AUTO hs_candidates *c = hs_alloc(1, sizeof *c);
    if (!c || points->count < 3)
        return c;
    c->curves[c->count++] = (hs_series){1, .points = HS_MIN(points->count, (size_t)PAPER_POINTS)};
    if (!isnan(fit_unweighted(c, *points, c->curves)))
        summarize(c, false, limit);
    return true;
}
