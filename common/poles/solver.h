/* Weighted least squares of a model on the first points of a line. The amplitudes enter linearly
 * and are solved for at each step (variable projection), so only the rates are searched. */
#ifndef HS_POLES_SOLVER_H
#define HS_POLES_SOLVER_H

#include "poles/model.h"

typedef struct hs_solver hs_solver;

/* For models of this one's form. Point i is weighed by 1 / sigmas[i]^2, or equally if `sigmas` is
 * NULL. The points must outnumber the terms. The line is borrowed. */
hs_solver *hs_solver_new(const hs_line *line, const hs_model *form, size_t points,
                         const double *sigmas);
void hs_solver_free(hs_solver **solver);

/* Sets the amplitudes and the residual, for the rates as they are. */
void hs_solver_project(hs_solver *solver, size_t sample, hs_model *model);

/* Improves the rates too, from where they are. The residual is infinite on failure. */
void hs_solver_fit(hs_solver *solver, size_t sample, hs_model *model);

/* Makes a solver, and fits the whole data once. */
bool hs_fit_once(const hs_line *line, size_t points, const double *sigmas, hs_model *model);

/* The same, and then fits each replicate, starting from that solution so that every one follows
 * the same poles. `samples` gets blocks + 1 models, the last for the whole data. */
bool hs_fit_samples(const hs_line *line, size_t points, const double *sigmas, hs_model start,
                    hs_model *samples);

/* The covariance of the logarithms of a fitted model's rates that noise in proportion to `sigmas`
 * should cause. Its level is the mean over all points, so it is much steadier than a jackknife of
 * the rates. It is NaN without errors, and where the points do not fix the rates. */
bool hs_fit_expected(const hs_line *line, size_t points, const double *sigmas, hs_model model,
                     double covariance[HS_MOST_RATES][HS_MOST_RATES]);

/* The residual less the part that the errors of the points explain, as a share of the data's sum of
 * squares. A long range of lags makes each point noisy, and no model worse. */
double hs_fit_misfit(const hs_line *line, size_t points, const double *sigmas,
                     const hs_model *model);

/* Whether `richer`, fitted to the same points, is better by more than its parameters would gain
 * on noise alone. */
bool hs_fit_is_better(const hs_model *richer, const hs_model *simpler, const hs_line *line,
                      size_t points);

#endif
