/* Plain tables whose columns state their units, as "r (nm)" does. Private to common/plot. */
#ifndef HS_PLOT_STATED_H
#define HS_PLOT_STATED_H

#include "plot/inputs.h"

/* Brings the columns of one name to one unit: SI for the toolkit's own quantities, and for any
 * other the unit that is stated first, which `inputs->stated` then holds. A table that states the
 * units of all the toolkit's quantities in it counts as one in SI. Fails on units that disagree. */
bool hs_inputs_convert(hs_inputs *inputs);

#endif
