#include "helfand/slope.h"

#include "base/memory.h"
#include "helfand/basis.h"
#include "stats/jackknife.h"

#include <math.h>
#include <string.h>

enum { ROUNDS = 3, LEAST_RELAXATIONS = 40 };

static void find_window(hs_slope *slope, const hs_flux *flux, const hs_helfand_choices *choices)
{
    hs_curve_init(&slope->curve, flux->walks, &slope->mix, flux->scale);
    slope->window = choices->first_lag > 0
                        ? hs_plateau_given(&slope->curve, choices->first_lag,
                                           hs_helfand_last_lag(choices), flux->known)
                        : hs_plateau_find(&slope->curve, flux->known);
}

static double product_slope(const hs_walks *walks, const hs_mix *a, const hs_mix *b,
                            const hs_window *window, size_t sample)
{
    if (window->first == window->last)
        return NAN;
    return (hs_walks_product(walks, a, b, window->last, sample) -
            hs_walks_product(walks, a, b, window->first, sample)) /
           (hs_sampling_lag(walks->sampling, window->last) -
            hs_sampling_lag(walks->sampling, window->first));
}

static void span_others(hs_basis *basis)
{
    for (size_t m = 1; m < basis->walks->group->members; m++) {
        hs_mix member = {0};
        member.of[m] = 1;
        hs_basis_extend(basis, &member, HS_DEPENDENT, NULL);
    }
}

/* A regression of steps over a lag t misses the limit by (decay time / t), and by its noise, the
 * root of t / T. Both enter the slope squared. So t lies between the window and the whole time T.
 */
static size_t regression_lag(const hs_walks *walks, const hs_window *window)
{
    double dt = walks->sampling->channels.dt, end = window->wanted_lag / dt;
    size_t lag = hs_lag_index(fmax(end, sqrt(end * walks->sampling->origins[0]) / 8));
    return HS_MIN(lag, hs_walks_lag_within(walks, 2 * HS_FEW_BLOCKS));
}

/* What the noise of the regression adds to the slope, by the jackknife of that regression. */
static double projection_bias(const hs_slope *slope, const hs_basis *basis)
{
    const hs_walks *walks = basis->walks;
    const hs_table *annex = walks->sampling->moments;
    double bias = 0;
    for (size_t block = 0; block < annex->blocks; block++) {
        hs_basis without = {walks, basis->lag, block, 0, {{{0}}}};
        for (size_t d = 0; d < basis->count; d++)
            hs_basis_extend(&without, &basis->directions[d], HS_ROUNDING, NULL);
        hs_mix left = hs_basis_remove(&without, &slope->mix, NULL);
        bias += (1 - annex->weights[block] / walks->sampling->total_weight) *
                (product_slope(walks, &left, &left, &slope->window, block) -
                 product_slope(walks, &slope->mix, &slope->mix, &slope->window, block));
    }
    return isfinite(bias) ? slope->curve.scale * bias : 0;
}

/* Only what is left after a regression is ever looked at, so no choice depends on the multiples of
 * the others that the walk came with. */
static bool project(hs_slope *slope, const hs_flux *flux, const hs_helfand_choices *choices,
                    double *bias)
{
    const hs_walks *walks = flux->walks;
    const hs_mix whole = slope->mix;
    hs_basis basis;
    for (size_t round = 0; round < ROUNDS; round++) {
        basis = (hs_basis){.walks = walks,
                           .lag = round ? regression_lag(walks, &slope->window) : 0,
                           .sample = walks->sampling->moments->blocks};
        span_others(&basis);
        slope->mix = hs_basis_remove(&basis, &whole, NULL);
        find_window(slope, flux, choices);
    }
    slope->rank = basis.count;
    *bias = projection_bias(slope, &basis);
    if (slope->window.status >= HS_SHORT && walks->sampling->origins[0] < HS_MOST_MEMBERS)
        return true;
    hs_basis_extend(&basis, &whole, HS_ROUNDING, NULL);
    return basis.count > slope->rank ||
           hs_fail(
               "nothing is left of the flux of %s without the currents: it is zero, or a sum of "
               "them; check which columns were named",
               slope->name.text);
}

/* The replicates are spread to the whole error, so that all that is made of them has it too. */
static void read_plateau(hs_slope *slope, double bias)
{
    const hs_window *w = &slope->window;
    const hs_curve *curve = &slope->curve;
    size_t all = curve->annex->blocks;
    bool found = w->first < w->last && w->status != HS_NO_PLATEAU;
    double whole = found ? hs_curve_slope(curve, w->first, w->last, all) : NAN;
    double noise = found ? hs_curve_slope_error(curve, w->first, w->last) : NAN;
    double spread = noise > 0 ? hypot(fmax(noise, w->least_error), w->choice_error) / noise : 1;
    for (size_t sample = 0; sample <= all; sample++) {
        double shift = found ? hs_curve_slope(curve, w->first, w->last, sample) - whole : NAN;
        slope->samples[sample] = whole - bias + spread * shift;
    }
    slope->status = w->status;
}

/* It borrows the flux and the mix. */
static hs_integrand integrand_of(const hs_flux *flux, const hs_mix *mix)
{
    return (hs_integrand){.group = flux->walks->group->name,
                          .currents = flux->walks->group->members,
                          .weights = mix->of,
                          .scale = flux->scale,
                          .least_memory = flux->known.earliest,
                          .tail = flux->known.tail,
                          .most_memory = flux->known.slowest};
}

static bool read_spectrum(hs_slope *slope, const hs_flux *flux)
{
    static const hs_status statuses[] = {[HS_INTEGRAL_OK] = HS_SETTLED,
                                         [HS_INTEGRAL_TAIL] = HS_TAIL,
                                         [HS_INTEGRAL_SHORT] = HS_SHORT,
                                         [HS_INTEGRAL_UNSETTLED] = HS_NO_PLATEAU};
    const hs_table *bands = flux->walks->sampling->bands;
    hs_integrand integrand = integrand_of(flux, &slope->mix);
    bool others[HS_MOST_MEMBERS] = {false};
    for (size_t m = 1; slope->rank > 0 && m < integrand.currents; m++)
        others[m] = true;
    integrand.removed = slope->rank > 0 ? others : NULL;
    integrand.many_paces = slope->rank > 0 && flux->known.earliest == 0;
    if (!hs_integral_fit(bands, &integrand, &slope->integral))
        return false;
    memcpy(slope->samples, slope->integral.samples, (bands->blocks + 1) * sizeof *slope->samples);
    slope->status =
        slope->window.status == HS_OUTLIER ? HS_OUTLIER : statuses[slope->integral.status];
    return true;
}

/* Particles are too many for spectra, and a walk at rest has none at zero frequency. Data that are
 * known to be too short can have a spectrum that looks flat; the plateau says how short they are.
 */
static bool goes_by_spectrum(const hs_slope *slope, const hs_flux *flux,
                             const hs_helfand_choices *choices)
{
    return choices->method <= HS_METHOD_SPECTRUM && choices->first_lag == 0 &&
           flux->walks->sampling->bands && flux->walks->group->place &&
           slope->window.status != HS_AT_REST &&
           hs_sampling_time(flux->walks->sampling) >= LEAST_RELAXATIONS * flux->known.earliest;
}

bool hs_slope_find(hs_slope *slope, const hs_flux *flux, const hs_helfand_choices *choices)
{
    bool given = false;
    for (size_t m = 0; m < HS_MOST_MEMBERS; m++)
        given |= flux->mix.of[m] != 0;
    slope->mix = given ? flux->mix : (hs_mix){{1}};
    double bias = 0;
    if (!flux->projected || flux->walks->group->members == 1)
        find_window(slope, flux, choices);
    else if (!project(slope, flux, choices, &bias))
        return false;
    if (goes_by_spectrum(slope, flux, choices))
        return read_spectrum(slope, flux);
    read_plateau(slope, bias);
    return true;
}

void hs_slope_free(hs_slope **slope)
{
    if (*slope)
        hs_integral_free(&(*slope)->integral);
    hs_release(slope);
}

bool hs_slope_between(const hs_flux *flux, const hs_slope *a, const hs_slope *b,
                      double samples[HS_BLOCKS + 1])
{
    const hs_walks *walks = flux->walks;
    if (a->integral.samples && b->integral.samples) {
        HS_SCOPED(hs_integral_free) hs_integral cross = {0};
        hs_integrand integrand = integrand_of(flux, &a->mix);
        if (!hs_integral_cross(walks->sampling->bands, &integrand, b->mix.of, &cross))
            return false;
        memcpy(samples, cross.samples, (a->curve.annex->blocks + 1) * sizeof *samples);
        return true;
    }
    const hs_window *later = a->window.last > b->window.last ? &a->window : &b->window;
    bool bound = a->status == HS_AT_REST || b->status == HS_AT_REST;
    for (size_t sample = 0; sample <= a->curve.annex->blocks; sample++)
        samples[sample] =
            bound ? 0 : a->curve.scale * product_slope(walks, &a->mix, &b->mix, later, sample);
    return true;
}

double hs_slope_value(const hs_slope *slope)
{
    return slope->samples[slope->curve.annex->blocks];
}

double hs_slope_error(const hs_slope *slope)
{
    const hs_table *annex = slope->curve.annex;
    return hs_jackknife_error(slope->samples, annex->weights, annex->blocks);
}
