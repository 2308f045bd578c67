#include "corr/modes.h"

#include "base/memory.h"
#include "corr/modes_kernel.h"

#include <math.h>
#include <string.h>

struct hs_mode_sums {
    hs_tile tile;
    const hs_shells *shells;
    const hs_cell *cell;
    const hs_system *system;
    double mean_mass;
    const hs_mode_kernel *kernel;
    hs_mode_work work;
    size_t *places; /* of each wave of the shells, in the kernel's order */
    float *totals, *modes;
};

static int by_numbers(const void *first, const void *second)
{
    const int *a = first, *b = second;
    return a[0] != b[0] ? a[0] - b[0] : a[1] != b[1] ? a[1] - b[1] : a[2] - b[2];
}

static bool list_waves(hs_mode_sums *m)
{
    hs_mode_work *work = &m->work;
    work->count = m->shells->first[m->shells->count];
    if (!(work->waves = hs_alloc(work->count, sizeof *work->waves)) ||
        !(m->places = hs_alloc(work->count, sizeof(size_t))))
        return false;
    for (size_t w = 0; w < work->count; w++)
        for (int a = 0; a < 3; a++) {
            work->waves[w][a] = m->shells->waves[w].n[a];
            work->most = HS_MAX(work->most, abs(work->waves[w][a]));
        }
    qsort(work->waves, work->count, sizeof *work->waves, by_numbers);
    for (size_t w = 0; w < work->count; w++) {
        int(*place)[3] = bsearch(m->shells->waves[w].n, work->waves, work->count,
                                 sizeof *work->waves, by_numbers);
        m->places[w] = (size_t)(place - work->waves);
    }
    return true;
}

hs_mode_sums *hs_mode_sums_new(const hs_shells *shells, const hs_cell *cell,
                               const hs_system *system)
{
    hs_isa isa;
    hs_mode_sums *m = hs_isa_choose(&isa) ? hs_alloc_aligned(1, sizeof *m) : NULL;
    if (!m)
        return NULL;
    m->shells = shells;
    m->cell = cell;
    m->system = system;
    m->kernel = HS_PICK_KERNEL(hs_modes_kernel, isa);
    for (size_t i = 0; system->masses && i < system->particles; i++)
        m->mean_mass += system->masses[i] / (double)system->particles;
    hs_mode_work *work = &m->work;
    if (!list_waves(m) ||
        !(work->powers = hs_alloc_aligned(9 * ((size_t)work->most + 1), sizeof(float[HS_TILE]))) ||
        !(work->lanes =
              hs_alloc_aligned(work->count, sizeof(float[HS_MODE_PARTS][HS_MOST_LANES]))) ||
        !(m->totals = hs_alloc(work->count, sizeof(float[HS_MODE_PARTS]))) ||
        !(m->modes = hs_alloc(work->count, sizeof(float[HS_MODE_PARTS]))))
        hs_mode_sums_free(&m);
    return m;
}

void hs_mode_sums_free(hs_mode_sums **sums)
{
    hs_mode_sums *m = *sums;
    if (!m)
        return;
    free(m->work.waves);
    free(m->work.powers);
    free(m->work.lanes);
    free(m->places);
    free(m->totals);
    free(m->modes);
    hs_release(sums);
}

/* Doubles are wrapped into the cell before they are narrowed, and so keep their precision. */
static void load_positions(hs_mode_sums *m, const hs_frame *frame, size_t first)
{
    hs_tile *tile = &m->tile;
    bool single = frame->precision == HS_F32;
    for (int a = 0; a < 3; a++) {
        for (int k = 0; k < 3; k++)
            tile->dual[a][k] = single ? (float)m->cell->dual[a][k] : (float)(a == k);
        if (single)
            memcpy(tile->position[a], (const float *)frame->position[a] + first,
                   tile->count * sizeof(float));
    }
    for (size_t i = 0; !single && i < tile->count; i++) {
        double s[3];
        hs_cell_fraction(m->cell, frame, first + i, s);
        for (int a = 0; a < 3; a++)
            tile->position[a][i] = (float)(s[a] - rint(s[a]));
    }
}

static void load_velocities(hs_mode_sums *m, const hs_frame *frame, size_t first)
{
    hs_tile *tile = &m->tile;
    const double *masses = m->system->masses;
    for (int k = 0; k < 3; k++) {
        if (frame->precision == HS_F32 && !masses)
            memcpy(tile->velocity[k], (const float *)frame->velocity[k] + first,
                   tile->count * sizeof(float));
        else
            for (size_t i = 0; i < tile->count; i++)
                tile->velocity[k][i] = (float)(hs_frame_item(frame, frame->velocity[k], first + i) *
                                               (masses ? masses[first + i] / m->mean_mass : 1));
        memset(tile->velocity[k] + tile->count, 0, (HS_TILE - tile->count) * sizeof(float));
    }
}

static void load_tile(hs_mode_sums *m, const hs_frame *frame, size_t first)
{
    hs_tile *tile = &m->tile;
    int count = (int)HS_MIN(m->system->particles - first, (size_t)HS_TILE);
    tile->count = (size_t)count;
    for (int i = 0; i < HS_TILE; i++)
        tile->weight[i] = i < count ? 1.0F : 0.0F;
    load_positions(m, frame, first);
    if (frame->velocity[0])
        load_velocities(m, frame, first);
}

static void project(const float *current, const double axis[3], float *mode)
{
    for (int part = 0; part < 2; part++)
        mode[part] = (float)(current[part] * axis[0] + current[2 + part] * axis[1] +
                             current[4 + part] * axis[2]);
}

const float *hs_mode_sums_of(hs_mode_sums *m, const hs_frame *frame)
{
    for (size_t first = 0; first < m->system->particles; first += HS_TILE) {
        load_tile(m, frame, first);
        m->kernel->add(&m->work, &m->tile, first == 0);
    }
    m->kernel->total(&m->work, m->totals);
    size_t parts = frame->velocity[0] ? HS_MODE_PARTS : 2;
    for (size_t s = 0; s < m->shells->count; s++) {
        size_t first = m->shells->first[s], waves = m->shells->first[s + 1] - first;
        float *shell = m->modes + first * parts;
        for (size_t w = 0; w < waves; w++) {
            const float *totals = m->totals + m->places[first + w] * HS_MODE_PARTS;
            memcpy(shell + 2 * w, totals, 2 * sizeof(float));
            for (size_t a = 0; frame->velocity[0] && a < 3; a++)
                project(totals + 2, m->shells->waves[first + w].axes[a],
                        shell + 2 * ((a + 1) * waves + w));
        }
    }
    return m->modes;
}
