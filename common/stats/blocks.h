/* Sums kept by block, in bounded memory, for data of unknown length. A block is a stretch of one
 * run or some neighbouring runs. As data come, blocks are joined so that they stay few, and of
 * about equal weight. */
#ifndef HS_STATS_BLOCKS_H
#define HS_STATS_BLOCKS_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_BLOCKS = 48 }; /* the most that are left by hs_blocks_finish() */

typedef struct hs_blocks hs_blocks;

/* Each block has `width` sums. */
hs_blocks *hs_blocks_new(size_t width);
void hs_blocks_free(hs_blocks **blocks);

/* The sums to which the next piece of a run is to be added, or NULL. Pieces of one run come in
 * order of time; runs may be interleaved. The pointer lasts until the next call. */
double *hs_blocks_add(hs_blocks *blocks, size_t run, double weight);

/* The sums that hold an earlier piece of a run that has had one: the piece that lies `back` in
 * weight before its latest, or a near one where blocks are shared. It lasts until the next add. */
double *hs_blocks_earlier(hs_blocks *blocks, size_t run, double back);

/* Joins blocks down to HS_BLOCKS, and until no stretch of a run is lighter than `least_weight`:
 * stretches shorter than the correlation time are not independent. Whole runs always are. */
bool hs_blocks_finish(hs_blocks *blocks, double least_weight);

/* These are valid after hs_blocks_finish(). */
size_t hs_blocks_count(const hs_blocks *blocks);
const double *hs_blocks_weights(const hs_blocks *blocks);
const double *hs_blocks_sums(const hs_blocks *blocks, size_t block);

/* Sum number `index` over all blocks but `omit`. An `omit` of hs_blocks_count() omits none. */
double hs_blocks_total(const hs_blocks *blocks, size_t index, size_t omit);

#endif
