/* What the partial functions of a mixture add to the limits at q = 0. */
#ifndef HS_MIXTURE_LIMITS_H
#define HS_MIXTURE_LIMITS_H

#include "extrap/limits.h"

/* Follows hs_add_limits(), and does nothing for a pure fluid. From partial structure factors it
 * replaces the row chi_T, and adds thermodynamic_factor and G_A_B; from poles, it adds D_Fick and
 * thermodynamic_factor. The tables of `boxes`, which are the study's, gain the columns behind them.
 */
bool hs_add_mixture_limits(const hs_limit_study *study, hs_boxes *boxes, hs_limit_rows *rows);

#endif
