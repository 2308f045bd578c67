#include "cli/range.h"

#include "base/memory.h"
#include "io/number.h"

#include <math.h>
#include <string.h>

static bool add_item(hs_range *range, char *item)
{
    double parts[3] = {0};
    size_t count = 0;
    for (; item && count < 3; count++)
        if (!hs_parse_number(strsep(&item, ":"), &parts[count]) || !isfinite(parts[count]))
            return hs_fail("it is not a number, FIRST:LAST:STEP, or a list of these with commas");
    double first = parts[0], last = count == 3 ? parts[1] : first, step = count == 3 ? parts[2] : 1;
    if (item || count == 2 || !(step > 0 && last >= first))
        return hs_fail("a range is FIRST:LAST:STEP, rising, such as 0.1:0.9:0.1");
    double steps = floor((last - first) / step + 1e-9);
    if (steps + (double)range->count >= HS_MAX_RANGE)
        return hs_fail("that is more than %d values", HS_MAX_RANGE);
    if (!hs_reserve(&range->values, &range->capacity, range->count + (size_t)steps + 1,
                    sizeof *range->values))
        return false;
    for (size_t i = 0; i <= (size_t)steps; i++)
        range->values[range->count++] = hs_round_digits(first + (double)i * step, 14);
    return true;
}

bool hs_range_parse(hs_range *range, const char *option, const char *text, double min, double max)
{
    HS_AUTO char *copy = hs_format("%s", text);
    for (char *rest = copy; rest;)
        if (!add_item(range, strsep(&rest, ",")))
            return hs_fail("--%s '%.40s': %s", option, text, hs_error());
    for (size_t i = 0; i < range->count; i++)
        if (range->values[i] < min || range->values[i] > max)
            return hs_fail("--%s must be from %g to %g, not %g", option, min, max,
                           range->values[i]);
    return copy != NULL;
}

void hs_range_free(hs_range *range)
{
    free(range->values);
    *range = (hs_range){0};
}
