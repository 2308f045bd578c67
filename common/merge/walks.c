#include "merge/walks.h"

#include "base/memory.h"
#include "base/words.h"
#include "helfand/paper.h"
#include "helfand/tally.h"
#include "helfand/transport.h"
#include "integral/bands.h"

#include <string.h>

enum { MOST_ROWS = 160 }; /* lags or bands: four to an octave, for 2^40 frames */

void hs_walk_pool_free(hs_walk_pool *pool)
{
    for (size_t i = 0; i < HS_INTERVALS; i++) {
        hs_pool_free(&pool->at[i].moments);
        hs_pool_free(&pool->at[i].bands);
        hs_table_free(&pool->at[i].ensemble);
    }
}

bool hs_walk_pool_minds(const hs_header *a, const hs_header *b, const char *key)
{
    if (strcmp(key, "method") == 0)
        return hs_header_is(a, key, "paper") || hs_header_is(b, key, "paper");
    if (strcmp(key, "currents") != 0 || (hs_header_get(a, key) && hs_header_get(b, key)))
        return true;
    const char *moments = hs_header_get(a, "moments");
    return moments && hs_words_meet(moments, "G_x G_y G_z");
}

static hs_table *annex_of(const hs_result *result, size_t interval, const char *name)
{
    const hs_table *annex = hs_result_annex(result, hs_interval_name(interval, name).text, 0);
    for (size_t i = 0; i < result->annex_count; i++)
        if (result->annexes[i] == annex)
            return result->annexes[i];
    return NULL;
}

static void swap_tables(hs_table *a, hs_table *b)
{
    hs_table kept = *a;
    *a = *b;
    *b = kept;
}

/* Adds the table as one with the pool's columns, in their order. Those that it lacks are NaN. */
static bool add_conforming(hs_pool *pool, hs_table *table)
{
    const hs_table *wanted = &pool->grid.labels;
    pool->room = MOST_ROWS;
    if (wanted->width == 0)
        return hs_pool_add(pool, table);
    HS_AUTO hs_column **columns = hs_alloc(wanted->width, sizeof(hs_column *));
    for (size_t c = 0; columns && c < wanted->width; c++) {
        const hs_column *column = wanted->columns[c];
        if (column->error && !hs_table_find(table, column->name.text) &&
            !hs_table_add_measured(table, column->name.text))
            return false;
        if (!(columns[c] = hs_table_need(table, column->name.text)))
            return false;
    }
    hs_table view = *table;
    view.columns = columns;
    view.width = wanted->width;
    return columns && hs_pool_add(pool, &view);
}

static size_t intervals_of(const hs_header *header)
{
    return hs_header_get(header, hs_interval_name(1, "moments").text) ? 2 : 1;
}

bool hs_walk_pool_add(hs_walk_pool *pool, hs_result *input)
{
    for (size_t i = 0; i < intervals_of(&input->header); i++) {
        hs_table *moments = annex_of(input, i, "moments"), *pooled = &pool->at[i].ensemble;
        hs_table *ensemble = annex_of(input, i, "ensemble");
        if (!moments || !ensemble)
            return hs_fail("it has lost its annexes; give the file as hs-helfand wrote it");
        hs_table *bands = annex_of(input, i, HS_BANDS_ANNEX);
        pool->at[i].lacks_bands |= !bands;
        if (!add_conforming(&pool->at[i].moments, moments) ||
            (bands && !add_conforming(&pool->at[i].bands, bands)))
            return false;
        if (pool->inputs == 0 || ensemble->rows > pooled->rows)
            swap_tables(pooled, ensemble);
        if (pool->inputs > 0 && !hs_ensemble_pool(pooled, ensemble))
            return false;
    }
    pool->inputs++;
    return true;
}

static bool add_annex(hs_pool *pool, hs_word name, double least_weight, hs_result *result)
{
    if (!hs_pool_finish(pool, least_weight))
        return false;
    hs_table *annex =
        hs_result_add_annex(result, name.text, hs_pool_rows(pool), hs_blocks_count(pool->blocks),
                            hs_blocks_weights(pool->blocks));
    return annex && hs_pool_fill(pool, annex);
}

/* As in hs-helfand, a first look finds the windows, and the blocks are then made to outlast them.
 */
bool hs_walk_pool_finish(hs_walk_pool *pool, hs_result *merged)
{
    hs_helfand_choices choices = hs_helfand_recorded(&merged->header);
    size_t intervals = intervals_of(&merged->header);
    HS_SCOPED(hs_result_free) hs_result trial = {0};
    for (size_t i = 0; i < intervals; i++)
        if (!add_annex(&pool->at[i].moments, hs_interval_name(i, "moments"), 0, &trial))
            return false;
    double lags[HS_INTERVALS];
    if (!hs_header_copy(&trial.header, &merged->header) ||
        !hs_helfand_longest_lags(&trial, &choices, lags))
        return false;
    for (size_t i = 0; i < intervals; i++) {
        double dt = hs_header_number(&merged->header, hs_interval_name(i, "dt").text);
        double least = HS_LAGS_IN_BLOCK * lags[i] / dt;
        if (!add_annex(&pool->at[i].moments, hs_interval_name(i, "moments"), least, merged))
            return false;
        hs_pool *bands = &pool->at[i].bands;
        if (bands->tables > 0 && pool->at[i].lacks_bands)
            hs_note("some results were saved without spectra, so the slopes come from the plateau");
        else if (bands->tables > 0 &&
                 !(hs_pool_finish(bands, 0) &&
                   add_annex(bands, hs_interval_name(i, HS_BANDS_ANNEX), least, merged)))
            return false;
        hs_table *ensemble =
            hs_result_add_annex(merged, hs_interval_name(i, "ensemble").text, 0, 0, NULL);
        if (!ensemble)
            return false;
        swap_tables(ensemble, &pool->at[i].ensemble);
    }
    return hs_helfand_analyse(merged, &choices);
}
