/* The limits of the Helfand values in an infinite box. */
#ifndef HS_EXTRAP_SIZE_H
#define HS_EXTRAP_SIZE_H

#include "extrap/row.h"

/* Adds the rows p, eta, zeta, kappa and D, from boxes of kind HS_BOXES_TRANSPORT. The q of their
 * points is 1 / L. */
bool hs_add_size_limits(const hs_boxes *boxes, hs_limit_rows *rows);

#endif
