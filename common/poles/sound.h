/* The heat pole and the sound poles of S(q, omega). */
#ifndef HS_POLES_SOUND_H
#define HS_POLES_SOUND_H

#include "poles/estimate.h"

/* Sets those parts, and `density`. `isothermal` is q sqrt(kT / (m S(q))), or NaN: it tells whether
 * the sound frequency lies beyond what the frames resolve. */
bool hs_fit_heat_and_sound(const hs_line *line, double isothermal, hs_poles *poles);

#endif
