#include "helfand/physics.h"

#include "sim/blend_keys.h"
#include "theory/eos.h"
#include "theory/kinetic.h"
#include "units/units.h"

#include <math.h>

/* That of spheres of diameter 1 at the same packing. */
static double sphere_density(const hs_analysis *a)
{
    return hs_header_is(a->header, "model", "hard-spheres")
               ? hs_header_number(a->header, "density")
               : hs_header_number(a->header, "packing") * 6 / M_PI;
}

/* Light spheres make most of the collisions, but the heavy ones set the pace. The stress also waits
 * for the kinds to share out their energy. */
static double mixture_memory(const hs_analysis *a, double flights, bool stress)
{
    hs_blend blend;
    double density = hs_header_number(a->header, "density");
    if (!hs_header_is(a->header, "model", "hard-sphere-mixture") ||
        !hs_blend_from_header(&blend, a->header))
        return 0;
    return fmax(flights * hs_blend_heavy_flight(&blend, density),
                stress ? 10 * hs_blend_exchange_time(&blend, density) : 0);
}

/* Collisions of hard spheres make a slope jump at once to much of its value, so a short run can
 * take that for the plateau; the rest follows within 10 mean free times, or for the stress of a
 * dense fluid 50. Equal spheres have nothing slower but a tail of a few per cent from pairs of
 * hydrodynamic modes, which the box cuts off, and near freezing a larger one in the stress. A
 * mixture may have more. */
hs_foreknown hs_foreknown_of(const hs_analysis *a, bool stress)
{
    hs_foreknown known = {.quiet = INFINITY};
    bool equal = hs_header_is(a->header, "model", "hard-spheres");
    double density = sphere_density(a);
    if (!a->samplings->channels.exact || !(density > 0 && density < HS_CLOSE_PACKING))
        return known;
    double Z = hs_estimate_Z(density), flights = stress ? fmin(fmax(10, 5 * (Z - 1)), 50) : 10;
    known.earliest =
        fmax(equal ? hs_mean_free_time(Z) * flights : mixture_memory(a, flights, stress), 0);
    if (equal && density <= HS_FREEZING_DENSITY) {
        known.quiet = 2 * known.earliest;
        known.tail = 0.03 + (stress ? 0.1 * pow(density / HS_FREEZING_DENSITY, 16) : 0);
    }
    known.slowest = fmax(hs_header_number(a->header, "relaxation_time") / 2, 0);
    return known;
}

bool hs_is_crystal(const hs_analysis *a)
{
    return hs_spheres_are_crystal(a->header) || hs_header_is(a->header, "symmetry", "cubic");
}

double hs_flux_scale(const hs_analysis *a)
{
    const hs_channels *c = &a->samplings->channels;
    return c->kT > 0 && c->volume > 0 ? 1 / (2 * c->kT * c->volume) : NAN;
}

double hs_heat_scale(const hs_analysis *a)
{
    double kT = a->samplings->channels.kT;
    return hs_flux_scale(a) / (a->si ? kT / HS_BOLTZMANN : kT);
}

double hs_species_charge(const hs_analysis *a, size_t species)
{
    double charge = a->samplings->channels.composition.species[species].charge;
    return fabs(charge) > 1e-4 * (a->si ? HS_ELEMENTARY_CHARGE : 1) ? charge : 0;
}

bool hs_species_are_free(const hs_analysis *a)
{
    return !(hs_header_number(a->header, "components") <
             (double)a->samplings->channels.composition.count);
}

/* Far from freezing, spheres that diffuse through each other have only the tail of their wakes. */
hs_flux hs_current_flux(const hs_analysis *a, const hs_walks *walks, double scale)
{
    hs_flux flux = {.walks = walks, .scale = scale, .known = hs_foreknown_of(a, false)};
    double packing = hs_header_number(a->header, "packing");
    double particles = hs_header_number(a->header, "particles");
    if (flux.known.earliest > 0 && packing < 0.45 && particles > 0)
        flux.known.tail = hs_estimate_wake(sphere_density(a), particles);
    flux.known.may_rest = true;
    return flux;
}

bool hs_find_currents(const hs_sampling *sampling, hs_walks *walks)
{
    return sampling->channels.current_count > 0 &&
           hs_walks_find(walks, sampling, sampling->channels.heat ? "heat" : "current");
}

int hs_species_member(const hs_walks *walks, size_t species)
{
    const hs_channels *c = &walks->sampling->channels;
    return hs_channels_member(c, c->composition.species[species].name.text);
}

bool hs_has_all_species(const hs_walks *walks)
{
    size_t count = walks->sampling->channels.composition.count;
    for (size_t s = 0; s < count; s++)
        if (hs_species_member(walks, s) < 0)
            return false;
    return count > 0;
}
