#include "corr/single_origins.h"

#include "base/memory.h"

#include <string.h>

void hs_origins_free(hs_origins *origins)
{
    for (size_t slot = 0; slot < HS_MAX_OPEN_RUNS; slot++)
        hs_release(&origins->kept[slot]);
}

size_t hs_origins_spacing(size_t max_lag, size_t most)
{
    return max_lag / most + 1;
}

size_t hs_origins_index(const hs_origins *origins, size_t lag, size_t quantity)
{
    return lag * (origins->quantities + 1) + quantity;
}

size_t hs_origins_width(const hs_origins *origins)
{
    return hs_origins_index(origins, origins->max_lag + 1, 0);
}

bool hs_origins_add(hs_origins *origins, const hs_run *run, const double *state, double *sums)
{
    size_t size = origins->size, spacing = origins->spacing, now = run->frames;
    size_t places = origins->max_lag / spacing + 1;
    double **kept = &origins->kept[run->slot];
    if (!*kept && !(*kept = hs_alloc(places, size * sizeof(double))))
        return false;
    if (now % spacing == 0)
        memcpy(*kept + now / spacing % places * size, state, size * sizeof(double));
    for (size_t lag = now % spacing; lag <= HS_MIN(now, origins->max_lag); lag += spacing) {
        double *row = sums + hs_origins_index(origins, lag, 0);
        const double *then = *kept + (now - lag) / spacing % places * size;
        origins->compare(origins->context, then, state, row);
        row[origins->quantities]++;
    }
    return true;
}
