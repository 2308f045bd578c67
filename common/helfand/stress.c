#include "helfand/physics.h"

#include "base/words.h"

#include <math.h>

/* Measures the group of that name, if there is one. */
static bool measure(hs_analysis *a, const char *group, const char *name, hs_foreknown known,
                    hs_value *value)
{
    hs_walks walks;
    hs_flux flux = {.walks = &walks, .scale = hs_flux_scale(a), .known = known};
    const hs_slope *slope = NULL;
    if (hs_analysis_walks(a, group, &walks) && !(slope = hs_analysis_measure(a, name, &flux)))
        return false;
    *value = hs_value_of(a, slope);
    return true;
}

static hs_value pressure(const hs_analysis *a, const hs_walks *trace)
{
    const hs_table *annex = trace->sampling->moments;
    const hs_channels *c = &trace->sampling->channels;
    double samples[HS_BLOCKS + 1];
    for (size_t sample = 0; sample <= annex->blocks; sample++)
        samples[sample] =
            (hs_table_get(annex, trace->mean, 0, sample) / c->dt + c->ideal_drift) / c->volume;
    /* Its error is sound once the blocks outlast the decay of the pressure. */
    const hs_slope *slope = a->slopes[a->slope_count - 1];
    bool sound = slope->status < HS_SHORT ||
                 hs_sampling_time(trace->sampling) > 16 * slope->window.wanted_lag;
    return hs_value_from(a, trace->sampling, samples, sound ? HS_SETTLED : HS_SHORT);
}

/* The bulk stress relaxes about as slowly as the shear stress, where a tail is far easier to see.
 */
static hs_foreknown foreknown_of_trace(const hs_analysis *a)
{
    hs_foreknown known = hs_foreknown_of(a, true);
    const hs_slope *shear = hs_analysis_slope(a, "eta");
    if (shear && shear->window.status != HS_NO_PLATEAU)
        known.earliest = fmax(known.earliest, shear->window.wanted_lag / 3);
    return known;
}

void hs_deny_fluid(hs_analysis *a)
{
    /* zeta is the same in any direction, unless eta had to be taken out of it. */
    for (hs_coefficient *c = a->coefficients; c < a->coefficients + HS_FIXED_COEFFICIENTS; c++)
        if (hs_words_have(c->rests_on, "eta") && c->value.status != HS_NO_DATA)
            c->value.status = HS_NO_FLUID;
}

/* The traceless diagonal gives (eta11 - eta12) / 2, and the mean of `diagonal` moments gives
 * eta11 less (1 - 1 / diagonal) (eta11 - eta12). */
static bool measure_crystal(hs_analysis *a, size_t diagonal, hs_value trace)
{
    hs_value stretch, slide;
    if (!measure(a, "stretch", "eta_stretch", hs_foreknown_of(a, true), &stretch) ||
        !measure(a, "slide", "eta44", hs_foreknown_of(a, true), &slide))
        return false;
    double share = diagonal ? 2 / (double)diagonal : 0;
    hs_value along = diagonal == 1 ? trace : hs_value_sum(1, trace, 2 - share, stretch);
    hs_deny_fluid(a);
    return hs_analysis_add(a, along, "eta zeta", "eta11") &&
           hs_analysis_add(a, hs_value_sum(1, trace, -share, stretch), "eta zeta", "eta12") &&
           hs_analysis_add(a, slide, "eta", "eta44");
}

bool hs_measure_stress(hs_analysis *a)
{
    hs_walks walks;
    size_t diagonal = hs_analysis_walks(a, "trace", &walks) ? walks.sampling->channels.diagonal : 0;
    const char *name = diagonal == 3 ? "zeta" : diagonal == 1 ? "eta_l" : "trace";
    hs_value eta, trace;
    if (!measure(a, "shear", "eta", hs_foreknown_of(a, true), &eta) ||
        !measure(a, "trace", name, foreknown_of_trace(a), &trace))
        return false;
    hs_analysis_set(a, "eta", eta);
    if (diagonal) {
        /* The trace's slope is zeta plus this much of eta: 0 from three moments, 4/3 from one. */
        double mixed = 2 / (double)diagonal - 2.0 / 3;
        hs_analysis_set(a, "p", pressure(a, &walks));
        hs_analysis_set(a, "zeta", diagonal == 3 ? trace : hs_value_sum(1, trace, -mixed, eta));
        hs_analysis_set(a, "eta_l",
                        diagonal == 1 ? trace : hs_value_sum(1, trace, 4.0 / 3 - mixed, eta));
        if (diagonal < 3)
            hs_analysis_find(a, "zeta")->rests_on = "eta zeta";
    }
    return !hs_is_crystal(a) || measure_crystal(a, diagonal, trace);
}
