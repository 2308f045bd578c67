/* Pools what results of hs-helfand have tallied, and analyses that anew. A zeroed pool is empty. */
#ifndef HS_MERGE_WALKS_H
#define HS_MERGE_WALKS_H

#include "helfand/channels.h"
#include "merge/pool.h"
#include "result/result.h"

typedef struct {
    struct {
        hs_pool moments, bands;
        bool lacks_bands; /* some input does, so they are dropped */
        hs_table ensemble;
    } at[HS_INTERVALS];
    size_t inputs;
} hs_walk_pool;

void hs_walk_pool_free(hs_walk_pool *pool);

/* Whether it matters that two headers differ in this key. Groups of walks that only some inputs
 * have are lost with the keys that name them, which does no harm unless a heat flux needs them. */
bool hs_walk_pool_minds(const hs_header *a, const hs_header *b, const char *key);

/* Takes the input's annexes apart. */
bool hs_walk_pool_add(hs_walk_pool *pool, hs_result *input);

/* Fills a result that has the pooled header and origin. */
bool hs_walk_pool_finish(hs_walk_pool *pool, hs_result *merged);

#endif
