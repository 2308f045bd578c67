/* The phonons of a crystal, from the spectra of hs-corr --along. */
#ifndef HS_POLES_PHONONS_H
#define HS_POLES_PHONONS_H

#include "result/result.h"

bool hs_has_polarizations(const hs_result *spectrum);

/* Makes a result of kind "phonons", with the annex "fit". hs-polefit(1) lists their columns. */
bool hs_find_phonons(const hs_result *spectrum, hs_result *result);

#endif
