#include "helfand/tally.h"

#include "base/memory.h"
#include "helfand/walk.h"
#include "integral/bands.h"
#include "stats/blocks.h"
#include "stats/jackknife.h"

#include <math.h>
#include <string.h>

enum { MOMENT_DEPTH = 1024, PARTICLE_DEPTH = 8 };

/* The groups of moments share one walk, and those of particles another. */
enum { MOMENTS, PARTICLES, WALKS };

/* The sums of one lag are the origins of each walk, and then those of each part: the products of
 * its members, and the step itself if it drifts. */
typedef struct {
    const hs_group *group;
    size_t start, first_sum;
    size_t *chosen; /* the particles that are followed */
} part;

typedef struct {
    part *parts;
    size_t count, width;
    double *point;
    hs_walk *runs[HS_MAX_OPEN_RUNS];
} walker;

struct hs_tally {
    hs_channels channels;
    walker walkers[WALKS];
    size_t sums, frames;
    hs_blocks *blocks;
    hs_bands *bands; /* of the moments, if there are any */
};

static bool belongs(const hs_system *system, size_t particle, const hs_species *species)
{
    return !species || strcmp(system->species[particle].text, species->name.text) == 0;
}

/* One particle from each equal stretch of the list, at a place that no pattern of species has. */
static bool choose_particles(part *p, const hs_system *system, const hs_species *species)
{
    size_t count = p->group->components / 3, taken = 0, seen = 0;
    size_t among = species ? species->particles : system->particles;
    if (!(p->chosen = hs_alloc(count, sizeof *p->chosen)))
        return false;
    for (size_t i = 0; i < system->particles; i++) {
        if (!belongs(system, i, species))
            continue;
        size_t first = taken * among / count, length = (taken + 1) * among / count - first;
        size_t due = first + (size_t)(fmod((double)taken * M_SQRT2, 1) * (double)length);
        if (seen++ == due && taken < count)
            p->chosen[taken++] = i;
    }
    return seen == among || hs_fail("the header's species_particles does not count the particles");
}

static bool add_part(hs_tally *tally, const hs_group *group, const hs_system *system)
{
    if (!group->place && (!system || (group->species >= 0 && !system->species)))
        return true;
    walker *w = &tally->walkers[group->place ? MOMENTS : PARTICLES];
    part *p = &w->parts[w->count++];
    *p = (part){group, w->width, tally->sums, NULL};
    w->width += group->members * group->components;
    tally->sums += group->members * (group->members + 1) / 2 + group->drifts;
    const hs_species *species = tally->channels.composition.species;
    return group->place ||
           choose_particles(p, system, group->species < 0 ? NULL : species + group->species);
}

static bool start_bands(hs_tally *tally)
{
    const walker *w = &tally->walkers[MOMENTS];
    hs_walk_group groups[HS_COUNT(tally->channels.groups)];
    for (size_t p = 0; p < w->count; p++) {
        const hs_group *g = w->parts[p].group;
        groups[p] = (hs_walk_group){g->name, g->members, g->components, g->drifts};
    }
    return w->count == 0 || (tally->bands = hs_bands_new(groups, w->count, tally->channels.dt));
}

static bool lay_out(hs_tally *tally, const hs_system *system)
{
    const hs_channels *channels = &tally->channels;
    tally->sums = WALKS;
    for (walker *w = tally->walkers; w < tally->walkers + WALKS; w++)
        if (!(w->parts = hs_alloc(channels->count, sizeof *w->parts)))
            return false;
    for (size_t g = 0; g < channels->count; g++)
        if (!add_part(tally, &channels->groups[g], system))
            return false;
    for (walker *w = tally->walkers; w < tally->walkers + WALKS; w++)
        if (!(w->point = hs_alloc(w->width, sizeof *w->point)))
            return false;
    return (tally->blocks = hs_blocks_new(HS_LAGS * tally->sums)) && start_bands(tally);
}

hs_tally *hs_tally_new(const hs_channels *channels, const hs_system *system)
{
    hs_tally *tally = hs_alloc(1, sizeof *tally);
    if (!tally)
        return NULL;
    tally->channels = *channels;
    if (!lay_out(tally, system))
        hs_tally_free(&tally);
    return tally;
}

void hs_tally_free(hs_tally **tally)
{
    if (!*tally)
        return;
    for (walker *w = (*tally)->walkers; w < (*tally)->walkers + WALKS; w++) {
        for (size_t slot = 0; slot < HS_MAX_OPEN_RUNS; slot++)
            hs_walk_free(&w->runs[slot]);
        for (size_t p = 0; p < w->count; p++)
            free(w->parts[p].chosen);
        free(w->parts);
        free(w->point);
    }
    hs_blocks_free(&(*tally)->blocks);
    hs_bands_free(&(*tally)->bands);
    hs_release(tally);
}

bool hs_tally_end_run(hs_tally *tally, const hs_run *run)
{
    for (size_t w = 0; w < WALKS; w++)
        hs_walk_free(&tally->walkers[w].runs[run->slot]);
    return !tally->bands || hs_bands_end_run(tally->bands, run);
}

/* Four partial sums, so that the additions need not wait for each other. */
static inline double squared_distance(const double *a, const double *b, size_t count)
{
    double sum[4] = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t k = 0; k < 4; k++)
            sum[k] += (a[i + k] - b[i + k]) * (a[i + k] - b[i + k]);
    for (; i < count; i++)
        sum[0] += (a[i] - b[i]) * (a[i] - b[i]);
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

static inline void add_step(const hs_group *group, const double *to, const double *from,
                            double origins, double *sums)
{
    size_t n = group->components;
    for (size_t i = 0; i < group->members; i++) {
        for (size_t j = 0; j < i; j++) {
            double product = 0;
            for (size_t k = 0; k < n; k++)
                product += (to[i * n + k] - from[i * n + k]) * (to[j * n + k] - from[j * n + k]);
            *sums++ += origins * product;
        }
        *sums++ += origins * squared_distance(to + i * n, from + i * n, n);
    }
    for (size_t k = 0; group->drifts && k < n; k++)
        *sums += origins * (to[k] - from[k]);
}

static void place_part(const hs_tally *tally, const part *p, const hs_run *run,
                       const hs_frame *frame, double *point)
{
    const hs_channels *channels = &tally->channels;
    if (p->group->place)
        p->group->place(channels, frame, (double)run->frames * channels->dt, point);
    for (size_t axis = 0; p->chosen && axis < 3; axis++)
        for (size_t i = 0, count = p->group->components / 3; i < count; i++)
            *point++ = hs_frame_item(frame, frame->position[axis], p->chosen[i]);
}

static bool add_point(hs_tally *tally, size_t walk, const hs_run *run, const hs_frame *frame,
                      double *sums)
{
    walker *w = &tally->walkers[walk];
    hs_walk **history = &w->runs[run->slot];
    if (!*history &&
        !(*history = hs_walk_new(w->width, walk == MOMENTS ? MOMENT_DEPTH : PARTICLE_DEPTH)))
        return false;
    for (const part *p = w->parts; p < w->parts + w->count; p++)
        place_part(tally, p, run, frame, w->point + p->start);
    hs_step steps[HS_LAGS];
    int found = hs_walk_add(*history, w->point, steps);
    for (const hs_step *step = steps; step - steps < found; step++) {
        double *sum = sums + step->lag * tally->sums;
        for (const part *p = w->parts; p < w->parts + w->count; p++)
            add_step(p->group, w->point + p->start, step->from + p->start, step->origins,
                     sum + p->first_sum);
        sum[walk] += step->origins;
    }
    return found >= 0;
}

bool hs_tally_add(hs_tally *tally, const hs_run *run, const hs_frame *frame)
{
    double *sums = hs_blocks_add(tally->blocks, run->number, 1);
    tally->frames++;
    return sums && add_point(tally, MOMENTS, run, frame, sums) &&
           (!tally->bands || hs_bands_add(tally->bands, run, tally->walkers[MOMENTS].point)) &&
           (!tally->walkers[PARTICLES].count || add_point(tally, PARTICLES, run, frame, sums));
}

static bool add_mean(const hs_tally *tally, hs_table *annex, hs_word name, size_t walk, size_t sum,
                     size_t components)
{
    hs_column *column = hs_table_add_measured(annex, name.text);
    for (size_t lag = 0; column && lag < annex->rows; lag++)
        for (size_t sample = 0; sample <= annex->blocks; sample++) {
            double total = hs_blocks_total(tally->blocks, lag * tally->sums + sum, sample);
            double origins = hs_blocks_total(tally->blocks, lag * tally->sums + walk, sample);
            hs_table_put(annex, column, lag, sample,
                         origins > 0 ? total / (origins * (double)components) : NAN);
        }
    return column != NULL;
}

static bool add_means(const hs_tally *tally, hs_table *annex, size_t walk, const part *p)
{
    const hs_group *group = p->group;
    size_t sum = p->first_sum;
    for (size_t i = 0; i < group->members; i++)
        for (size_t j = 0; j <= i; j++)
            if (!add_mean(tally, annex, hs_product_name(group, j, i), walk, sum++,
                          group->components))
                return false;
    return !group->drifts ||
           add_mean(tally, annex, hs_mean_name(group), walk, sum, group->components);
}

static bool add_bands(hs_tally *tally, double least_frames, hs_result *result)
{
    if (!hs_bands_annex(tally->bands, least_frames, result))
        return false;
    result->annexes[result->annex_count - 1]->name =
        hs_interval_name(tally->channels.interval, HS_BANDS_ANNEX);
    return true;
}

bool hs_tally_annex(hs_tally *tally, double least_time, hs_result *result)
{
    const hs_channels *channels = &tally->channels;
    double least = fmin(least_time / channels->dt, (double)tally->frames / (2 * HS_FEW_BLOCKS));
    if (!hs_blocks_finish(tally->blocks, least))
        return false;
    size_t blocks = hs_blocks_count(tally->blocks), lags = 0;
    while (lags < HS_LAGS && hs_blocks_total(tally->blocks, lags * tally->sums, blocks) > 0)
        lags++;
    if (!lags)
        return hs_fail("no run has two frames, so nothing can be measured; run for longer");

    hs_table *annex =
        hs_result_add_annex(result, hs_interval_name(channels->interval, "moments").text, lags,
                            blocks, hs_blocks_weights(tally->blocks));
    hs_column *t = annex ? hs_table_add_key(annex, "t") : NULL;
    hs_column *origins = t ? hs_table_add_number(annex, "origins") : NULL;
    if (!origins)
        return false;
    for (size_t lag = 0; lag < lags; lag++) {
        t->values[lag] = (double)hs_lag(lag) * channels->dt;
        origins->values[lag] = hs_blocks_total(tally->blocks, lag * tally->sums, blocks);
    }
    for (size_t walk = 0; walk < WALKS; walk++)
        for (size_t p = 0; p < tally->walkers[walk].count; p++)
            if (!add_means(tally, annex, walk, &tally->walkers[walk].parts[p]))
                return false;
    hs_table_set_errors(annex);
    return !tally->bands || add_bands(tally, least, result);
}

/* The mean without some neighbouring blocks, from those without each. */
static double without(const double *replicates, const double *weights, size_t count, double mean,
                      double total)
{
    double shift = 0, left = total;
    for (size_t block = 0; block < count; block++) {
        shift += (total - weights[block]) * (replicates[block] - mean);
        left -= weights[block];
    }
    return mean + shift / left;
}

void hs_tally_coarsen(hs_table *annex, double least_frames)
{
    size_t before = annex->blocks;
    double total = 0, *weights = annex->weights;
    for (size_t block = 0; block < before; block++)
        total += weights[block];
    size_t after = (size_t)fmin(fmax(total / least_frames, 2 * HS_FEW_BLOCKS), (double)before);
    if (after == before)
        return;
    for (size_t c = 0; c < annex->width; c++) {
        hs_column *column = annex->columns[c];
        for (size_t row = 0; column->replicates && row < annex->rows; row++)
            for (size_t block = 0; block < after; block++) {
                size_t first = block * before / after, end = (block + 1) * before / after;
                column->replicates[row * after + block] =
                    without(column->replicates + row * before + first, weights + first, end - first,
                            column->values[row], total);
            }
    }
    for (size_t block = 0; block < after; block++) {
        double sum = 0;
        for (size_t old = block * before / after; old < (block + 1) * before / after; old++)
            sum += weights[old];
        weights[block] = sum;
    }
    annex->blocks = after;
    hs_table_set_errors(annex);
}
