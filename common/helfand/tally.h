/* Sums the products of the steps of every group of walks, by lag and by block, as frames come.
 * Moments use every time origin up to a lag of 1024 frames, and 512 or more to a lag beyond it.
 * Particles use four or more to a lag, which loses under 2% of the precision. */
#ifndef HS_HELFAND_TALLY_H
#define HS_HELFAND_TALLY_H

#include "helfand/channels.h"
#include "result/result.h"

/* Blocks shorter than this many times the longest lag are correlated, and their errors too small.
 */
enum { HS_LAGS_IN_BLOCK = 4 };

typedef struct hs_tally hs_tally;

/* With no `system`, positions are not looked at. Otherwise they must be unwrapped. */
hs_tally *hs_tally_new(const hs_channels *channels, const hs_system *system);
void hs_tally_free(hs_tally **tally);

bool hs_tally_add(hs_tally *tally, const hs_run *run, const hs_frame *frame);
bool hs_tally_end_run(hs_tally *tally, const hs_run *run);

/* Adds the annex "moments" to a result: the lag `t`, `origins`, and the means of each group.
 * Moments and currents also give the annex "bands" of integral/bands.h. Stretches of a run are
 * joined into blocks of at least `least_time`, as far as enough blocks are left. It may be called
 * again with a longer time. */
bool hs_tally_annex(hs_tally *tally, double least_time, hs_result *result);

/* The same joining, for the annex of a saved result and a least length in frames. */
void hs_tally_coarsen(hs_table *annex, double least_frames);

#endif
