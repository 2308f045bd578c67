#include "helfand/physics.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>

#define CUBIC_IMAGES 2.837297 /* Hasimoto's constant for a simple cubic lattice */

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
    return !hs_walks_find(&walks, a->samplings, group->name) || hs_analysis_measure(a, name, &flux);
}

static hs_value diffusion(const hs_analysis *a, const char *name)
{
    return hs_value_of(a, hs_analysis_slope(a, name));
}

hs_value hs_species_diffusion(const hs_analysis *a, size_t species)
{
    bool alone = a->samplings->channels.composition.count == 1;
    return diffusion(a, alone ? "D" : species_name(a, species).text);
}

static void set_infinite(hs_analysis *a, hs_value D)
{
    const hs_value *eta = &hs_analysis_find(a, "eta")->value;
    double whole = D.samples[a->blocks] + eta->samples[a->blocks];
    bool applies = flows(a, D.samples[a->blocks], eta->samples[a->blocks]);
    for (size_t sample = 0; sample <= a->blocks; sample++)
        D.samples[sample] += applies ? images(a, eta->samples[sample]) : NAN;
    D.status = HS_MAX(D.status, eta->status);
    if (isnan(hs_cube_side(a->header)) || (!applies && !isnan(whole) && D.status < HS_SHORT))
        D.status = HS_NO_DATA;
    hs_analysis_set(a, "D_infinite", D);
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
    set_infinite(a, D);
    for (size_t s = 0; s < c->composition.count; s++) {
        hs_value own = hs_species_diffusion(a, s);
        if (own.status != HS_NO_DATA &&
            !hs_analysis_add(a, own, "D_species", "%s", species_name(a, s).text))
            return false;
    }
    return true;
}
