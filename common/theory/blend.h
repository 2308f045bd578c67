/* The kinds of sphere in a mixture. kT is 1; lengths and masses are in any units. */
#ifndef HS_THEORY_BLEND_H
#define HS_THEORY_BLEND_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_MAX_KINDS = 16 };

typedef struct {
    double fraction, diameter, mass; /* the fraction is by number */
} hs_kind_of_sphere;

typedef struct {
    size_t count;
    hs_kind_of_sphere of[HS_MAX_KINDS];
} hs_blend;

extern const hs_blend hs_pure; /* one kind, whose diameter and mass are 1 */
bool hs_blend_equals(const hs_blend *a, const hs_blend *b);
bool hs_blend_is_pure(const hs_blend *blend);

/* From texts "FRACTION:DIAMETER:MASS", one a kind. With none, it is hs_pure. */
bool hs_blend_parse(hs_blend *blend, const char *const *texts, size_t count);

/* Whether the fractions sum to 1, and the diameters and masses are within the limits. */
bool hs_blend_check(const hs_blend *blend);

/* Spheres are numbered kind by kind: the first of this kind, or for blend->count, how many. */
size_t hs_blend_first(const hs_blend *blend, size_t kind, size_t spheres);

/* Makes the fractions those of whole numbers of spheres. Fails if a kind would have none. */
bool hs_blend_round(hs_blend *blend, size_t spheres);

/* The mean of a power of the diameter. */
double hs_blend_moment(const hs_blend *blend, int power);
double hs_blend_mean_mass(const hs_blend *blend);

/* The share of the volume that the spheres fill, at this number density. */
double hs_blend_packing(const hs_blend *blend, double density);

typedef struct {
    double smallest, largest, lightest, heaviest;
} hs_extremes;

hs_extremes hs_blend_extremes(const hs_blend *blend);

/* Boublik's and Mansoori's Z = p / (n kT) is 1 + the sum of terms[k] u^k, with u = y / (1 - y)
 * and y the packing fraction. For equal diameters that is Carnahan and Starling's. */
void hs_blend_pressure_terms(const hs_blend *blend, double terms[4]);
double hs_blend_Z(const hs_blend *blend, double density);

/* How often a sphere collides, in the mean over all: from Boublik's g(r) at contact. */
double hs_blend_collision_rate(const hs_blend *blend, double density);

/* The mean free time if all spheres had the greatest mass. */
double hs_blend_heavy_flight(const hs_blend *blend, double density);

/* The longest time in which a kind trades its energy with the others: between unlike masses that
 * takes many collisions. For kinds that are alike it is the mean free time; for one kind, 0. */
double hs_blend_exchange_time(const hs_blend *blend, double density);

#endif
