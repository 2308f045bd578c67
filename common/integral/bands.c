/* Level j of a run is its walk averaged over 2^j points. Each level is cut into segments, whose
 * steps are expanded in sine waves that vanish at both ends. These are orthogonal, so no data are
 * wasted, and unlike those of a periodogram they take in no bias at zero frequency from the ends.
 * A level gives one octave; the first gives all above too, and the last all below. */
#include "integral/bands.h"

#include "base/memory.h"
#include "integral/columns.h"
#include "stats/blocks.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

enum {
    SEGMENT = 511,     /* steps; FFTW is fastest at one under a power of two */
    FIRST_OCTAVES = 4, /* of level 0. The others are as far from their aliases as its last. */
    LEVELS = 28,
    BANDS = HS_BANDS_IN_OCTAVE * (LEVELS + FIRST_OCTAVES)
};

typedef struct {
    hs_word name;
    size_t currents, components;
    bool drifts;
    size_t first_walk, first_sum;
} group;

typedef struct {
    size_t points;  /* so far */
    size_t steps;   /* in the segment */
    double *memory; /* the latest point, the next level's, and then the steps walk by walk */
} level;

struct hs_bands {
    group *groups;
    size_t count, walks, sums; /* groups; walks in all; sums in a band */
    double dt;
    double turn; /* picks a time in its segment for each mode */
    hs_blocks *blocks;
    level *runs[HS_MAX_OPEN_RUNS];
    double *scratch, *trends[2]; /* SEGMENT values each */
    fftw_plan plans[SEGMENT + 1];
};

hs_bands *hs_bands_new(const hs_walk_group *groups, size_t count, double dt)
{
    hs_bands *bands = hs_alloc(1, sizeof *bands);
    if (!bands)
        return NULL;
    bands->count = count;
    bands->dt = dt;
    bool ok = (bands->groups = hs_alloc(count, sizeof(group))) != NULL;
    for (size_t g = 0; ok && g < count; g++) {
        const hs_walk_group *given = &groups[g];
        bands->groups[g] = (group){.currents = given->currents,
                                   .components = given->components,
                                   .drifts = given->drifts,
                                   .first_walk = bands->walks,
                                   .first_sum = bands->sums};
        ok = hs_word_set(&bands->groups[g].name, given->name);
        bands->walks += given->currents * given->components;
        bands->sums += hs_band_columns(given->currents);
    }
    if (!ok || !(bands->blocks = hs_blocks_new(BANDS * bands->sums)) ||
        !(bands->scratch = hs_alloc(SEGMENT, sizeof(double))) ||
        !(bands->trends[0] = hs_alloc(SEGMENT, sizeof(double))) ||
        !(bands->trends[1] = hs_alloc(SEGMENT, sizeof(double))))
        hs_bands_free(&bands);
    return bands;
}

static void free_levels(level **levels)
{
    for (size_t j = 0; *levels && j < LEVELS; j++)
        free((*levels)[j].memory);
    hs_release(levels);
}

void hs_bands_free(hs_bands **bands)
{
    hs_bands *b = *bands;
    if (!b)
        return;
    for (size_t slot = 0; slot < HS_MAX_OPEN_RUNS; slot++)
        free_levels(&b->runs[slot]);
    for (size_t steps = 0; steps <= SEGMENT; steps++)
        if (b->plans[steps])
            fftw_destroy_plan(b->plans[steps]);
    hs_blocks_free(&b->blocks);
    free(b->groups);
    free(b->scratch);
    free(b->trends[0]);
    free(b->trends[1]);
    hs_release(bands);
}

static double *steps_of(const hs_bands *bands, const level *at, size_t walk)
{
    return at->memory + 2 * bands->walks + walk * SEGMENT;
}

/* In place. Amplitude k - 1 has k half waves, and the sum of squares grows by 2 (count + 1). */
static void sine_transform(hs_bands *bands, double *values, size_t count)
{
    memcpy(bands->scratch, values, count * sizeof *values);
    fftw_execute(bands->plans[count]);
    memcpy(values, bands->scratch, count * sizeof *values);
}

static double dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The amplitudes of a constant and of a linear change, as unit vectors. */
static void transform_trends(hs_bands *bands, size_t count)
{
    for (size_t power = 0; power < 2; power++) {
        double *trend = bands->trends[power];
        for (size_t i = 0; i < count; i++)
            trend[i] = power ? 2 * (double)i + 1 - (double)count : 1;
        sine_transform(bands, trend, count);
        double norm = sqrt(dot(trend, trend, count));
        for (size_t i = 0; norm > 0 && i < count; i++)
            trend[i] /= norm;
    }
}

static void transform_group(hs_bands *bands, const level *at, const group *g)
{
    for (size_t walk = 0; walk < g->currents * g->components; walk++) {
        double *values = steps_of(bands, at, g->first_walk + walk);
        sine_transform(bands, values, at->steps);
        for (size_t power = 0; g->drifts && power < 2; power++) {
            double part = dot(values, bands->trends[power], at->steps);
            for (size_t i = 0; i < at->steps; i++)
                values[i] -= part * bands->trends[power][i];
        }
    }
}

/* Adds amplitude k. The trends take nearly all of the first two, and a little of the others. */
static void add_mode(const hs_bands *bands, const level *at, const group *g, size_t k,
                     double frequency, double factor, double *sums)
{
    double modes = (double)g->components;
    if (g->drifts && k < 2)
        return;
    if (g->drifts)
        modes *= 1 - bands->trends[k % 2][k] * bands->trends[k % 2][k];
    sums[HS_BAND_MODES] += modes;
    sums[HS_BAND_SQUARE] += modes * frequency * frequency;
    const double *amplitudes = steps_of(bands, at, g->first_walk) + k;
    for (size_t a = 0; a < g->currents; a++)
        for (size_t b = 0; b <= a; b++)
            for (size_t c = 0; c < g->components; c++)
                sums[hs_band_product(a, b)] += factor *
                                               amplitudes[(a * g->components + c) * SEGMENT] *
                                               amplitudes[(b * g->components + c) * SEGMENT];
}

/* An unaligned plan has no vector code, so it rounds alike on every processor. */
static bool plan(hs_bands *bands, size_t count)
{
    if (!bands->plans[count])
        bands->plans[count] = fftw_plan_r2r_1d((int)count, bands->scratch, bands->scratch,
                                               FFTW_RODFT00, FFTW_ESTIMATE | FFTW_UNALIGNED);
    return bands->plans[count] || hs_fail("FFTW has no transform of %zu points", count);
}

/* Adds the segment of level j to the sums, and empties it. Its modes are dealt out evenly to the
 * blocks that it spans, so that the lowest bands have replicates too. */
static bool add_segment(hs_bands *bands, size_t run, level *at, size_t j, bool last)
{
    size_t count = at->steps;
    if (!plan(bands, count))
        return false;
    transform_trends(bands, count);
    for (size_t g = 0; g < bands->count; g++)
        transform_group(bands, at, &bands->groups[g]);
    double width = ldexp(1, (int)j), waves = 2 * ((double)count + 1);
    for (size_t k = 0; k < count; k++) {
        double own = ((double)k + 1) / waves, frequency = own / width;
        size_t band = (size_t)(-HS_BANDS_IN_OCTAVE * log2(2 * frequency));
        size_t octave = band / HS_BANDS_IN_OCTAVE;
        if (j > 0 && octave < j + FIRST_OCTAVES - 1)
            break;
        if (!last && octave >= j + FIRST_OCTAVES)
            continue;
        /* What averaging leaves of a flat spectrum, aliases included. */
        double kept = j ? 1 - (1 - 1 / (width * width)) * (1 - cos(2 * M_PI * own)) / 3 : 1;
        double factor = 1 / (waves * kept * width * bands->dt);
        bands->turn = fmod(bands->turn + (sqrt(5) - 1) / 2, 1);
        double *sums = hs_blocks_earlier(bands->blocks, run, bands->turn * (double)count * width) +
                       HS_MIN(band, BANDS - 1) * bands->sums;
        for (const group *g = bands->groups; g < bands->groups + bands->count; g++)
            add_mode(bands, at, g, k, frequency, factor, sums + g->first_sum);
    }
    at->steps = 0;
    return true;
}

bool hs_bands_add(hs_bands *bands, const hs_run *run, const double *point)
{
    level **levels = &bands->runs[run->slot];
    if (!hs_blocks_add(bands->blocks, run->number, 1) ||
        (!*levels && !(*levels = hs_alloc(LEVELS, sizeof **levels))))
        return false;
    for (size_t j = 0; j < LEVELS; j++) {
        level *at = &(*levels)[j];
        if (!at->memory && !(at->memory = hs_alloc(bands->walks, (SEGMENT + 2) * sizeof(double))))
            return false;
        double *latest = at->memory, *mean = latest + bands->walks;
        for (size_t walk = 0; walk < bands->walks; walk++) {
            steps_of(bands, at, walk)[at->steps] = point[walk] - latest[walk];
            mean[walk] = (point[walk] + latest[walk]) / 2;
            latest[walk] = point[walk];
        }
        at->steps += at->points++ > 0;
        if (at->steps == SEGMENT && !add_segment(bands, run->number, at, j, false))
            return false;
        if (at->points % 2)
            break;
        point = mean;
    }
    return true;
}

bool hs_bands_end_run(hs_bands *bands, const hs_run *run)
{
    HS_SCOPED(free_levels) level *levels = bands->runs[run->slot];
    bands->runs[run->slot] = NULL;
    bool last = !levels;
    for (size_t j = 0; !last && j < LEVELS; j++) {
        last = levels[j].points <= SEGMENT;
        if (levels[j].steps && !add_segment(bands, run->number, &levels[j], j, last))
            return false;
    }
    return true;
}

static size_t count_bands(const hs_bands *bands)
{
    size_t all = hs_blocks_count(bands->blocks), count = 1;
    for (size_t band = 0; band < BANDS; band++)
        for (size_t g = 0; g < bands->count; g++)
            if (hs_blocks_total(bands->blocks, band * bands->sums + bands->groups[g].first_sum,
                                all) > 0)
                count = band + 1;
    return count;
}

static bool add_column(const hs_bands *bands, const group *g, size_t index, double points,
                       hs_table *annex)
{
    hs_word name;
    hs_column *column = hs_band_column_name(&name, g->name.text, index)
                            ? hs_table_add_measured(annex, name.text)
                            : NULL;
    for (size_t band = 0; column && band < annex->rows; band++)
        for (size_t sample = 0; sample <= annex->blocks; sample++) {
            double left = points - (sample < annex->blocks ? annex->weights[sample] : 0);
            double sum =
                hs_blocks_total(bands->blocks, band * bands->sums + g->first_sum + index, sample);
            hs_table_put(annex, column, band, sample, left > 0 ? sum / left : NAN);
        }
    return column != NULL;
}

bool hs_bands_annex(hs_bands *bands, double least_points, hs_result *result)
{
    if (!hs_blocks_finish(bands->blocks, least_points))
        return false;
    hs_table *annex =
        hs_result_add_annex(result, HS_BANDS_ANNEX, count_bands(bands),
                            hs_blocks_count(bands->blocks), hs_blocks_weights(bands->blocks));
    hs_column *t = annex ? hs_table_add_key(annex, "t") : NULL;
    hs_column *origins = t ? hs_table_add_number(annex, "origins") : NULL;
    if (!origins)
        return false;
    double points = 0;
    for (size_t block = 0; block < annex->blocks; block++)
        points += annex->weights[block];
    for (size_t band = 0; band < annex->rows; band++) {
        t->values[band] = hs_band_period(band) * bands->dt;
        origins->values[band] = points;
    }
    for (const group *g = bands->groups; g < bands->groups + bands->count; g++) {
        annex->precise |= g->currents > 1; /* a projection may cancel many digits */
        for (size_t index = 0; index < hs_band_columns(g->currents); index++)
            if (!add_column(bands, g, index, points, annex))
                return false;
    }
    hs_table_set_errors(annex);
    return true;
}
