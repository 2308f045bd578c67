/* A view of what was tallied at one interval: the annexes of a result, which it borrows, with the
 * channels that say what their columns are. Lags are indices into the grid of helfand/walk.h, and
 * samples are as in hs_table_get(). */
#ifndef HS_HELFAND_SAMPLING_H
#define HS_HELFAND_SAMPLING_H

#include "helfand/channels.h"
#include "result/result.h"

typedef struct {
    hs_channels channels;
    const hs_table *moments;
    const hs_table *bands; /* with the same blocks; NULL in an old result, or with no moments */
    const double *origins; /* of each lag; those of the first are about all the frames */
    double total_weight;
} hs_sampling;

/* Checks the annexes. */
bool hs_sampling_read(hs_sampling *sampling, size_t interval, const hs_result *result);

double hs_sampling_lag(const hs_sampling *sampling, size_t lag); /* as a time */
double hs_sampling_time(const hs_sampling *sampling);            /* of all runs together */

/* One group of a sampling. */
typedef struct {
    const hs_sampling *sampling;
    const hs_group *group;
    const hs_column *products[HS_MOST_MEMBERS][HS_MOST_MEMBERS];
    const hs_column *mean; /* if it drifts */
    size_t lags;           /* the first so many have all their replicates */
} hs_walks;

/* Whether the sampling has the group of that name. Sets no error message. */
bool hs_walks_find(hs_walks *walks, const hs_sampling *sampling, const char *name);

/* The weights of a sum of a group's members. */
typedef struct {
    double of[HS_MOST_MEMBERS];
} hs_mix;

/* The mean product of the steps of two such sums. */
double hs_walks_product(const hs_walks *walks, const hs_mix *a, const hs_mix *b, size_t lag,
                        size_t sample);

/* The longest lag that fits into the data so many times, or the first. */
size_t hs_walks_lag_within(const hs_walks *walks, double times);

#endif
