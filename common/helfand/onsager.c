#include "helfand/physics.h"

#include "base/memory.h"
#include "helfand/matrix.h"

#include <math.h>

/* A species' current is taken against the centre of mass, where that is known: a selection from the
 * fluid has not its centre. */
static hs_mix barycentric(const hs_analysis *a, const hs_walks *walks, const char *current)
{
    const hs_channels *channels = &walks->sampling->channels;
    const hs_composition *c = &channels->composition;
    hs_mix mix = {0};
    mix.of[hs_channels_member(channels, current)] = 1;
    int own = hs_composition_find(c, current);
    if (own < 0 || !hs_has_all_species(walks) ||
        hs_header_number(a->header, "components") > (double)c->count)
        return mix;
    double mass = 0;
    for (size_t s = 0; s < c->count; s++)
        mass += (double)c->species[s].particles * c->species[s].mass;
    for (size_t s = 0; mass > 0 && s < c->count; s++)
        mix.of[hs_species_member(walks, s)] -=
            (double)c->species[own].particles * c->species[s].mass / mass;
    return mix;
}

static bool has_pair(const hs_analysis *a, const char *one, const char *other)
{
    HS_AUTO char *name = hs_format("L_%s_%s", one, other);
    HS_AUTO char *reversed = hs_format("L_%s_%s", other, one);
    return name && reversed && (hs_analysis_find(a, name) || hs_analysis_find(a, reversed));
}

/* Adds the pairs of these currents that are not yet there, and the heat if that is wanted. */
static bool add_matrix(hs_analysis *a, const hs_walks *walks, bool heat)
{
    const hs_channels *c = &walks->sampling->channels;
    size_t count = c->current_count;
    hs_mix mixes[HS_MOST_MEMBERS];
    for (size_t i = 0; i < count; i++)
        mixes[i] = barycentric(a, walks, c->currents[i].name.text);
    mixes[count] = (hs_mix){{1}};
    HS_AUTO hs_slope_matrix *m = hs_slope_matrix_new(
        a, "L", hs_current_flux(a, walks, hs_flux_scale(a)), mixes, count + heat);
    bool ok = m != NULL;
    for (size_t i = 0; i < count; i++)
        for (size_t j = i; ok && j < count; j++) {
            const char *one = c->currents[i].name.text, *other = c->currents[j].name.text;
            ok = has_pair(a, one, other) ||
                 hs_analysis_add(a, m->entries[i][j], "D_MS sigma", "L_%s_%s", one, other);
        }
    for (size_t i = 0; ok && heat && i <= count; i++)
        ok = hs_analysis_add(a, m->entries[count][i], "D_MS kappa", "L_heat_%s",
                             i < count ? c->currents[i].name.text : "heat");
    return ok;
}

/* The heat is coupled to the currents of its own interval. The other one may have more. */
bool hs_measure_onsager(hs_analysis *a)
{
    hs_walks heat, other;
    bool has_heat = hs_analysis_walks(a, "heat", &heat);
    bool complete = has_heat && hs_has_all_species(&heat);
    if (isnan(hs_flux_scale(a)))
        return hs_fail("--onsager needs kT and the volume; give hs-import the --temperature");
    size_t before = a->count;
    for (const hs_sampling *s = a->samplings; !complete && s < a->samplings + a->intervals; s++)
        if ((!has_heat || s != heat.sampling) && hs_find_currents(s, &other) &&
            !add_matrix(a, &other, false))
            return false;
    if (has_heat && !add_matrix(a, &heat, true))
        return false;
    return a->count > before ||
           hs_fail("--onsager needs currents or a heat flux; give hs-import particles of several "
                   "species, or --current");
}
