#include "helfand/guards.h"

#include "base/memory.h"
#include "helfand/physics.h"
#include "units/units.h"

#include <math.h>
#include <string.h>

#define CLEARLY 3 /* standard errors */

/* The viscosity and heat conductivity of a gas do not fall with its density, and no liquid or solid
 * has less. The least are about 5e-7 Pa s (helium at 2 K) and 3e-3 W/(m K) (cold xenon). */
static const struct {
    const char *name, *touched, *flux, *option;
    double least;
    hs_dimension dimension;
} floors[] = {
    {"eta", "p eta zeta", "stress", "--stress-unit", 1e-7, {.energy = 1, .length = -3, .time = 1}},
    {"eta_l",
     "p eta zeta",
     "stress",
     "--stress-unit",
     1e-7,
     {.energy = 1, .length = -3, .time = 1}},
    {"kappa",
     "kappa",
     "heat flux",
     "--heat-flux-unit",
     1e-4,
     {.energy = 1, .length = -1, .time = -1, .temperature = -1}}};

static double error_of(const hs_analysis *a, const hs_coefficient *c)
{
    return a->blocks ? hs_value_error(a, &c->value) : c->error;
}

static bool guard_units(const hs_analysis *a, hs_header *header)
{
    for (size_t i = 0; a->si && i < HS_COUNT(floors); i++) {
        const hs_coefficient *c = hs_analysis_find(a, floors[i].name);
        const char *word = hs_doubt_status(header, c->rests_on);
        double value = c->value.samples[a->blocks];
        /* The noise of a short run is no wrong unit; a value with a sound error is held to it. */
        double room = c->value.status == HS_SETTLED ? 0 : CLEARLY * error_of(a, c);
        if (!(fabs(value) + room < floors[i].least) || (word && strcmp(word, HS_WRONG_UNIT) == 0))
            continue;
        if (!hs_doubt_raise(
                header, HS_WRONG_UNIT, floors[i].touched,
                "%s is %s, and no gas has under %s; check the unit of the %s (hs-import "
                "%s), the volume and the time step",
                c->name.text, hs_show_quantity(value, floors[i].dimension, true).text,
                hs_show_quantity(floors[i].least, floors[i].dimension, true).text, floors[i].flux,
                floors[i].option))
            return false;
    }
    return true;
}

/* The atoms of one molecule have one D, and their mean is as good as any of them. */
static bool guard_mean(const hs_analysis *a, hs_header *header)
{
    const hs_composition *c = &a->samplings->channels.composition;
    const hs_value *mean = &hs_analysis_find(a, "D")->value;
    if (c->count < 2 || mean->status == HS_NO_DATA)
        return true;
    hs_header_remove(header, HS_DOUBT_PREFIX "species-differ");
    double D[HS_MAX_SPECIES], errors[HS_MAX_SPECIES], largest = CLEARLY;
    bool rests[HS_MAX_SPECIES];
    size_t one = 0, other = 0;
    for (size_t i = 0; i < c->count; i++) {
        hs_value own = hs_species_diffusion(a, i);
        D[i] = own.samples[a->blocks];
        errors[i] = hs_value_error(a, &own);
        rests[i] = own.status == HS_AT_REST;
        for (size_t j = 0; j < i; j++) {
            double gap = fabs(D[i] - D[j]) / hypot(errors[i], errors[j]);
            if (gap > largest && !(rests[i] && rests[j])) {
                largest = gap;
                one = j;
                other = i;
            }
        }
    }
    hs_dimension dimension = {.length = 2, .time = -1};
    return one == other ||
           hs_doubt_raise(
               header, "species-differ", "D",
               "D is a mean over species that move differently: D_%s is %s, and D_%s "
               "%s; quote the column of each species",
               c->species[one].name.text, hs_show_quantity(D[one], dimension, a->si).text,
               c->species[other].name.text, hs_show_quantity(D[other], dimension, a->si).text);
}

static bool guard_neutrality(const hs_analysis *a, hs_header *header)
{
    const hs_composition *c = &a->samplings->channels.composition;
    double net = 0, all = 0;
    for (size_t s = 0; s < c->count; s++) {
        net += (double)c->species[s].particles * hs_species_charge(a, s);
        all += (double)c->species[s].particles * fabs(hs_species_charge(a, s));
    }
    if (!(hs_analysis_find(a, "sigma") || hs_analysis_find(a, "sigma_NE")) ||
        fabs(net) <= 1e-4 * all)
        return true;
    return hs_doubt_raise(header, "not-neutral", "sigma sigma_NE",
                          "the charges add up to %.4g%s, so the current depends on the frame of "
                          "reference, or leaves out some ions; check them, or accept this if the "
                          "counter-charge is at rest",
                          a->si ? net / HS_ELEMENTARY_CHARGE : net, a->si ? " e" : "");
}

/* K components that diffuse through each other have K - 1 currents, which all carry heat. */
static bool guard_projection(const hs_analysis *a, hs_header *header)
{
    const hs_slope *heat = hs_analysis_slope(a, "kappa");
    if (!heat || !hs_header_is_mixture(header) || hs_doubt_status(header, "kappa"))
        return true;
    double components = hs_header_number(header, "components");
    if (a->moving > 0 || isnan(components))
        components = (double)(a->moving ? a->moving : a->samplings->channels.composition.count);
    if ((double)heat->rank + 1 >= components)
        return true;
    return hs_doubt_raise(header, "mixture", "kappa",
                          "%g components diffuse through each other and carry heat, but the heat "
                          "flux comes with %zu independent currents, so kappa is too high; give "
                          "hs-import a --current for all components but one (up to %d)",
                          components, heat->rank, HS_MOST_CURRENTS);
}

bool hs_analysis_guard(const hs_analysis *a, hs_header *header)
{
    return guard_units(a, header) && guard_mean(a, header) && guard_neutrality(a, header) &&
           guard_projection(a, header);
}
