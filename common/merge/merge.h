/* Pools the results of independent jobs, or of the pieces of one, into the result that one long
 * trajectory would have given. */
#ifndef HS_MERGE_MERGE_H
#define HS_MERGE_MERGE_H

#include "result/result.h"

/* Reads all results of hs-corr or hs-helfand in the input, and fills a zeroed result. Fails on
 * different kinds, states or grids, on edited tables, and on a stretch of a run that comes twice.
 */
bool hs_merge(hs_reader *reader, hs_result *merged);

#endif
