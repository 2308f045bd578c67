/* Finds out what a filter did to a table, from the hidden copy that was written with it. */
#ifndef HS_RESULT_MATCH_H
#define HS_RESULT_MATCH_H

#include "result/table.h"

/* Gives the table the blocks and keys of its copy, and the replicates of every cell that is
 * still as in the copy. Sets `edited` if anything differs. */
bool hs_table_match(hs_table *table, const hs_table *copy);

#endif
