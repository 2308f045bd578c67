/* A table in memory. A measured column X comes with X_err, and may hold a jackknife replicate of
 * each cell for each block. A zeroed table is empty; it owns its columns, whose addresses last. */
#ifndef HS_RESULT_TABLE_H
#define HS_RESULT_TABLE_H

#include "stream/record.h"

#include <stdbool.h>
#include <stddef.h>

enum { HS_MAX_BLOCKS = 4096, HS_MAX_CELLS = 1 << 25 }; /* cells count replicates too */

typedef struct hs_column {
    hs_word name;
    bool key;                /* the key columns together tell the rows apart */
    double *values;          /* NULL in a column of words */
    hs_word *words;          /* NULL in a column of numbers */
    double *replicates;      /* [row * blocks + block], NaN where unknown; or NULL */
    struct hs_column *error; /* X_err, or NULL */
} hs_column;

typedef struct {
    hs_word name;
    size_t rows, blocks;
    double *weights; /* one a block */
    hs_column **columns;
    size_t width, capacity, cells;
    bool any_case; /* from a plain table: names match in another letter case too */
    bool edited;   /* a filter dropped, added or changed rows after the table was written */
    bool precise;  /* written with all digits, for numbers that a later stage subtracts */
} hs_table;

/* With no blocks, `weights` may be NULL. */
bool hs_table_init(hs_table *table, size_t rows, size_t blocks, const double *weights);
void hs_table_free(hs_table *table);

/* Gives blocks to a table that has none. Fails unless every weight is positive. */
bool hs_table_set_blocks(hs_table *table, size_t blocks, const double *weights);

/* Add a column, filled with NaN or "-", or return NULL. A measured column adds its X_err too. */
hs_column *hs_table_add_number(hs_table *table, const char *name);
hs_column *hs_table_add_key(hs_table *table, const char *name);
hs_column *hs_table_add_measured(hs_table *table, const char *name);
hs_column *hs_table_add_words(hs_table *table, const char *name);

/* Gives a column of numbers room for replicates, all NaN, unless it has that. */
bool hs_table_add_replicates(hs_table *table, hs_column *column);

/* The column of numbers, or of words, of that name; or NULL. Only hs_table_need() sets an error. */
hs_column *hs_table_find(const hs_table *table, const char *name);
hs_column *hs_table_find_words(const hs_table *table, const char *name);
hs_column *hs_table_need(const hs_table *table, const char *name);

/* One loop serves the estimate and its jackknife: sample s < blocks is replicate s, and sample
 * `blocks` is the value itself. Reading a replicate that the column lacks gives NaN. */
double hs_table_get(const hs_table *table, const hs_column *column, size_t row, size_t sample);
void hs_table_put(const hs_table *table, hs_column *column, size_t row, size_t sample,
                  double value);

/* Whether the cell has at least two replicates, all finite. */
bool hs_table_has_replicates(const hs_table *table, const hs_column *column, size_t row);

/* For a note: why cells of this table lack replicates, and what to do. */
const char *hs_table_why_no_errors(const hs_table *table);

/* Sets X_err from the replicates, in every cell that has them. */
void hs_table_set_errors(hs_table *table);

#endif
