#include "helfand/advice.h"

#include "base/memory.h"
#include "helfand/physics.h"
#include "io/number.h"
#include "units/units.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TEXT = 160 };

static void name_subject(const hs_analysis *a, const char *name, char subject[TEXT])
{
    double density = hs_header_number(a->header, "density");
    if (isnan(density))
        snprintf(subject, TEXT, "%s", name);
    else if (a->si)
        snprintf(subject, TEXT, "%s at density %s", name,
                 hs_show_quantity(density, (hs_dimension){.length = -3}, true).text);
    else
        snprintf(subject, TEXT, "%s at density %g", name, density);
}

static void name_remedy(const hs_analysis *a, const hs_slope *slope, char remedy[TEXT])
{
    /* With room to spare: more data tend to show a later plateau. */
    const hs_window *window = &slope->window;
    double time = hs_sampling_time(slope->curve.sampling), advised = 1.5 * window->wanted_time;
    if (window->wanted_time > time)
        snprintf(remedy, TEXT, "run about %g times as long (a time of %s in all)",
                 hs_round_digits(advised / time, 2),
                 hs_show_time(hs_round_digits(advised, 2), a->si).text);
    else
        snprintf(remedy, TEXT, "make each run last at least %s",
                 hs_show_time(2 * window->wanted_lag, a->si).text);
}

static void advise(const hs_analysis *a, const hs_slope *slope)
{
    const hs_window *window = &slope->window;
    char subject[TEXT], remedy[TEXT];
    name_subject(a, slope->name.text, subject);
    name_remedy(a, slope, remedy);
    hs_shown end = hs_show_time(hs_curve_time(&slope->curve, window->last), a->si);
    if (slope->status == HS_AT_REST && !hs_is_crystal(a))
        hs_note("%s: at-rest: the variance has stopped growing by lag %s, as in a solid or within "
                "a molecule; a slower motion would need a longer run to show",
                subject, end.text);
    else if (slope->status == HS_EARLY)
        hs_note("%s: early: the slope still changes inside the given window; give a later one, or "
                "none",
                subject);
    else if (slope->status == HS_OUTLIER)
        hs_note("%s: outlier: a small part of the data makes most of the variance; look for a "
                "glitch in the flux, or skip a start that is not in equilibrium",
                subject);
    else if (slope->status == HS_SHORT)
        hs_note("%s: short: too few data for a window that ends at lag %s; %s", subject,
                hs_show_time(window->wanted_lag, a->si).text, remedy);
    else if (slope->status == HS_NO_PLATEAU)
        hs_note("%s: no-plateau: the slope still changes at lag %s; %s. A flux with a mean, or a "
                "frozen stress, never settles: see --curve",
                subject, end.text, remedy);
}

static void advise_on_drift(const hs_analysis *a, const hs_slope *slope)
{
    const hs_window *w = &slope->window;
    if (!slope->curve.baseline || w->first == w->last || w->status == HS_NO_PLATEAU)
        return;
    hs_curve raw = slope->curve;
    raw.baseline = 0;
    size_t all = raw.annex->blocks;
    double added = hs_curve_slope(&raw, w->first, w->last, all) -
                   hs_curve_slope(&slope->curve, w->first, w->last, all);
    hs_dimension viscosity = {.energy = 1, .length = -3, .time = 1};
    if (added > hs_slope_error(slope))
        hs_note("the pressure changes slowly, which would add %s to %s. That is taken out, as a "
                "drift of the energy; if the energy is constant, it is a slow relaxation, and the "
                "value is too low",
                hs_show_quantity(added, viscosity, a->si).text, slope->name.text);
}

/* For a status that comes from no slope. */
static void advise_on_coefficient(const hs_analysis *a, const hs_coefficient *c)
{
    char subject[TEXT];
    name_subject(a, c->name.text, subject);
    bool pair = strcmp(c->rests_on, "D_MS") == 0 && !hs_analysis_slope(a, c->name.text);
    if (c->value.status == HS_NO_DATA && strncmp(c->name.text, "sigma", 5) == 0 &&
        isnan(hs_flux_scale(a)))
        hs_note("%s: no-data: kT or the volume is unknown; give hs-import the --temperature",
                subject);
    else if (c->value.status == HS_NO_DATA && strcmp(c->name.text, "eta44") == 0 &&
             !hs_header_get(a->header, "symmetry"))
        hs_note("%s: no-data: this result was saved without the crystal's components; run "
                "hs-helfand on the trajectory",
                subject);
    else if (pair && c->value.status == HS_SHORT)
        hs_note("%s: short: the friction between these two is not yet known to 35%%; run for "
                "longer",
                subject);
}

void hs_analysis_advise(const hs_analysis *a)
{
    for (size_t i = 0; i < a->slope_count; i++) {
        if (!a->slopes[i]->quiet)
            advise(a, a->slopes[i]);
        advise_on_drift(a, a->slopes[i]);
    }
    for (size_t i = HS_FIXED_COEFFICIENTS; i < a->count; i++)
        advise_on_coefficient(a, &a->coefficients[i]);
    size_t kinds = a->samplings->channels.composition.count;
    if (a->moving > 0 && a->moving < kinds && kinds > 2)
        hs_note("D_MS: at-rest: some species do not move against each other, so the friction of "
                "pairs is not defined; make them one, as hs-import --molecules does");
    if (a->samplings->channels.too_many_currents)
        hs_note("there are over %d currents, so only that of the charge is used; hs-import "
                "--molecules gives fewer species",
                HS_MOST_CURRENTS);
    if (hs_is_crystal(a) && !a->choices.curve)
        hs_note("no-fluid: this is a crystal, so eta and eta_l are means over directions that are "
                "not alike; quote eta11, eta12 and eta44");
}
