#include "theory/blend.h"

#include "base/error.h"
#include "io/number.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const double size_ratio = 5, mass_ratio = 1000, least = 1e-3, most = 1e3;

const hs_blend hs_pure = {1, {{1, 1, 1}}};

bool hs_blend_equals(const hs_blend *a, const hs_blend *b)
{
    bool equal = a->count == b->count;
    for (size_t k = 0; equal && k < a->count; k++)
        equal = a->of[k].fraction == b->of[k].fraction && a->of[k].diameter == b->of[k].diameter &&
                a->of[k].mass == b->of[k].mass;
    return equal;
}

bool hs_blend_is_pure(const hs_blend *blend)
{
    return blend->count == 1 && blend->of[0].diameter == 1 && blend->of[0].mass == 1;
}

static bool parse_kind(const char *text, hs_kind_of_sphere *kind)
{
    double *numbers[] = {&kind->fraction, &kind->diameter, &kind->mass};
    for (int k = 0; k < 3; k++) {
        char part[2 * HS_NUMBER_SIZE];
        size_t length = strcspn(text, ":");
        snprintf(part, sizeof part, "%.*s", (int)length, text);
        if (length >= sizeof part || (text[length] == ':') != (k < 2) ||
            !hs_parse_number(part, numbers[k]) || !(*numbers[k] > 0 && isfinite(*numbers[k])))
            return false;
        text += length + 1;
    }
    return true;
}

static double total_fraction(const hs_blend *blend, size_t kinds)
{
    double sum = 0;
    for (size_t k = 0; k < kinds; k++)
        sum += blend->of[k].fraction;
    return sum;
}

bool hs_blend_parse(hs_blend *blend, const char *const *texts, size_t count)
{
    if (count > HS_MAX_KINDS)
        return hs_fail("there are %zu species, and the limit is %d", count, HS_MAX_KINDS);
    *blend = count > 0 ? (hs_blend){.count = count} : hs_pure;
    for (size_t k = 0; k < count; k++)
        if (!parse_kind(texts[k], &blend->of[k]))
            return hs_fail("the species '%.60s' is not three positive numbers "
                           "FRACTION:DIAMETER:MASS, such as 0.5:0.8:1",
                           texts[k]);
    /* Thirds may be typed as 0.33. */
    double sum = total_fraction(blend, blend->count);
    for (size_t k = 0; fabs(sum - 1) < 0.0101 && k < count; k++)
        blend->of[k].fraction /= sum;
    return hs_blend_check(blend);
}

bool hs_blend_check(const hs_blend *blend)
{
    for (const hs_kind_of_sphere *kind = blend->of; kind < blend->of + blend->count; kind++)
        if (!(kind->fraction > 0 && kind->diameter >= least && kind->diameter <= most &&
              kind->mass >= least && kind->mass <= most))
            return hs_fail("the species %g:%g:%g is out of range: a fraction is positive, and "
                           "diameters and masses are from %g to %g",
                           kind->fraction, kind->diameter, kind->mass, least, most);
    double sum = total_fraction(blend, blend->count);
    if (!(fabs(sum - 1) < 1e-9))
        return hs_fail("the fractions of the species sum to %g, not to 1", sum);
    hs_extremes range = hs_blend_extremes(blend);
    if (range.largest > range.smallest * size_ratio * (1 + 1e-9))
        return hs_fail("the diameter %g is under a fifth of the largest, %g", range.smallest,
                       range.largest);
    if (range.heaviest > range.lightest * mass_ratio * (1 + 1e-9))
        return hs_fail("the mass %g is under a thousandth of the largest, %g", range.lightest,
                       range.heaviest);
    return true;
}

size_t hs_blend_first(const hs_blend *blend, size_t kind, size_t spheres)
{
    return kind == blend->count ? spheres
                                : (size_t)lround(total_fraction(blend, kind) * (double)spheres);
}

bool hs_blend_round(hs_blend *blend, size_t spheres)
{
    hs_blend asked = *blend;
    for (size_t k = 0; k < asked.count; k++) {
        size_t number = hs_blend_first(&asked, k + 1, spheres) - hs_blend_first(&asked, k, spheres);
        if (number == 0)
            return hs_fail("a fraction of %g gives none of the %zu spheres; take at least %.0f",
                           asked.of[k].fraction, spheres, ceil(1 / asked.of[k].fraction));
        blend->of[k].fraction = (double)number / (double)spheres;
    }
    return true;
}

double hs_blend_moment(const hs_blend *blend, int power)
{
    double sum = 0;
    for (size_t k = 0; k < blend->count; k++) {
        double term = blend->of[k].fraction;
        for (int i = 0; i < power; i++) /* not pow(), whose last bit may vary */
            term *= blend->of[k].diameter;
        sum += term;
    }
    return sum;
}

double hs_blend_mean_mass(const hs_blend *blend)
{
    double sum = 0;
    for (size_t k = 0; k < blend->count; k++)
        sum += blend->of[k].fraction * blend->of[k].mass;
    return sum;
}

double hs_blend_packing(const hs_blend *blend, double density)
{
    return density * M_PI / 6 * hs_blend_moment(blend, 3);
}

hs_extremes hs_blend_extremes(const hs_blend *blend)
{
    hs_extremes range = {INFINITY, 0, INFINITY, 0};
    for (const hs_kind_of_sphere *kind = blend->of; kind < blend->of + blend->count; kind++)
        range =
            (hs_extremes){fmin(range.smallest, kind->diameter), fmax(range.largest, kind->diameter),
                          fmin(range.lightest, kind->mass), fmax(range.heaviest, kind->mass)};
    return range;
}

void hs_blend_pressure_terms(const hs_blend *blend, double terms[4])
{
    double area = hs_blend_moment(blend, 2), ratio = area / hs_blend_moment(blend, 3);
    double a = hs_blend_moment(blend, 1) * ratio, b = area * ratio * ratio;
    memcpy(terms, (double[]){0, 1 + 3 * a, 3 * (a + b), 2 * b}, 4 * sizeof *terms);
}

double hs_blend_Z(const hs_blend *blend, double density)
{
    double terms[4], y = hs_blend_packing(blend, density);
    hs_blend_pressure_terms(blend, terms);
    return 1 + gsl_poly_eval(terms, 4, y / (1 - y));
}

/* How often a sphere of kind a meets one of kind b. */
static double pair_rate(const hs_blend *blend, double density, const hs_kind_of_sphere *a,
                        const hs_kind_of_sphere *b)
{
    double vacant = 1 - hs_blend_packing(blend, density);
    double area = density * M_PI / 6 * hs_blend_moment(blend, 2) / vacant;
    double distance = (a->diameter + b->diameter) / 2;
    double x = area * a->diameter * b->diameter / (2 * distance);
    double contact = (1 + x) * (1 + 2 * x) / vacant;
    return b->fraction * density * distance * distance * contact *
           sqrt(8 * M_PI * (1 / a->mass + 1 / b->mass));
}

double hs_blend_collision_rate(const hs_blend *blend, double density)
{
    double rate = 0;
    for (const hs_kind_of_sphere *a = blend->of; a < blend->of + blend->count; a++)
        for (const hs_kind_of_sphere *b = blend->of; b < blend->of + blend->count; b++)
            rate += a->fraction * pair_rate(blend, density, a, b);
    return rate;
}

double hs_blend_heavy_flight(const hs_blend *blend, double density)
{
    hs_blend heavy = *blend;
    double heaviest = hs_blend_extremes(blend).heaviest;
    for (size_t k = 0; k < blend->count; k++)
        heavy.of[k].mass = heaviest;
    return 1 / hs_blend_collision_rate(&heavy, density);
}

double hs_blend_exchange_time(const hs_blend *blend, double density)
{
    double longest = 0;
    for (const hs_kind_of_sphere *a = blend->of; a < blend->of + blend->count; a++) {
        double rate = 0;
        for (const hs_kind_of_sphere *b = blend->of; b < blend->of + blend->count; b++)
            if (b != a)
                rate += pair_rate(blend, density, a, b) * 4 * a->mass * b->mass /
                        pow(a->mass + b->mass, 2);
        longest = rate > 0 ? fmax(longest, (1 - a->fraction) / rate) : longest;
    }
    return longest;
}
