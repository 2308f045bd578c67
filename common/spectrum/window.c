#include "spectrum/window.h"

#include <math.h>
#include <stddef.h>

const char *const hs_window_names[HS_WINDOWS + 1] = {"none", "hann", "hamming", "blackman", NULL};
const double hs_window_terms[HS_WINDOWS][HS_WINDOW_TERMS] = {
    {1}, {0.5, 0.5}, {0.54, 0.46}, {0.42, 0.5, 0.08}};

double hs_window_weight(hs_window window, double fraction)
{
    double weight = 0;
    for (int j = 0; j < HS_WINDOW_TERMS; j++)
        weight += hs_window_terms[window][j] * cos(j * M_PI * fraction);
    return weight;
}
