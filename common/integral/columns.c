#include "integral/columns.h"

#include "base/memory.h"

#include <math.h>

double hs_band_period(size_t band)
{
    return 2 * exp2(((double)band + 0.5) / HS_BANDS_IN_OCTAVE);
}

bool hs_band_column_name(hs_word *name, const char *group, size_t column)
{
    size_t a = 0;
    while (hs_band_product(a + 1, 0) <= column)
        a++;
    HS_AUTO char *text =
        column < HS_BAND_PRODUCTS
            ? hs_format("%s_%s", group, column == HS_BAND_MODES ? "modes" : "square")
            : hs_format("%s_%zu_%zu", group, a, column - hs_band_product(a, 0));
    return text && hs_word_set(name, text);
}
