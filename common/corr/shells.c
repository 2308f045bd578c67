#include "corr/shells.h"

#include "base/memory.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

/* Boxes read from text are cubic only to their last digit. */
static const double SAME_LENGTH = 1e-6;
static const double MOST_CANDIDATES = 3e7;

static hs_wave make_wave(const hs_cell *cell, int nx, int ny, int nz)
{
    hs_wave wave = {.n = {nx, ny, nz}};
    hs_cell_wave(cell, wave.n, wave.axes[0]);
    wave.q = cblas_dnrm2(3, wave.axes[0], 1);
    return wave;
}

/* The rows of a reflection that takes a coordinate axis to q are an orthonormal basis. */
static void set_axes(hs_wave *wave)
{
    double *along = wave->axes[0];
    cblas_dscal(3, 1 / wave->q, along, 1);
    double normal[3] = {along[0] + copysign(1, along[0]), along[1], along[2]};
    for (int row = 1; row < 3; row++)
        for (int k = 0; k < 3; k++)
            wave->axes[row][k] = (row == k) - normal[row] * normal[k] / fabs(normal[0]);
}

static int by_length(const void *first, const void *second)
{
    const hs_wave *a = first, *b = second;
    int order = (a->q > b->q) - (a->q < b->q);
    for (int k = 0; order == 0 && k < 3; k++)
        order = a->n[k] - b->n[k];
    return order;
}

/* Lists the waves no longer than the radius, sorted. */
static bool list_waves(hs_shells *shells, const hs_cell *cell, double radius, size_t *count)
{
    int most[3];
    double candidates = 1;
    for (int a = 0; a < 3; a++) {
        double index = radius * cblas_dnrm2(3, cell->edge[a], 1) / (2 * M_PI);
        candidates *= 2 * index + 1;
        if (!(index <= HS_MAX_INDEX && candidates <= MOST_CANDIDATES))
            return hs_fail("%zu shells of this box reach past the limit of %d waves along an edge; "
                           "ask for fewer",
                           shells->count, HS_MAX_INDEX);
        most[a] = (int)(index + SAME_LENGTH);
    }
    size_t capacity = *count;
    *count = 0;
    for (int x = 0; x <= most[0]; x++)
        for (int y = x > 0 ? -most[1] : 0; y <= most[1]; y++)
            for (int z = x > 0 || y > 0 ? -most[2] : 1; z <= most[2]; z++) {
                hs_wave wave = make_wave(cell, x, y, z);
                if (wave.q > radius)
                    continue;
                if (!hs_reserve(&shells->waves, &capacity, *count + 1, sizeof wave))
                    return false;
                shells->waves[(*count)++] = wave;
            }
    if (*count > 0)
        qsort(shells->waves, *count, sizeof(hs_wave), by_length);
    return true;
}

/* Whether the waves hold all the shells, and the start of one more. */
static bool find_borders(hs_shells *shells, size_t waves)
{
    size_t found = 0;
    for (size_t i = 1; i < waves && found < shells->count; i++)
        if (shells->waves[i].q > shells->waves[shells->first[found]].q * (1 + SAME_LENGTH))
            shells->first[++found] = i;
    return found == shells->count;
}

bool hs_shells_init(hs_shells *shells, const hs_cell *cell, size_t count)
{
    *shells = (hs_shells){.count = count, .first = hs_alloc(count + 1, sizeof(size_t))};
    if (!shells->first)
        return false;
    double radius = 2 * M_PI / fmax(cell->height[0], fmax(cell->height[1], cell->height[2]));
    for (size_t waves = 0; !find_borders(shells, waves);) {
        radius *= 1.25;
        if (!list_waves(shells, cell, radius, &waves))
            return false;
    }
    for (size_t i = 0; i < shells->first[count]; i++)
        set_axes(&shells->waves[i]);
    return true;
}

void hs_shells_free(hs_shells *shells)
{
    free(shells->first);
    free(shells->waves);
    free(shells->branches);
    *shells = (hs_shells){0};
}
