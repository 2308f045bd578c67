/* The estimator of Mabillard and Gaspard (arXiv:2305.06287): one time origin a trajectory, one
 * component a coefficient, a line through the whole variance, and as its error the change on
 * fitting the second half alone. A long run is cut into trajectories of `steps` frame intervals. */
#ifndef HS_HELFAND_PAPER_H
#define HS_HELFAND_PAPER_H

#include "helfand/analysis.h"

enum { HS_PAPER_STEPS = 400, HS_MOST_PAPER_STEPS = 100000 };

typedef struct hs_ensemble hs_ensemble;

/* Release it with free(). */
hs_ensemble *hs_ensemble_new(const hs_channels *channels, size_t steps);
void hs_ensemble_add(hs_ensemble *ensemble, const hs_run *run, const hs_frame *frame);

/* Adds the annex "ensemble": the time `t`, the number of `trajectories`, and their means. */
bool hs_ensemble_annex(const hs_ensemble *ensemble, hs_result *result);

/* Pools a second such annex into the first, over the times that they share. */
bool hs_ensemble_pool(hs_table *into, const hs_table *from);

/* Replaces the coefficients of an analysis by those from the result's annex. The line runs to the
 * time `interval` of its choices, or as far as there are data if that is 0. It is early if it ends
 * before the analysis starts its latest window. */
bool hs_ensemble_fit(hs_analysis *a, const hs_result *result);

#endif
