#include "spectrum/lags.h"

#include "base/memory.h"
#include "spectrum/spectrum.h"
#include "spectrum/transform.h"

#include <math.h>

/* Under a lighter weight, the digits that were written do not give the correlation back. */
static const double LEAST_WEIGHT = 1e-7;

/* The time between frames that the annex "grid" gives for this q, or NaN. */
static double stated_dt(const hs_result *spectrum, double q)
{
    const hs_table *grid = hs_result_annex(spectrum, "grid", 0);
    const hs_column *qs = grid ? hs_table_find(grid, "q") : NULL,
                    *dt = grid ? hs_table_find(grid, "dt") : NULL;
    for (size_t row = 0; qs && dt && row < grid->rows; row++)
        if (fabs(qs->values[row] - q) <= 1e-9 * q)
            return dt->values[row];
    return NAN;
}

static bool check_grid(const hs_result *spectrum, const double *omega, double q, const size_t *rows,
                       size_t count)
{
    double top = omega[rows[count - 1]], step = top / (double)(count - 1);
    bool whole = count > 1 && top > 0 && !(fabs(top * stated_dt(spectrum, q) / M_PI - 1) > 1e-4);
    for (size_t i = 0; whole && i < count; i++)
        whole = fabs(omega[rows[i]] - (double)i * step) <= 0.02 * step;
    return whole || hs_fail("at q = %g some frequencies are missing; this stage needs all that "
                            "hs-fft writes, from 0 to pi / dt",
                            q);
}

bool hs_spectrum_lags(const hs_result *spectrum, const char *name, const size_t *rows, size_t count,
                      double *lags)
{
    const hs_table *table = &spectrum->table;
    const hs_column *column, *q, *omega;
    HS_SCOPED(hs_transform_free) hs_transform transform = {0};
    if (!(column = hs_table_need(table, name)) || !(q = hs_table_need(table, "q")) ||
        !(omega = hs_table_need(table, "omega")) ||
        !check_grid(spectrum, omega->values, q->values[rows[0]], rows, count) ||
        !hs_transform_init(&transform, count))
        return false;
    hs_window window = HS_NO_WINDOW;
    for (int w = 0; w < HS_WINDOWS; w++)
        if (hs_header_is(&spectrum->header, "window", hs_window_names[w]))
            window = (hs_window)w;
    double last = (double)(count - 1), step = omega->values[rows[count - 1]] / last;
    for (size_t sample = 0; sample <= table->blocks; sample++) {
        for (size_t i = 0; i < count; i++)
            transform.values[i] = hs_table_get(table, column, rows[i], sample);
        hs_transform_run(&transform, hs_spectrum_is_odd(name));
        for (size_t i = 0; i < count; i++)
            lags[sample * count + i] = transform.values[i];
    }
    for (size_t i = 0; i < count; i++) {
        double weight = hs_window_weight(window, (double)i / last);
        for (size_t sample = 0; sample <= table->blocks; sample++)
            lags[sample * count + i] *= weight > LEAST_WEIGHT ? step / (2 * M_PI * weight) : 0;
    }
    return true;
}
