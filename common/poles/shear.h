/* The shear pole of Jt. */
#ifndef HS_POLES_SHEAR_H
#define HS_POLES_SHEAR_H

#include "poles/estimate.h"

/* Sets the three shear parts, and `shear`. The width is always that of a single Lorentzian. The
 * pole is i times that, unless a fit of degree 4 finds a pair of waves. */
bool hs_fit_shear(const hs_line *line, hs_poles *poles);

#endif
