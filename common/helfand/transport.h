/* Pressure and transport coefficients from the mean squared steps of the Helfand moments.
 *
 * All follows from the header and the annexes "moments" and "bands" (helfand/tally.h) and
 * "ensemble" (helfand/paper.h). They hold plain means, so results can be pooled there and analysed
 * again. hs-helfand(1) describes the tables. */
#ifndef HS_HELFAND_TRANSPORT_H
#define HS_HELFAND_TRANSPORT_H

#include "helfand/channels.h"
#include "result/result.h"

typedef enum {
    HS_METHOD_AUTO,
    HS_METHOD_SPECTRUM,
    HS_METHOD_PLATEAU,
    HS_METHOD_PAPER,
    HS_METHODS
} hs_method;
extern const char *const hs_method_names[HS_METHODS + 1]; /* ends with NULL */

/* Zeroed, this is the default. */
typedef struct {
    hs_method method;
    double first_lag, last_lag; /* a window given by hand, or 0; without an end it is doubled */
    double interval;            /* the length of the trajectories of the paper's method, or 0 */
    bool curve;                 /* the table is the running slope, of kind "helfand-curve" */
    bool onsager;               /* add the matrix of all currents */
    bool crystal;               /* the frames are of a cubic crystal, whatever their header says */
} hs_helfand_choices;

/* Whether an annex of that name is one that an analysis starts from. */
bool hs_helfand_is_data(const char *annex);

/* The choices that a result's header records. */
hs_helfand_choices hs_helfand_recorded(const hs_header *header);

/* The end of the window given by hand, or 0. */
double hs_helfand_last_lag(const hs_helfand_choices *choices);

/* Fills the empty table of a result that has the header and those annexes, adds the annexes
 * "curve", "window" and "spectrum", and notes what to do about any status but ok. `choices` may be
 * NULL. */
bool hs_helfand_analyse(hs_result *result, const hs_helfand_choices *choices);

/* The longest lag that this analysis would use at each interval, as a time. */
bool hs_helfand_longest_lags(const hs_result *result, const hs_helfand_choices *choices,
                             double lags[HS_INTERVALS]);

#endif
