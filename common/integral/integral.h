/* The long-time slope of the variance of a walk, which is twice the Green-Kubo integral of its
 * flux, as the limit of the flux's spectrum at zero frequency. hs-methods(7) has the method. */
#ifndef HS_INTEGRAL_INTEGRAL_H
#define HS_INTEGRAL_INTEGRAL_H

#include "result/table.h"

/* Which flux of the annex of integral/bands.h is meant, and what is known of it beforehand. */
typedef struct {
    const char *group;
    size_t currents;       /* in that group; 0 stands for 1 */
    const double *weights; /* the flux is this sum of the currents; NULL for the first alone */
    const bool *removed;   /* the currents to project out of it, or NULL */
    double scale;          /* all results are multiplied by this; 0 stands for 1 */
    double least_memory;   /* a time that the flux is known to need to relax, or 0 */
    double tail;        /* the share of the value in a tail of about that time, if known; else 0 */
    double most_memory; /* the longest decay time that the box leaves to any tail, or 0 */
    bool many_paces;    /* species of unknown masses carry it, each at a pace of its own */
} hs_integrand;

/* From best to worst. Tail: the spectrum hints at a slow relaxation that the data cannot
 * size. Short: too few data for a sound value and error. Unsettled: the spectrum
 * shows no limit; the value is NaN. */
typedef enum {
    HS_INTEGRAL_OK,
    HS_INTEGRAL_TAIL,
    HS_INTEGRAL_SHORT,
    HS_INTEGRAL_UNSETTLED
} hs_integral_status;
extern const char *const hs_integral_names[]; /* ok, tail, short, no-plateau */

typedef struct {
    hs_integral_status status;
    double *samples;     /* as in hs_table_get(): a replicate for each block, then the value */
    double value, error; /* the replicates are spread so that their jackknife gives this error */
    double cutoff;       /* the frequency (cycles per time) up to which the fit rests on the data */
    double tail;         /* the probability of a slow tail that was not foreknown */
    double time;         /* of all runs together */
    double wanted_time;  /* what that should be for the status to be ok, with room to spare */
    double wanted_run;   /* and each run, if the runs are too short; else 0 */
    size_t rank;         /* how many of the removed currents move, and are independent */
    hs_table curve;      /* by rising `frequency`: `spectrum`, `spectrum_err`, and `fit` or NaN */
} hs_integral;

/* Fills a zeroed integral. It fails only on a damaged annex or for lack of memory: poor data give
 * a status, and NaN where there is no value. A flux that is all zero gives 0, and is ok. */
bool hs_integral_fit(const hs_table *annex, const hs_integrand *integrand, hs_integral *integral);
void hs_integral_free(hs_integral *integral);

/* The slope of the covariance of two sums of currents: that of `integrand`, and the one with the
 * weights `other`. It has no curve, and the worse status of the fits that it comes from. */
bool hs_integral_cross(const hs_table *annex, const hs_integrand *integrand, const double *other,
                       hs_integral *integral);

/* Notes what to do about any status but ok, as "SUBJECT: STATUS: cause; remedy". Times are in
 * seconds if `si`. */
void hs_integral_advise(const hs_integral *integral, const char *subject, bool si);

#endif
