/* Unweighted least squares of a ratio of even polynomials in omega, of any degrees. */
#ifndef HS_POLES_RATIONAL_H
#define HS_POLES_RATIONAL_H

#include "poles/line.h"

#include <complex.h>

enum { HS_MOST_DEGREE = 24 };

/* Each pole stands for +-omega and their conjugates, and is the one with Re >= 0 and Im >= 0. */
typedef struct {
    size_t count; /* 0 if the fit failed */
    double complex omega[HS_MOST_DEGREE / 2];
    double residue[HS_MOST_DEGREE / 2]; /* its modulus */
} hs_rational_poles;

/* The degrees are even, and the first `points` of the line must outnumber the coefficients. */
bool hs_fit_rational(const hs_line *line, size_t points, size_t numerator, size_t denominator,
                     hs_rational_poles *poles);

#endif
