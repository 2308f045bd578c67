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
    if (slope->integral.samples && slope->status != HS_OUTLIER)
        hs_integral_advise(&slope->integral, subject, a->si);
    else if (slope->status == HS_AT_REST && !hs_is_crystal(a))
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
    if (c->value.status == HS_NO_DATA && strncmp(c->name.text, "sigma", 5) == 0 &&
        isnan(hs_flux_scale(a)))
        hs_note("%s: no-data: kT or the volume is unknown; give hs-import the --temperature",
                subject);
    else if (c->value.status == HS_NO_DATA && strcmp(c->name.text, "eta44") == 0 &&
             !hs_header_get(a->header, "symmetry"))
        hs_note("%s: no-data: this result was saved without the crystal's components; run "
                "hs-helfand on the trajectory",
                subject);
}

static void advise_on_pairs(const hs_analysis *a)
{
    size_t kinds = a->samplings->channels.composition.count, uncertain = 0;
    if (kinds <= 2 || a->moving == 0)
        return;
    for (const hs_coefficient *c = a->coefficients; c < a->coefficients + a->count; c++)
        uncertain += strcmp(c->rests_on, "D_MS") == 0 && c->value.status == HS_SHORT;
    if (a->moving < kinds)
        hs_note("D_MS: at-rest: some species do not move against each other, so the friction of "
                "pairs is not defined; make them one, as hs-import --molecules does");
    else if (uncertain > 0)
        hs_note(
            "D_MS: short: the friction of %zu of the %zu pairs is too uncertain; run for longer",
            uncertain, kinds * (kinds - 1) / 2);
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
    if (a->choices.method == HS_METHOD_SPECTRUM && !a->samplings[a->intervals - 1].bands &&
        hs_channels_have_moments(&a->samplings[a->intervals - 1].channels))
        hs_note("this result was saved without spectra, so the slopes come from the plateau; run "
                "hs-helfand on the trajectory");
    advise_on_pairs(a);
    if (a->samplings->channels.too_many_currents)
        hs_note("there are over %d currents, so only that of the charge is used; hs-import "
                "--molecules gives fewer species",
                HS_MOST_CURRENTS);
    if (hs_is_crystal(a) && !a->choices.curve)
        hs_note("no-fluid: this is a crystal, so eta and eta_l are means over directions that are "
                "not alike; quote eta11, eta12 and eta44");
    else if (hs_analysis_find(a, "eta")->value.status == HS_NO_FLUID && !a->choices.curve)
        hs_note(
            "no-fluid: the particles do not diffuse, so eta and eta_l are not those of a fluid; "
            "for a cubic crystal, give --crystal");
}
