/* The rows of a table of means: series (one for each q, or r), each with the same lags t. A table
 * with no column t has one lag. The plain columns other than t and `origins` label the series. */
#ifndef HS_MERGE_ROWS_H
#define HS_MERGE_ROWS_H

#include "result/table.h"

typedef enum { HS_LABEL, HS_LAG, HS_ORIGINS, HS_MEAN, HS_ERROR } hs_role;

/* A zeroed grid is empty. */
typedef struct {
    hs_table labels; /* all the columns, with the first row of each series */
    hs_role *roles;  /* one a column */
    size_t means;    /* how many columns are HS_MEAN */
    double *times;
    size_t lags, capacity;
} hs_rows;

void hs_rows_free(hs_rows *grid);

/* Takes the grid from the first table, and checks each later one against it. A table may have
 * fewer lags than the grid, or more, which extends it. */
bool hs_rows_admit(hs_rows *grid, const hs_table *table);

/* Adds the columns to a table of series times lags rows, and fills the labels and t. */
bool hs_rows_lay_out(const hs_rows *grid, hs_table *table);

#endif
