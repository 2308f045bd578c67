#include "corr/fields.h"

#include "base/memory.h"

#include <math.h>

enum { DENSITY, ALONG, ACROSS, MOVING_FIELDS = 4 };
enum { ENERGY_LOAD, MASS_LOAD };

void hs_fields_free(hs_fields *f)
{
    hs_mode_sums_free(&f->modes);
    hs_partials_free(&f->partials);
    free(f->columns);
    free(f->products);
    *f = (hs_fields){0};
}

static bool add_column(hs_fields *f, const char *name)
{
    if (!hs_reserve(&f->columns, &f->column_capacity, f->column_count + 1, sizeof *f->columns))
        return false;
    f->columns[f->column_count] = (hs_field_column){0};
    return hs_word_set(&f->columns[f->column_count++].name, name);
}

/* To the last column. A product that several columns share is made once. */
static bool add_term(hs_fields *f, double weight, hs_field_product product)
{
    size_t p = 0, count = f->plan.product_count;
    while (p < count && !(f->products[p].a == product.a && f->products[p].b == product.b &&
                          f->products[p].pair == product.pair))
        p++;
    if (!hs_reserve(&f->products, &f->product_capacity, p + 1, sizeof product))
        return false;
    f->products[p] = product;
    f->plan.product_count = HS_MAX(count, p + 1);
    hs_field_column *column = &f->columns[f->column_count - 1];
    column->products[column->count] = p;
    column->weights[column->count++] = weight;
    return true;
}

static bool add_even(hs_fields *f, double weight, size_t a, size_t b)
{
    return add_term(f, weight, (hs_field_product){.a = a, .b = b});
}

static bool add_with_current(hs_fields *f, double weight, size_t field)
{
    return add_term(f, weight, (hs_field_product){ALONG, field, .odd = true});
}

static bool add_usual(hs_fields *f)
{
    return add_column(f, "F") && add_even(f, 1, DENSITY, DENSITY) && add_column(f, "Cl") &&
           (!f->moving || add_even(f, 1, ALONG, ALONG)) && add_column(f, "Ct") &&
           (!f->moving || add_term(f, 1, (hs_field_product){ACROSS, ACROSS, .pair = true}));
}

static double mass_of(const hs_fields *f, size_t particle)
{
    return f->system->masses ? f->system->masses[particle] : f->mean_mass;
}

static double kinetic_energy(const hs_fields *f, const hs_frame *frame, size_t particle)
{
    double square = 0;
    for (int k = 0; k < 3; k++) {
        double v = hs_frame_item(frame, frame->velocity[k], particle);
        square += v * v;
    }
    return mass_of(f, particle) * square / 2;
}

static double potential_energy(const hs_frame *frame, size_t particle)
{
    return frame->energy ? hs_frame_item(frame, frame->energy, particle) : 0;
}

/* The zero of a potential energy is arbitrary, and may be thousands of kT away. The load is taken
 * from the mean of the first frame, so that single precision is spent on what fluctuates. */
static void choose_scale(hs_fields *f, const hs_frame *first)
{
    double count = (double)f->system->particles;
    for (size_t i = 0; i < f->system->particles; i++) {
        f->unit += kinetic_energy(f, first, i) / count;
        f->level += potential_energy(first, i) / count;
        f->weighted |= mass_of(f, i) != mass_of(f, 0);
    }
    f->level += f->unit;
    f->unit = fmax(f->unit, f->system->kT);
    if (f->unit == 0)
        f->unit = 1;
}

/* Why there is no energy mode, or NULL. */
static const char *energy_lacks(const hs_fields *f, const hs_header *header, const hs_frame *first)
{
    if (!first->velocity[0])
        return "velocities";
    if (!(f->mean_mass > 0))
        return "masses; give hs-import --mass";
    if (!first->energy && !hs_header_is(header, "model", "hard-spheres") &&
        !hs_header_is(header, "model", "hard-sphere-mixture"))
        return "potential energy for each particle; see hs-import(1) for how to save it";
    return NULL;
}

static bool add_energy(hs_fields *f, const hs_header *header, const hs_frame *first)
{
    f->mean_mass = hs_header_number(header, "mass");
    if (isnan(f->mean_mass) && !hs_header_is(header, "units", "si"))
        f->mean_mass = 1;
    const char *lack = energy_lacks(f, header, first);
    if (lack) {
        hs_note("the energy mode is nan, so hs-memory can give eta alone: the trajectory has no %s",
                lack);
        return add_column(f, "Fm") && add_column(f, "Fe") && add_column(f, "Fme") &&
               add_column(f, "Clm") && add_column(f, "Cle");
    }
    choose_scale(f, first);
    f->energetic = true;
    f->loads = 1 + f->weighted;
    size_t e = f->own + ENERGY_LOAD, m = f->weighted ? f->own + MASS_LOAD : DENSITY;
    double unit = f->unit, level = f->level;
    return add_column(f, "Fm") && add_even(f, 1, m, m) && add_column(f, "Fe") &&
           add_even(f, unit * unit, e, e) && add_even(f, 2 * unit * level, m, e) &&
           add_even(f, level * level, m, m) && add_column(f, "Fme") && add_even(f, unit, m, e) &&
           add_even(f, level, m, m) && add_column(f, "Clm") && add_with_current(f, 1, m) &&
           add_column(f, "Cle") && add_with_current(f, unit, e) && add_with_current(f, level, m);
}

static bool add_partials(hs_fields *f)
{
    if (!hs_partials_init(&f->partials, f->system))
        return false;
    const hs_composition *composition = &f->partials.composition;
    size_t first = f->own + f->loads, a, b;
    f->loads += composition->count;
    for (size_t pair = 0; pair < f->partials.pairs; pair++) {
        hs_word name;
        hs_pair_species(composition->count, pair, &a, &b);
        if (!hs_pair_name(&name, 'F', composition, pair) || !add_column(f, name.text) ||
            !add_even(f, 1, first + a, first + b))
            return false;
    }
    return true;
}

static bool add_polarization(hs_fields *f, const char *name, size_t field)
{
    if (!add_column(f, name))
        return false;
    f->columns[f->column_count - 1].polarized = true;
    return !f->moving || add_even(f, 1, field, field);
}

bool hs_fields_init(hs_fields *f, hs_field_choices choices, const hs_header *header,
                    const hs_system *system, const hs_frame *first)
{
    bool moving = first->velocity[0];
    *f = (hs_fields){system, moving, .own = moving ? MOVING_FIELDS : 1};
    return add_usual(f) && (!choices.energy || add_energy(f, header, first)) &&
           (!choices.partial || add_partials(f)) &&
           (!choices.polarized ||
            (add_polarization(f, "Ct1", ACROSS) && add_polarization(f, "Ct2", ACROSS + 1)));
}

bool hs_fields_start(hs_fields *f, const hs_shells *shells, const hs_cell *cell)
{
    f->shells = shells;
    f->plan = (hs_correlator_plan){shells->count, f->own + f->loads, f->plan.product_count,
                                   shells->first, f->products};
    if (!(f->modes = hs_mode_sums_new(shells, cell, f->system, f->loads)))
        return false;
    for (size_t i = 0; f->weighted && i < f->system->particles; i++)
        hs_mode_sums_load(f->modes, MASS_LOAD)[i] = (float)(mass_of(f, i) / f->mean_mass);
    size_t first = f->loads - f->partials.composition.count;
    for (size_t i = 0; f->partials.of && i < f->system->particles; i++)
        hs_mode_sums_load(f->modes, first + f->partials.of[i])[i] = 1;
    return true;
}

const float *hs_fields_of(hs_fields *f, const hs_frame *frame)
{
    if (f->energetic) {
        float *load = hs_mode_sums_load(f->modes, ENERGY_LOAD);
        double scale = 1 / f->unit, level = f->level / (f->weighted ? f->mean_mass : mass_of(f, 0));
        for (size_t i = 0; i < f->system->particles; i++)
            load[i] = (float)(scale * (kinetic_energy(f, frame, i) + potential_energy(frame, i) -
                                       level * mass_of(f, i)));
    }
    return hs_mode_sums_of(f->modes, frame);
}

double hs_fields_mean(const hs_fields *f, const hs_correlator *correlator, size_t shell,
                      size_t column, size_t lag, size_t omit)
{
    const hs_field_column *c = &f->columns[column];
    if (c->polarized && f->shells->branches[shell].degenerate)
        c = &f->columns[HS_COLUMN_CT];
    double sum = c->count > 0 ? 0 : NAN;
    for (size_t k = 0; k < c->count; k++)
        sum += c->weights[k] * hs_correlator_mean(correlator, shell, c->products[k], lag, omit);
    return sum;
}
