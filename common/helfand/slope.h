/* The long-time slope of the variance of one walk, with its replicates and its status. This is all
 * that the estimators are asked for; they do not know which coefficient it gives. */
#ifndef HS_HELFAND_SLOPE_H
#define HS_HELFAND_SLOPE_H

#include "helfand/plateau.h"
#include "helfand/transport.h"
#include "integral/integral.h"

typedef struct {
    const hs_walks *walks;
    hs_mix mix;     /* all zero stands for the first member alone */
    bool projected; /* the parts of it that follow the members after the first are taken out */
    double scale;   /* the coefficient is this times the slope */
    hs_foreknown known;
} hs_flux;

typedef struct {
    hs_word name;
    bool hidden; /* it is a step toward other coefficients, and has no curve of its own */
    bool quiet;  /* another one's advice stands for it */
    hs_mix mix;  /* after the projection */
    size_t rank; /* how many independent members were taken out */
    hs_curve curve;
    hs_window window;     /* always looked for: it sets the blocks, and shows an outlier */
    hs_integral integral; /* has samples only where the spectrum gave the value */
    hs_status status;
    double samples[HS_BLOCKS + 1]; /* spread so that their jackknife gives the whole error */
} hs_slope;

/* Fills all but the first three fields. */
bool hs_slope_find(hs_slope *slope, const hs_flux *flux, const hs_helfand_choices *choices);

void hs_slope_free(hs_slope **slope);

/* The slope of the covariance of two sums of the walks of a flux, whose own slopes were found. */
bool hs_slope_between(const hs_flux *flux, const hs_slope *a, const hs_slope *b,
                      double samples[HS_BLOCKS + 1]);

double hs_slope_value(const hs_slope *slope);
double hs_slope_error(const hs_slope *slope);

#endif
