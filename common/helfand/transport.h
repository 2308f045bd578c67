/* Pressure and transport coefficients from the mean squared steps of the Helfand moments.
 *
 * All follows from the header and the annexes "moments" (helfand/tally.h) and "ensemble"
 * (helfand/paper.h). They hold plain means, so results can be pooled there and analysed again.
 * hs-helfand(1) describes the tables. */
#ifndef HS_HELFAND_TRANSPORT_H
#define HS_HELFAND_TRANSPORT_H

#include "result/result.h"

/* Zeroed, this is the default. */
typedef struct {
    double first_lag, last_lag; /* a window given by hand, or 0 */
    bool curve;                 /* the table is the running slope, of kind "helfand-curve" */
    bool paper;                 /* the paper's estimator */
    double interval;            /* the length of its trajectories, or 0 */
} hs_helfand_choices;

/* Fills the empty table of a result that has the header and those annexes, adds the annexes "curve"
 * and "window", and notes what to do about any status but ok. `choices` may be NULL. */
bool hs_helfand_analyse(hs_result *result, const hs_helfand_choices *choices);

/* The longest lag that this analysis would use, or NaN on failure. */
double hs_helfand_longest_lag(const hs_result *result, const hs_helfand_choices *choices);

#endif
