/* Follows the steps and times of frames or rows: they must be evenly spaced, but may repeat where
 * files were joined after a restart. */
#ifndef HS_SETTLE_CLOCK_H
#define HS_SETTLE_CLOCK_H

#include "formats/facts.h"

typedef enum {
    HS_UNEVEN,   /* the message is set */
    HS_NEXT,     /* the one that was due */
    HS_PAST,     /* a restart has gone back, and has not caught up yet */
    HS_SAME,     /* the latest once more: see hs_clock_seam() */
    HS_FROM_TOP, /* the very first once more: another run begins */
} hs_tick;

/* A zeroed clock is ready. */
typedef struct {
    hs_stamp first, latest;
    size_t taken, in_run;      /* in all, and since the run began */
    double spacing;            /* in steps if there are any, else in time */
    double elapsed, intervals; /* over the intervals whose times are known */
    bool behind, time_jumped;
    size_t repeats; /* of the latest */
    size_t dropped, seams, runs_from_top;
    hs_place first_drop, first_seam, first_top;
} hs_clock;

hs_tick hs_clock_tick(hs_clock *clock, const hs_stamp *stamp);

/* After HS_SAME with other data than before: lets a new run begin there, if that is plausible. */
bool hs_clock_seam(hs_clock *clock);

/* The steps, and the time, from one frame to the next so far; 0 where the file has none. */
double hs_clock_steps(const hs_clock *clock);
double hs_clock_interval(const hs_clock *clock);

/* Notes what was dropped or split. `things` is "frames" or "rows". */
void hs_clock_report(const hs_clock *clock, const char *things);

#endif
