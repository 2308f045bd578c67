/* Finds a model's rates with no first guess: a coarse scan, and a fit from its best points. */
#ifndef HS_POLES_SEARCH_H
#define HS_POLES_SEARCH_H

#include "poles/model.h"

/* The model comes with its form: at most one decay, and perhaps a wave. */
bool hs_fit_search(const hs_line *line, size_t points, const double *sigmas, hs_model *model);

#endif
