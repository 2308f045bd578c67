/* Finds where the slope of a variance has stopped changing, from the data alone.
 *
 * With s(t) the slope between t and 2t, the slope has settled at the first t from which s(2t) -
 * s(t) stays within its noise. A change just under the noise is still a bias as large as the error,
 * and a window that was picked for looking flat has an error that is too small. So the window
 * starts several times later, on data that had little say in the choice. hs-helfand(1) has the
 * details. */
#ifndef HS_HELFAND_PLATEAU_H
#define HS_HELFAND_PLATEAU_H

#include "helfand/curve.h"

/* From best to worst. Early: a window given by hand starts before the plateau. Outlier: a small
 * part of the data makes most of the variance. Short: the slope has settled, but there are too few
 * data for a sound value and error. */
typedef enum { HS_SETTLED, HS_EARLY, HS_OUTLIER, HS_SHORT, HS_NO_PLATEAU } hs_plateau_status;
extern const char *const hs_plateau_names[];

typedef struct {
    hs_plateau_status status;
    size_t first, last;  /* indices of lags; equal if there is no window */
    double wanted_lag;   /* the least that a run must last for the status to be good */
    double wanted_time;  /* and all runs together */
    double choice_error; /* of the slope, from where the search put the window */
} hs_window;

typedef struct {
    double earliest; /* a time before which the slope is not flat, or 0 */
    double quiet;    /* one after which no new relaxation is expected to set in, or infinity */
} hs_foreknown;

/* Without a plateau, the window is the last one that was looked at. */
hs_window hs_plateau_find(const hs_curve *curve, hs_foreknown known);

/* The window between the lags nearest to two times, judged against the one found. */
hs_window hs_plateau_given(const hs_curve *curve, double first_time, double last_time);

#endif
