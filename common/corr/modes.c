#include "corr/modes.h"

#include "base/memory.h"
#include "corr/modes_kernel.h"

#include <math.h>
#include <string.h>

typedef float amounts __attribute__((vector_size(HS_AMOUNTS * sizeof(float)), may_alias));

enum { COSINE, SINE };

/* How to make a wave from the kernel's sums. Where a number is 0, its sine has the sign 0. */
typedef struct {
    amounts axes[3];     /* what each component of the current adds to the wave's modes */
    size_t rods[2][2];   /* where they start, by the harmonic of x and that of y */
    size_t along_rod[2]; /* by the harmonic of z */
    float signs[3];
} recipe;

struct hs_mode_sums {
    hs_tile tile;
    const hs_shells *shells;
    const hs_cell *cell;
    const hs_system *system;
    double mean_mass;
    const hs_mode_kernel *kernel;
    hs_mode_work work;
    recipe *recipes;
    size_t load_count;
    float *loads; /* [load][particle] */
    float *modes;
};

static int harmonic(int n, int part)
{
    return n == 0 ? 0 : 2 * abs(n) - 1 + part;
}

/* A number for each of the four rods of a wave, as in a table by the harmonics of x and y. */
static size_t rod_number(const hs_mode_work *work, const int n[3], int which)
{
    return harmonic(n[0], which / 2) * work->harmonics[1] + harmonic(n[1], which % 2);
}

static int longest_first(const void *first, const void *second)
{
    const hs_rod *a = first, *b = second;
    return a->length != b->length ? b->length - a->length
           : a->x != b->x         ? a->x - b->x
                                  : a->y - b->y;
}

static bool list_rods(hs_mode_work *work, const hs_wave *waves, size_t count)
{
    for (size_t w = 0; w < count; w++)
        for (int a = 0; a < 3; a++)
            work->harmonics[a] = HS_MAX(work->harmonics[a], harmonic(waves[w].n[a], SINE) + 1);
    size_t room = work->harmonics[0] * work->harmonics[1] + HS_BUNDLE;
    if (!(work->rods = hs_alloc(room, sizeof *work->rods)))
        return false;
    for (size_t w = 0; w < count; w++)
        for (int which = 0; which < 4; which++) {
            const int *n = waves[w].n;
            hs_rod *rod = &work->rods[rod_number(work, n, which)];
            *rod = (hs_rod){harmonic(n[0], which / 2), harmonic(n[1], which % 2),
                            HS_MAX(rod->length, harmonic(n[2], SINE) + 1)};
        }
    qsort(work->rods, room, sizeof *work->rods, longest_first);
    for (; work->rods[work->rod_count].length > 0; work->rod_count += HS_BUNDLE)
        work->product_count += HS_BUNDLE * work->rods[work->rod_count].length;
    return true;
}

static bool write_recipes(hs_mode_sums *m, const hs_wave *waves, size_t count)
{
    const hs_mode_work *work = &m->work;
    HS_AUTO size_t *starts = hs_alloc(work->harmonics[0] * work->harmonics[1], sizeof *starts);
    if (!starts || !(m->recipes = hs_alloc_aligned(count, sizeof *m->recipes)))
        return false;
    for (size_t r = 0, start = 0; r < work->rod_count; r += HS_BUNDLE) {
        const hs_rod *rods = &work->rods[r];
        for (size_t k = 0; k < HS_BUNDLE && rods[k].length > 0; k++)
            starts[rods[k].x * work->harmonics[1] + rods[k].y] = start + k;
        start += HS_BUNDLE * rods->length;
    }
    for (size_t w = 0; w < count; w++) {
        const int *n = waves[w].n;
        recipe *r = &m->recipes[w];
        for (int which = 0; which < 4; which++)
            r->rods[which / 2][which % 2] = starts[rod_number(work, n, which)];
        for (int part = COSINE; part <= SINE; part++)
            r->along_rod[part] = HS_BUNDLE * harmonic(n[2], part);
        for (int a = 0; a < 3; a++) {
            r->signs[a] = (float)((n[a] > 0) - (n[a] < 0));
            for (int k = 0; k < 3; k++)
                r->axes[a][1 + k] = (float)waves[w].axes[k][a];
        }
    }
    return true;
}

static bool prepare(hs_mode_sums *m)
{
    hs_mode_work *work = &m->work;
    const hs_wave *waves = m->shells->waves;
    size_t count = m->shells->first[m->shells->count];
    if (!list_rods(work, waves, count) || !write_recipes(m, waves, count))
        return false;
    for (int a = 0; a < 3; a++)
        if (!(work->tables[a] = hs_alloc_aligned(work->harmonics[a] * (a < 2 ? 1 : HS_AMOUNTS),
                                                 sizeof(float[HS_TILE]))))
            return false;
    return (work->sums = hs_alloc_aligned(work->product_count + 1, sizeof(float[HS_MOST_LANES]))) &&
           (m->loads = hs_alloc(m->load_count * m->system->particles, sizeof(float))) &&
           (m->modes = hs_alloc(count * (HS_AMOUNTS + m->load_count), sizeof(float[2])));
}

hs_mode_sums *hs_mode_sums_new(const hs_shells *shells, const hs_cell *cell,
                               const hs_system *system, size_t loads)
{
    hs_isa isa;
    hs_mode_sums *m = hs_isa_choose(&isa) ? hs_alloc_aligned(1, sizeof *m) : NULL;
    if (!m)
        return NULL;
    m->shells = shells;
    m->cell = cell;
    m->system = system;
    m->load_count = loads;
    m->kernel = HS_PICK_KERNEL(hs_modes_kernel, isa);
    for (size_t i = 0; system->masses && i < system->particles; i++)
        m->mean_mass += system->masses[i] / (double)system->particles;
    if (!prepare(m))
        hs_mode_sums_free(&m);
    return m;
}

void hs_mode_sums_free(hs_mode_sums **sums)
{
    hs_mode_sums *m = *sums;
    if (!m)
        return;
    free(m->work.rods);
    for (int a = 0; a < 3; a++)
        free(m->work.tables[a]);
    free(m->work.sums);
    free(m->recipes);
    free(m->loads);
    free(m->modes);
    hs_release(sums);
}

float *hs_mode_sums_load(hs_mode_sums *m, size_t load)
{
    return m->loads + load * m->system->particles;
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
            memcpy(tile->amount[1 + k], (const float *)frame->velocity[k] + first,
                   tile->count * sizeof(float));
        else
            for (size_t i = 0; i < tile->count; i++)
                tile->amount[1 + k][i] =
                    (float)(hs_frame_item(frame, frame->velocity[k], first + i) *
                            (masses ? masses[first + i] / m->mean_mass : 1));
        memset(tile->amount[1 + k] + tile->count, 0, (HS_TILE - tile->count) * sizeof(float));
    }
}

static void load_current(hs_mode_sums *m, const hs_frame *frame, size_t first)
{
    hs_tile *tile = &m->tile;
    for (int i = 0, count = (int)tile->count; i < HS_TILE; i++)
        tile->amount[0][i] = i < count ? 1.0F : 0.0F;
    if (frame->velocity[0])
        load_velocities(m, frame, first);
}

static void load_loads(hs_mode_sums *m, size_t load, size_t first)
{
    hs_tile *tile = &m->tile;
    memset(tile->amount, 0, sizeof tile->amount);
    for (size_t a = 0; a < HS_AMOUNTS && load + a < m->load_count; a++)
        memcpy(tile->amount[a], hs_mode_sums_load(m, load + a) + first,
               tile->count * sizeof(float));
}

/* A pass sums four amounts. Pass 0 has the density and the current, and the others the loads. */
static void sum_pass(hs_mode_sums *m, const hs_frame *frame, size_t pass)
{
    for (size_t first = 0; first < m->system->particles; first += HS_TILE) {
        m->tile.count = HS_MIN(m->system->particles - first, (size_t)HS_TILE);
        load_positions(m, frame, first);
        if (pass == 0)
            load_current(m, frame, first);
        else
            load_loads(m, (pass - 1) * HS_AMOUNTS, first);
        m->kernel->add(&m->work, &m->tile, first == 0);
    }
    m->kernel->total(&m->work);
}

/* The real and imaginary parts of each amount. A current is turned to the axes of the wave. */
static void make_wave(const amounts *sums, const recipe *r, bool current, amounts wave[2])
{
    amounts re[2], im[2]; /* of the factor in x and y, times the cosine and the sine in z */
#pragma GCC unroll 2
    for (int part = COSINE; part <= SINE; part++) {
        const amounts *at = sums + r->along_rod[part];
        re[part] =
            at[r->rods[COSINE][COSINE]] - at[r->rods[SINE][SINE]] * (r->signs[0] * r->signs[1]);
        im[part] =
            at[r->rods[SINE][COSINE]] * r->signs[0] + at[r->rods[COSINE][SINE]] * r->signs[1];
    }
    amounts sum[2] = {re[COSINE] - im[SINE] * r->signs[2], im[COSINE] + re[SINE] * r->signs[2]};
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
        wave[k] = sum[k];
        if (current)
            wave[k] = r->axes[0] * sum[k][1] + r->axes[1] * sum[k][2] + r->axes[2] * sum[k][3];
        wave[k][0] = sum[k][0];
    }
}

/* Makes the first amounts of the pass into the fields from `field` on, of `fields` in all. */
static void store_pass(hs_mode_sums *m, size_t field, size_t parts, size_t fields)
{
    for (size_t s = 0; s < m->shells->count; s++) {
        size_t first = m->shells->first[s], waves = m->shells->first[s + 1] - first;
        float *to = m->modes + 2 * (first * fields + field * waves);
        for (size_t w = 0; w < waves; w++) {
            amounts wave[2];
            make_wave((const amounts *)m->work.sums, &m->recipes[first + w], field == 0, wave);
#pragma GCC unroll 4
            for (size_t a = 0; a < HS_AMOUNTS; a++)
                if (a < parts)
                    memcpy(to + 2 * (a * waves + w), (float[]){wave[0][a], wave[1][a]},
                           sizeof(float[2]));
        }
    }
}

const float *hs_mode_sums_of(hs_mode_sums *m, const hs_frame *frame)
{
    size_t own = frame->velocity[0] ? HS_AMOUNTS : 1, fields = own + m->load_count;
    for (size_t pass = 0, field = 0; field < fields; pass++) {
        size_t parts = pass == 0 ? own : HS_MIN(fields - field, (size_t)HS_AMOUNTS);
        sum_pass(m, frame, pass);
        store_pass(m, field, parts, fields);
        field += parts;
    }
    return m->modes;
}
