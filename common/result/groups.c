#include "result/groups.h"

#include "base/memory.h"

#include <math.h>

static int by_columns(const void *a, const void *b, void *context)
{
    const hs_column *const *columns = context;
    for (int c = 0; c < 2; c++) {
        double x = columns[c]->values[*(const size_t *)a],
               y = columns[c]->values[*(const size_t *)b];
        if (x != y)
            return x < y ? -1 : 1;
    }
    return 0;
}

bool hs_groups_init(hs_groups *groups, const hs_table *table, const hs_column *outer,
                    const hs_column *inner)
{
    const hs_column *columns[] = {outer, inner};
    *groups = (hs_groups){0, hs_alloc(table->rows + 1, sizeof(size_t)),
                          hs_alloc(table->rows, sizeof(size_t))};
    size_t *rows = groups->rows;
    if (!groups->first || !rows)
        return false;
    for (size_t row = 0; row < table->rows; row++) {
        rows[row] = row;
        for (int c = 0; c < 2; c++)
            if (!isfinite(columns[c]->values[row]))
                return hs_fail("%s is %g in row %zu; mend or drop that row", columns[c]->name.text,
                               columns[c]->values[row], row + 1);
    }
    qsort_r(rows, table->rows, sizeof *rows, by_columns, columns);
    for (size_t i = 1; i <= table->rows; i++) {
        if (i == table->rows || outer->values[rows[i]] != outer->values[rows[i - 1]])
            groups->first[++groups->count] = i;
        else if (inner->values[rows[i]] == inner->values[rows[i - 1]])
            return hs_fail("%s = %g comes twice at %s = %g; pool results with hs-merge, not by "
                           "joining their rows",
                           inner->name.text, inner->values[rows[i]], outer->name.text,
                           outer->values[rows[i]]);
    }
    return true;
}

void hs_groups_free(hs_groups *groups)
{
    free(groups->first);
    free(groups->rows);
    *groups = (hs_groups){0};
}
