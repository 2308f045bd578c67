/* Finds where the slope of a variance has stopped changing, from the data alone.
 *
 * With s(t) the slope between t and 2t, the slope has settled at the first t from which s(2t) -
 * s(t) stays within its noise. A change just under the noise is still a bias as large as the error,
 * and a window that was picked for looking flat has an error that is too small. So the window
 * starts several times later, on data that had little say in the choice. hs-methods(7) has the
 * details. */
#ifndef HS_HELFAND_PLATEAU_H
#define HS_HELFAND_PLATEAU_H

#include "helfand/curve.h"
#include "helfand/status.h"

typedef struct {
    hs_status status;
    size_t first, last;  /* indices of lags; equal if there is no window */
    double wanted_lag;   /* the least that a run must last for the status to be good */
    double wanted_time;  /* and all runs together */
    double choice_error; /* of the slope, from where the search put the window */
    double least_error;  /* of the slope, where its blocks are too short to show all; or 0 */
} hs_window;

typedef struct {
    double earliest; /* a time before which the slope is not flat, or 0 */
    double quiet;    /* one after which no new relaxation is expected to set in, or infinity */
    bool may_rest;   /* the walk may be bound, as that of a particle in a solid is */
    bool crowd;      /* there are so many walks that a few windows of data will do */
    double tail;     /* the share of the slope that comes after `earliest`, if known; else 0 */
    double slowest;  /* the longest decay time that the box leaves to a tail, or 0 */
} hs_foreknown;

/* Without a plateau, the window is the last one that was looked at. */
hs_window hs_plateau_find(const hs_curve *curve, hs_foreknown known);

/* The window between the lags nearest to two times, judged against the one found. */
hs_window hs_plateau_given(const hs_curve *curve, double first_time, double last_time,
                           hs_foreknown known);

#endif
