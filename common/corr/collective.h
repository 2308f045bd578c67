/* The collective correlations F, Cl and Ct, from every time origin and every vector of a shell. */
#ifndef HS_CORR_COLLECTIVE_H
#define HS_CORR_COLLECTIVE_H

#include "corr/directions.h"
#include "result/result.h"

typedef struct {
    size_t shells;            /* with directions, the most along each, or 0 for all in the zone */
    double max_lag;           /* a time, or NaN to choose one */
    bool self;                /* adds the column Fs */
    size_t every;             /* frames between its time origins, or 0 to choose */
    bool energy;              /* adds the energy mode, with its cross terms */
    bool partial;             /* adds F for each pair of species */
    hs_directions directions; /* if any, these and not shells of all directions */
} hs_collective_options;

/* Reads trajectories of one state, and makes a result of kind "correlation" with the columns
 * q t F Cl Ct, their errors, and origins. Cl and Ct are NaN if there are no velocities. The
 * columns of corr/fields.h that the options ask for follow, and with directions h k l. */
bool hs_collective_correlations(hs_reader *reader, const hs_collective_options *options,
                                hs_result *result);

#endif
