/* The columns that a group has in the annex "bands". Each is a sum over the modes of a band,
 * divided by `origins`. A mode is one sine wave of one component. */
#ifndef HS_INTEGRAL_COLUMNS_H
#define HS_INTEGRAL_COLUMNS_H

#include "stream/record.h"

/* GROUP_modes sums 1. GROUP_square sums the squared frequency, in cycles a point. GROUP_A_B, for
 * currents A >= B counted from 0, sums the product of their amplitudes: a spectrum, whose limit at
 * zero frequency is the slope of their covariance. */
enum { HS_BAND_MODES, HS_BAND_SQUARE, HS_BAND_PRODUCTS };

enum { HS_BANDS_IN_OCTAVE = 4 };

static inline size_t hs_band_product(size_t a, size_t b)
{
    return HS_BAND_PRODUCTS + a * (a + 1) / 2 + b;
}

static inline size_t hs_band_columns(size_t currents)
{
    return hs_band_product(currents, 0);
}

/* The period in the middle of a band, in points. Band 0 ends at the Nyquist frequency. */
double hs_band_period(size_t band);

bool hs_band_column_name(hs_word *name, const char *group, size_t column);

#endif
