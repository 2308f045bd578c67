/* From spectra to poles and the transport coefficients at each q. */
#ifndef HS_POLES_POLES_H
#define HS_POLES_POLES_H

#include "result/result.h"

typedef enum { HS_POLES_BY_FIT, HS_POLES_BY_PAPER } hs_pole_method;

/* Makes a result of kind "poles", or for a crystal "phonons", with the annex "fit". hs-polefit(1)
 * lists their columns. */
bool hs_find_poles(const hs_result *spectrum, hs_pole_method method, hs_result *result);

#endif
