#include "helfand/physics.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>

#define CUBIC_IMAGES 2.837297 /* Hasimoto's constant for a simple cubic lattice */
#define WAKE_ERROR 0.5        /* of the theory of the wake, as a share of what it adds */
enum { WAKE_DECAYS = 12, MOST_WAKE_MODES = 24 };

/* What an infinite box adds to D (Yeh and Hummer), or NaN. */
static double images(const hs_analysis *a, double eta)
{
    return eta > 0 ? CUBIC_IMAGES * a->samplings->channels.kT /
                         (6 * M_PI * eta * hs_cube_side(a->header))
                   : NAN;
}

/* Stokes flow is no model of a solid, where the correction would be all of D. */
static bool flows(const hs_analysis *a, double D, double eta)
{
    return images(a, eta) < 2 * D;
}

static hs_word species_name(const hs_analysis *a, size_t species)
{
    hs_word name = {0};
    snprintf(name.text, sizeof name.text, "D_%.*s", HS_MAX_NAME,
             a->samplings->channels.composition.species[species].name.text);
    return name;
}

static bool measure(hs_analysis *a, const hs_group *group, const char *name)
{
    hs_walks walks;
    hs_flux flux = {.walks = &walks, .scale = 0.5, .known = hs_foreknown_of(a, false)};
    flux.known.quiet = INFINITY; /* a particle meets its own wake across the box, at any time */
    flux.known.may_rest = true;
    /* If a window that chance moved later were short, the runs that are left would read low. */
    flux.known.crowd = a->choices.method != HS_METHOD_PLATEAU;
    return !hs_walks_find(&walks, a->samplings, group->name) || hs_analysis_measure(a, name, &flux);
}

/* A particle drags the fluid along, and the shear modes of the box give that momentum back: each
 * wave vector q adds (2 kT / 3 M) exp(-rate t) to the velocity correlation, where M is the mass in
 * the box and rate = (nu + D) q^2. This is the sum of what the window has yet to see of them, over
 * 2 kT / 3 M. `slowest` is the rate at the smallest q. */
static double unseen_wake(double slowest, double first, double last)
{
    int reach = (int)fmin(ceil(sqrt(WAKE_DECAYS / (slowest * first))), MOST_WAKE_MODES);
    double sum = 0;
    for (int i = 0; i <= reach; i++)
        for (int j = 0; j <= reach; j++)
            for (int k = i + j == 0; k <= reach; k++) {
                double rate = slowest * (i * i + j * j + k * k);
                double signs = (i ? 2 : 1) * (j ? 2 : 1) * (k ? 2 : 1);
                sum += signs * (exp(-rate * first) - exp(-rate * last)) /
                       (rate * rate * (last - first));
            }
    return sum;
}

/* Where the run is too short for eta, the shear moment's variance at that lag still gives its size.
 */
static double rough_viscosity(const hs_analysis *a, double time)
{
    const hs_slope *shear = hs_analysis_slope(a, "eta");
    if (!shear || shear->status < HS_SHORT || shear->curve.lags == 0)
        return shear ? hs_slope_value(shear) : NAN;
    const hs_curve *curve = &shear->curve;
    size_t lag = HS_MIN(hs_lag_index(time / curve->dt), curve->lags - 1);
    return curve->scale * hs_curve_variance(curve, lag, curve->annex->blocks) /
           hs_curve_time(curve, lag);
}

/* The wake is too slow and too faint for a search to see in a short run or a large box, and yet as
 * large as the error of D. So the default method adds what theory says is left of it. */
static double wake(const hs_analysis *a, const hs_slope *slope)
{
    if (a->choices.method == HS_METHOD_PLATEAU || a->choices.first_lag > 0 || hs_is_crystal(a) ||
        hs_doubt_status(a->header, "eta") || hs_header_get(a->header, "selected"))
        return 0;
    double first = hs_curve_time(&slope->curve, slope->window.first);
    double eta = rough_viscosity(a, first), D = hs_slope_value(slope);
    double density = hs_header_mass_density(a->header), side = hs_cube_side(a->header);
    if (!flows(a, D, eta) || !(density > 0))
        return 0;
    return 2 * a->samplings->channels.kT / (3 * density * pow(side, 3)) *
           unseen_wake((eta / density + D) * pow(2 * M_PI / side, 2), first,
                       hs_curve_time(&slope->curve, slope->window.last));
}

/* Spreads the replicates, to add an error of theory to theirs in squares. */
static hs_value widened(const hs_analysis *a, hs_value value, double error)
{
    double whole = value.samples[a->blocks], spread = hypot(1, error / hs_value_error(a, &value));
    for (size_t sample = 0; isfinite(spread) && sample < a->blocks; sample++)
        value.samples[sample] = whole + spread * (value.samples[sample] - whole);
    return value;
}

static hs_value diffusion(const hs_analysis *a, const char *name)
{
    const hs_slope *slope = hs_analysis_slope(a, name);
    hs_value D = hs_value_of(a, slope);
    double added = slope ? wake(a, slope) : 0;
    if (!(added > 0))
        return D;
    return widened(a, hs_value_sum(1, D, 1, hs_value_constant(added, D.status)),
                   WAKE_ERROR * added);
}

hs_value hs_species_diffusion(const hs_analysis *a, size_t species)
{
    bool alone = a->samplings->channels.composition.count == 1;
    return diffusion(a, alone ? "D" : species_name(a, species).text);
}

/* The usual correction takes the particle to stay put while its momentum spreads. Otherwise it has
 * eta + rho D in place of eta, which matters in a gas. This is the difference. */
static double excess_of_images(const hs_analysis *a, double D, double eta)
{
    double drag = hs_header_mass_density(a->header) * D;
    return a->choices.method == HS_METHOD_PLATEAU ? 0 : images(a, eta) - images(a, eta + drag);
}

static void set_infinite(hs_analysis *a, hs_value D)
{
    const hs_value *eta = &hs_analysis_find(a, "eta")->value;
    double whole = D.samples[a->blocks] + eta->samples[a->blocks];
    bool applies = flows(a, D.samples[a->blocks], eta->samples[a->blocks]);
    double excess = excess_of_images(a, D.samples[a->blocks], eta->samples[a->blocks]);
    for (size_t sample = 0; sample <= a->blocks; sample++)
        D.samples[sample] += applies ? images(a, eta->samples[sample]) : NAN;
    D.status = HS_MAX(D.status, eta->status);
    if (isnan(hs_cube_side(a->header)) || (!applies && !isnan(whole) && D.status < HS_SHORT))
        D.status = HS_NO_DATA;
    hs_analysis_set(a, "D_infinite", widened(a, D, excess));
}

bool hs_measure_self_diffusion(hs_analysis *a)
{
    const hs_channels *c = &a->samplings->channels;
    for (const hs_group *group = c->groups; group < c->groups + c->count; group++)
        if (!group->place &&
            !measure(a, group,
                     group->species < 0 ? "D" : species_name(a, (size_t)group->species).text))
            return false;
    hs_value D = diffusion(a, "D");
    hs_analysis_set(a, "D", D);
    if (D.status == HS_AT_REST)
        hs_deny_fluid(a);
    set_infinite(a, D);
    for (size_t s = 0; s < c->composition.count; s++) {
        hs_value own = hs_species_diffusion(a, s);
        if (own.status != HS_NO_DATA &&
            !hs_analysis_add(a, own, "D_species", "%s", species_name(a, s).text))
            return false;
    }
    return true;
}
