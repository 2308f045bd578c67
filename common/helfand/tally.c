#include "helfand/tally.h"

#include "base/memory.h"
#include "helfand/walk.h"
#include "stats/blocks.h"
#include "stats/jackknife.h"

#include <math.h>

enum { MOMENT_DEPTH = 1024, PARTICLE_DEPTH = 8 };

/* The sums of one lag: the squares of each group, and then these. */
enum { TRACE_STEP = HS_GROUPS, ORIGINS, PARTICLE_ORIGINS, SUMS };

struct hs_tally {
    hs_channels channels;
    size_t width, frames;
    size_t followed, *chosen;
    double *positions;
    hs_blocks *blocks;
    struct {
        hs_walk *moments, *particles;
    } runs[HS_MAX_OPEN_RUNS];
};

/* One particle from each equal stretch of the list, at a place that no pattern of species has. */
static bool choose_particles(hs_tally *tally, size_t particles)
{
    size_t count = tally->followed = HS_MIN(particles, HS_MOST_FOLLOWED);
    tally->chosen = hs_alloc(count, sizeof *tally->chosen);
    tally->positions = hs_alloc(3 * count, sizeof *tally->positions);
    if (!tally->chosen || !tally->positions)
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t first = i * particles / count, length = (i + 1) * particles / count - first;
        tally->chosen[i] = first + (size_t)(fmod((double)i * M_SQRT2, 1) * (double)length);
    }
    return true;
}

hs_tally *hs_tally_new(const hs_channels *channels, size_t particles)
{
    hs_tally *tally = hs_alloc(1, sizeof *tally);
    if (!tally)
        return NULL;
    tally->channels = *channels;
    tally->channels.count[HS_DISPLACEMENT] = 3 * HS_MIN(particles, HS_MOST_FOLLOWED);
    for (hs_group group = 0; group < HS_DISPLACEMENT; group++)
        tally->width += channels->count[group];
    tally->blocks = hs_blocks_new(HS_LAGS * SUMS);
    if (!tally->blocks || !choose_particles(tally, particles))
        hs_tally_free(&tally);
    return tally;
}

void hs_tally_free(hs_tally **tally)
{
    if (!*tally)
        return;
    for (size_t slot = 0; slot < HS_MAX_OPEN_RUNS; slot++)
        hs_tally_end_run(*tally, &(hs_run){.slot = slot});
    hs_blocks_free(&(*tally)->blocks);
    free((*tally)->chosen);
    free((*tally)->positions);
    hs_release(tally);
}

void hs_tally_end_run(hs_tally *tally, const hs_run *run)
{
    hs_walk_free(&tally->runs[run->slot].moments);
    hs_walk_free(&tally->runs[run->slot].particles);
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

static bool add_moments(const hs_tally *tally, hs_walk **walk, const double *point, double *sums)
{
    if (!*walk && !(*walk = hs_walk_new(tally->width, MOMENT_DEPTH)))
        return false;
    const size_t *count = tally->channels.count;
    hs_step steps[HS_LAGS];
    int found = hs_walk_add(*walk, point, steps);
    for (const hs_step *step = steps; step - steps < found; step++) {
        double *sum = sums + step->lag * SUMS;
        size_t at = 0;
        for (hs_group group = 0; group < HS_DISPLACEMENT; at += count[group++])
            sum[group] +=
                step->origins * squared_distance(point + at, step->from + at, count[group]);
        if (count[HS_TRACE])
            sum[TRACE_STEP] +=
                step->origins * (point[count[HS_SHEAR]] - step->from[count[HS_SHEAR]]);
        sum[ORIGINS] += step->origins;
    }
    return found >= 0;
}

static bool add_particles(hs_tally *tally, hs_walk **walk, const hs_frame *frame, double *sums)
{
    size_t width = 3 * tally->followed;
    if (!*walk && !(*walk = hs_walk_new(width, PARTICLE_DEPTH)))
        return false;
    double *point = tally->positions;
    for (size_t axis = 0; axis < 3; axis++)
        for (size_t i = 0; i < tally->followed; i++)
            *point++ = hs_frame_item(frame, frame->position[axis], tally->chosen[i]);
    hs_step steps[HS_LAGS];
    int found = hs_walk_add(*walk, tally->positions, steps);
    for (const hs_step *step = steps; step - steps < found; step++) {
        double *sum = sums + step->lag * SUMS;
        sum[HS_DISPLACEMENT] +=
            step->origins * squared_distance(tally->positions, step->from, width);
        sum[PARTICLE_ORIGINS] += step->origins;
    }
    return found >= 0;
}

bool hs_tally_add(hs_tally *tally, const hs_run *run, const hs_frame *frame)
{
    double *sums = hs_blocks_add(tally->blocks, run->number, 1);
    double point[HS_MOMENTS] = {0};
    hs_channels_project(&tally->channels, frame->moments, (double)run->frames * tally->channels.dt,
                        point);
    tally->frames++;
    return sums && add_moments(tally, &tally->runs[run->slot].moments, point, sums) &&
           (!tally->followed ||
            add_particles(tally, &tally->runs[run->slot].particles, frame, sums));
}

static bool add_mean(const hs_tally *tally, hs_table *annex, const char *name, size_t sum,
                     size_t walks)
{
    if (!walks)
        return true;
    hs_column *column = hs_table_add_measured(annex, name);
    size_t counter = sum == HS_DISPLACEMENT ? PARTICLE_ORIGINS : ORIGINS;
    for (size_t lag = 0; column && lag < annex->rows; lag++)
        for (size_t sample = 0; sample <= annex->blocks; sample++) {
            double total = hs_blocks_total(tally->blocks, lag * SUMS + sum, sample);
            double origins = hs_blocks_total(tally->blocks, lag * SUMS + counter, sample);
            hs_table_put(annex, column, lag, sample,
                         origins > 0 ? total / (origins * (double)walks) : NAN);
        }
    return column != NULL;
}

bool hs_tally_annex(hs_tally *tally, double least_time, hs_result *result)
{
    const hs_channels *channels = &tally->channels;
    double least = fmin(least_time / channels->dt, (double)tally->frames / (2 * HS_FEW_BLOCKS));
    if (!hs_blocks_finish(tally->blocks, least))
        return false;
    size_t blocks = hs_blocks_count(tally->blocks), lags = 0;
    while (lags < HS_LAGS && hs_blocks_total(tally->blocks, lags * SUMS + ORIGINS, blocks) > 0)
        lags++;
    if (!lags)
        return hs_fail("no run has two frames, so nothing can be measured; run for longer");

    hs_table *annex =
        hs_result_add_annex(result, "moments", lags, blocks, hs_blocks_weights(tally->blocks));
    hs_column *t = annex ? hs_table_add_key(annex, "t") : NULL;
    hs_column *origins = t ? hs_table_add_number(annex, "origins") : NULL;
    if (!origins || !add_mean(tally, annex, "trace_mean", TRACE_STEP, channels->count[HS_TRACE]))
        return false;
    for (size_t lag = 0; lag < lags; lag++) {
        t->values[lag] = (double)hs_lag(lag) * channels->dt;
        origins->values[lag] = hs_blocks_total(tally->blocks, lag * SUMS + ORIGINS, blocks);
    }
    for (hs_group group = 0; group < HS_GROUPS; group++)
        if (!add_mean(tally, annex, hs_square_names[group], group, channels->count[group]))
            return false;
    hs_table_set_errors(annex);
    return true;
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
