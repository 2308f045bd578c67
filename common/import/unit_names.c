#include "import/unit_names.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const hs_unit unknown = {.size = NAN};

size_t hs_unit_split(const char *name, hs_unit *unit)
{
    size_t length = strlen(name);
    bool bracketed = length > 0 && strchr(")]", name[length - 1]);
    const char *mark = bracketed ? strpbrk(name, "([") : strrchr(name, '_');
    hs_unit found = unknown;
    if (mark && mark > name) {
        size_t letters = strlen(mark + 1) - bracketed;
        /* v_J and Pxy_a are names: after an underscore, one letter is a unit only as K or s. */
        bool prefix = !bracketed && mark == name + 1 && strchr("cfv", *name);
        if (!prefix &&
            (bracketed || letters > 1 || strcmp(mark, "_K") == 0 || strcmp(mark, "_s") == 0))
            found = hs_unit_parse(mark + 1, letters);
    }
    if (unit)
        *unit = found;
    return isnan(found.size) ? length : (size_t)(mark - name);
}
