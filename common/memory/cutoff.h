/* Where to end a kernel: the lag from which its coefficient no longer changes. The memory lasts
 * about as long at neighbouring q, so the first shells decide together, and see a far smaller
 * change than each could alone. */
#ifndef HS_MEMORY_CUTOFF_H
#define HS_MEMORY_CUTOFF_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_MOST_RUNGS = 32 };

/* The lags that are tried: 2, 3, 4, 6, 8, 12 and so on, so that two rungs double the lag. */
typedef struct {
    size_t count, lags[HS_MOST_RUNGS];
} hs_ladder;

/* Up to the lag `most`, which is at least 4. */
hs_ladder hs_ladder_up_to(size_t most);

/* A coefficient with its kernel ended at each rung. */
typedef struct {
    size_t shells, rungs, blocks;
    const double *weights; /* of the blocks */
    const double *q;       /* of the shells, rising */
    double *values;        /* see hs_running_at(); NaN in a shell that has no say */
} hs_running;

/* The samples of one shell and rung, as hs_table_get() numbers them. */
double *hs_running_at(const hs_running *running, size_t shell, size_t rung);

typedef struct {
    size_t rung;
    double tail; /* the share of the value that may lie beyond it, as one standard error */
    bool settled;
} hs_cutoff;

/* Finds the rung, or if `given` is one of them, judges that. */
bool hs_cutoff_find(const hs_running *running, size_t given, hs_cutoff *cutoff);

#endif
