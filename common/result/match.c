#include "result/match.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* awk prints six digits of a cell that it has touched. */
static const double REPRINTED = 1e-5;
#define NO_ROW SIZE_MAX

typedef struct {
    const hs_table *copy;
    hs_column **twins; /* for each column of the copy, that of the table, or NULL */
} pairing;

static int compare_cells(const hs_column *a, size_t i, const hs_column *b, size_t j)
{
    if (a->words)
        return strcmp(a->words[i].text, b->words[j].text);
    double x = a->values[i], y = b->values[j];
    return isnan(x) || isnan(y) ? !!isnan(x) - !!isnan(y) : (x > y) - (x < y);
}

/* Orders row i, of the table if `in_table` and else of the copy, against row j of the copy. */
static int compare_keys(const pairing *p, bool in_table, size_t i, size_t j)
{
    for (size_t c = 0; c < p->copy->width; c++) {
        const hs_column *key = p->copy->columns[c];
        int order =
            key->key && p->twins[c] ? compare_cells(in_table ? p->twins[c] : key, i, key, j) : 0;
        if (order != 0)
            return order;
    }
    return 0;
}

static int compare_rows(const void *a, const void *b, void *context)
{
    size_t i = *(const size_t *)a, j = *(const size_t *)b;
    int order = compare_keys(context, false, i, j);
    return order != 0 ? order : (i > j) - (i < j);
}

/* The row of the copy with the keys of this row of the table. `order` sorts the copy. */
static size_t find_row(const pairing *p, const size_t *order, size_t row)
{
    size_t low = 0, high = p->copy->rows;
    if (row < high && compare_keys(p, true, row, row) == 0)
        return row;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (compare_keys(p, true, row, order[middle]) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < p->copy->rows && compare_keys(p, true, row, order[low]) == 0 ? order[low] : NO_ROW;
}

static bool alike(const hs_column *now, size_t row, const hs_column *then, size_t source)
{
    if (compare_cells(now, row, then, source) == 0)
        return true;
    return now->values && fabs(now->values[row] / then->values[source] - 1) <= REPRINTED;
}

static void match_cell(hs_table *table, hs_column *now, size_t row, const hs_column *then,
                       size_t source)
{
    table->edited |= compare_cells(now, row, then, source) != 0;
    if (!then->replicates || !alike(now, row, then, source) ||
        (now->error && then->error && !alike(now->error, row, then->error, source)))
        return;
    double moved = now->values[row] - then->values[source];
    for (size_t b = 0; b < table->blocks; b++)
        now->replicates[row * table->blocks + b] =
            then->replicates[source * table->blocks + b] + moved;
}

static bool pair_columns(hs_table *table, const pairing *p)
{
    for (size_t c = 0; c < p->copy->width; c++) {
        const hs_column *then = p->copy->columns[c];
        hs_column *now =
            (then->words ? hs_table_find_words : hs_table_find)(table, then->name.text);
        p->twins[c] = now;
        table->edited |= !now;
        if (now && then->replicates && !hs_table_add_replicates(table, now))
            return false;
        if (now)
            now->key = then->key;
    }
    return true;
}

bool hs_table_match(hs_table *table, const hs_table *copy)
{
    HS_AUTO hs_column **twins = hs_alloc(copy->width, sizeof(hs_column *));
    HS_AUTO size_t *order = hs_alloc(copy->rows, sizeof *order);
    if (!twins || !order || !hs_table_set_blocks(table, copy->blocks, copy->weights))
        return false;
    pairing p = {copy, twins};
    table->edited = table->rows != copy->rows;
    if (!pair_columns(table, &p))
        return false;
    for (size_t row = 0; row < copy->rows; row++)
        order[row] = row;
    qsort_r(order, copy->rows, sizeof *order, compare_rows, &p);
    for (size_t row = 0; row < table->rows; row++) {
        size_t source = find_row(&p, order, row);
        table->edited |= source != row;
        for (size_t c = 0; source != NO_ROW && c < copy->width; c++)
            if (twins[c])
                match_cell(table, twins[c], row, copy->columns[c], source);
    }
    return true;
}
