/* From the phonons of a crystal to the limit of each branch at q = 0, and from those, in a cubic
 * crystal, to the elastic constants, the viscosities and the heat conductivity. */
#ifndef HS_CRYSTAL_LIMITS_H
#define HS_CRYSTAL_LIMITS_H

#include "extrap/limits.h"

/* Takes the place of hs_add_limits() for phonons. The constants come first, and then the branches.
 * The tables of `boxes`, which are the study's, gain a column for each branch. */
bool hs_add_crystal_limits(const hs_limit_study *study, hs_boxes *boxes, hs_limit_rows *rows);

/* Adds the column `condition` to the table of those limits: isothermal, adiabatic or "-". */
bool hs_label_moduli(hs_table *limits);

#endif
