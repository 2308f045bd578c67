/* What spectra are expected to look like: the shapes and tails of integral/models.h, and their
 * odds against a plain decay. Frequencies and widths are warped, as by hs_warp(). */
#ifndef HS_INTEGRAL_PRIOR_H
#define HS_INTEGRAL_PRIOR_H

#include "integral/integral.h"

enum { HS_SHAPES = 6, HS_MOST_TAILS = 28 };

#define HS_BENDING 0.5         /* the spread of a and of b */
#define HS_HIGHEST_CUTOFF 0.55 /* cycles in the time that a flux is known to need to relax */

/* From cycles a point. A decay that is sampled, or averaged between samples, is a Lorentzian in
 * this variable. */
double hs_warp(double frequency);

/* Shape 0 is a decay. The others are damped oscillators. */
double hs_shape(size_t index, double x);

/* With no tail. They are zero where the flux is known to have one. */
double hs_shape_odds(const hs_integrand *integrand, size_t index);

bool hs_shape_has_tails(const hs_integrand *integrand, size_t index);

/* In log odds, for each bin that a model explains. */
double hs_bin_gain(const hs_integrand *integrand);

typedef struct {
    bool power_law; /* or else a decay */
    double width;
    double level; /* the frequency under which the box makes it level, or 0 */
    double odds;
    double mean, spread; /* of c */
} hs_tail;

/* Lists those of a peak of that width, for data that start at `lowest`. Returns their number. */
size_t hs_tails(const hs_integrand *integrand, double dt, double width, double lowest,
                hs_tail tails[HS_MOST_TAILS]);

/* It falls from 0 to about -1. */
double hs_tail_at(const hs_tail *tail, double frequency);

#endif
