#include "helfand/physics.h"

#include "base/memory.h"
#include "helfand/matrix.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

/* Relative. The inverse of a less certain friction is skewed, and some of many pass by luck. */
#define WORST_PAIR_ERROR 0.175

static const hs_composition *composition_of(const hs_analysis *a)
{
    return &a->samplings->channels.composition;
}

bool hs_measure_heat(hs_analysis *a)
{
    hs_walks walks;
    if (!hs_analysis_walks(a, "heat", &walks))
        return true;
    const hs_slope *slope = hs_analysis_measure(a, "kappa",
                                                &(hs_flux){.walks = &walks,
                                                           .projected = true,
                                                           .scale = hs_heat_scale(a),
                                                           .known = hs_foreknown_of(a, false)});
    hs_analysis_set(a, "kappa", hs_value_of(a, slope));
    return slope != NULL;
}

/* The frames come first: their currents are made from the particles, so their scale is known. */
static bool find_species_currents(const hs_analysis *a, hs_walks *walks)
{
    for (size_t i = 0; i < a->intervals; i++)
        if (hs_find_currents(&a->samplings[i], walks) && hs_has_all_species(walks))
            return true;
    return false;
}

/* The mean position of a species less that of the last one, which is the same in any frame. */
static hs_mix relative(const hs_walks *walks, size_t species)
{
    const hs_composition *c = &walks->sampling->channels.composition;
    hs_mix mix = {0};
    mix.of[hs_species_member(walks, species)] = 1 / (double)c->species[species].particles;
    mix.of[hs_species_member(walks, c->count - 1)] =
        -1 / (double)c->species[c->count - 1].particles;
    return mix;
}

/* The inverse of the matrix of relative motions is that of friction, whose entry for a pair is
 * -x_a x_b / D_ab, and whose rows sum to zero with the last species. It replaces the matrix. */
static void invert(const hs_analysis *a, hs_slope_matrix *m)
{
    size_t n = m->size;
    double cells[HS_MOST_MEMBERS * HS_MOST_MEMBERS];
    gsl_matrix_view view = gsl_matrix_view_array(cells, n, n);
    for (size_t sample = 0; sample <= a->blocks; sample++) {
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                cells[i * n + j] = m->entries[i][j].samples[sample];
        bool regular = m->moving == n && gsl_linalg_cholesky_decomp1(&view.matrix) == 0 &&
                       gsl_linalg_cholesky_invert(&view.matrix) == 0;
        for (size_t i = 0; i < n; i++) {
            m->entries[i][n].samples[sample] = 0;
            for (size_t j = 0; j < n; j++)
                m->entries[i][n].samples[sample] -= m->entries[i][j].samples[sample] =
                    regular ? cells[i * n + j] : NAN;
        }
    }
}

static bool measure_pairs(hs_analysis *a, hs_flux flux, double particles)
{
    const hs_composition *c = composition_of(a);
    size_t last = c->count - 1;
    hs_mix mixes[HS_MOST_MEMBERS];
    for (size_t s = 0; s < last; s++)
        mixes[s] = relative(flux.walks, s);
    HS_AUTO hs_slope_matrix *m = hs_slope_matrix_new(a, "D_MS", flux, mixes, last);
    if (!m)
        return false;
    a->moving = m->moving + 1;
    hs_status status = m->moving < last ? HS_AT_REST : m->entries[last - 1][last - 1].status;
    invert(a, m);
    for (size_t i = 0; i < last; i++)
        for (size_t j = i + 1; j <= last; j++) {
            const hs_species *one = &c->species[i], *other = &c->species[j];
            double shares = (double)one->particles * (double)other->particles / pow(particles, 2);
            hs_value D = {.status = status};
            for (size_t sample = 0; sample <= a->blocks; sample++)
                D.samples[sample] = -shares / m->entries[i][j].samples[sample];
            if (status != HS_AT_REST &&
                !(hs_value_error(a, &D) < WORST_PAIR_ERROR * fabs(D.samples[a->blocks])))
                D.status = HS_MAX(status, HS_SHORT);
            if (!hs_analysis_add(a, D, "D_MS", "D_MS_%s_%s", one->name.text, other->name.text))
                return false;
        }
    return true;
}

/* It needs the whole fluid, and species that are not bound into molecules. */
static bool measure_mutual_diffusion(hs_analysis *a)
{
    const hs_composition *c = composition_of(a);
    double components = hs_header_number(a->header, "components"), particles = 0;
    hs_walks walks;
    if (c->count < 2 || (!isnan(components) && components != (double)c->count) ||
        !find_species_currents(a, &walks))
        return true;
    for (size_t s = 0; s < c->count; s++)
        particles += (double)c->species[s].particles;
    hs_flux flux = hs_current_flux(a, &walks, particles / 2);
    if (c->count > 2)
        return measure_pairs(a, flux, particles);
    flux.mix = relative(&walks, 0);
    flux.scale *=
        (double)c->species[0].particles * (double)c->species[1].particles / (particles * particles);
    const hs_slope *slope = hs_analysis_measure(a, "D_MS", &flux);
    a->moving = slope && slope->status == HS_AT_REST ? 1 : 2;
    return slope && hs_analysis_add(a, hs_value_of(a, slope), "D_MS", "D_MS");
}

static bool has_ions(const hs_analysis *a)
{
    for (size_t s = 0; s < composition_of(a)->count; s++)
        if (hs_species_charge(a, s) != 0)
            return true;
    return false;
}

/* The charge current that covers the longer time; or else the species' currents, by charge. */
static bool find_charge(const hs_analysis *a, hs_walks *walks, hs_mix *mix)
{
    double time = 0;
    hs_walks next;
    for (const hs_sampling *s = a->samplings; s < a->samplings + a->intervals; s++) {
        int member = hs_channels_member(&s->channels, HS_CHARGE_CURRENT);
        if (member < 0 || !hs_find_currents(s, &next) || hs_sampling_time(s) < 0.99 * time)
            continue;
        time = hs_sampling_time(s);
        *walks = next;
        *mix = (hs_mix){0};
        mix->of[member] = 1;
    }
    if (time > 0 || !has_ions(a) || !find_species_currents(a, walks))
        return time > 0;
    for (size_t s = 0; s < composition_of(a)->count; s++)
        mix->of[hs_species_member(walks, s)] = hs_species_charge(a, s);
    return true;
}

static bool measure_conductivity(hs_analysis *a)
{
    hs_walks walks;
    hs_flux flux = hs_current_flux(a, &walks, hs_flux_scale(a));
    if (!find_charge(a, &walks, &flux.mix))
        return true;
    const hs_slope *slope = NULL;
    return (isnan(flux.scale) || (slope = hs_analysis_measure(a, "sigma", &flux))) &&
           hs_analysis_add(a, hs_value_of(a, slope), "sigma", "sigma");
}

/* What the ions would conduct if each moved on its own. A selection may leave some out. */
static bool add_nernst_einstein(hs_analysis *a)
{
    if (!has_ions(a) || !hs_species_are_free(a) || hs_header_get(a->header, "selected"))
        return true;
    const hs_composition *c = composition_of(a);
    hs_value sum = hs_value_constant(0, isnan(hs_flux_scale(a)) ? HS_NO_DATA : HS_AT_REST);
    for (size_t s = 0; s < c->count; s++) {
        double weight = (double)c->species[s].particles * pow(hs_species_charge(a, s), 2);
        if (weight > 0)
            sum = hs_value_sum(1, sum, 2 * hs_flux_scale(a) * weight, hs_species_diffusion(a, s));
    }
    /* Charges that move, and yet conduct nothing, are atoms in neutral molecules. */
    const hs_slope *sigma = hs_analysis_slope(a, "sigma");
    if (sigma && sigma->status == HS_AT_REST && sum.status != HS_AT_REST)
        sum = hs_value_of(a, NULL);
    return hs_analysis_add(a, sum, "D_species sigma sigma_NE", "sigma_NE");
}

bool hs_measure_currents(hs_analysis *a)
{
    return measure_mutual_diffusion(a) && measure_conductivity(a) && add_nernst_einstein(a);
}
