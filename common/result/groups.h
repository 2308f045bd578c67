/* The rows of a table, grouped by one column and sorted within each group by another: the curves
 * against t or omega at each q. The table's own order does not matter. */
#ifndef HS_RESULT_GROUPS_H
#define HS_RESULT_GROUPS_H

#include "result/table.h"

/* Group g is rows[first[g]] up to rows[first[g + 1]]. */
typedef struct {
    size_t count;
    size_t *first, *rows;
} hs_groups;

/* Fails if a cell of either column is not finite, or two rows have both in common. */
bool hs_groups_init(hs_groups *groups, const hs_table *table, const hs_column *outer,
                    const hs_column *inner);
void hs_groups_free(hs_groups *groups);

#endif
