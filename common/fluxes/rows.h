/* The rows of the files of fluxes. They wait in a scratch file until all are read, because the
 * header needs their mean temperature, and a log tells its last run only by ending. */
#ifndef HS_FLUXES_ROWS_H
#define HS_FLUXES_ROWS_H

#include "fluxes/scale.h"
#include "settle/files.h"

typedef struct {
    double value[HS_VALUES]; /* in the settled units; NaN where absent */
    hs_place place;
} hs_row;

/* The rows that one file gave. */
typedef struct {
    double start; /* its first step or time */
    size_t first, count;
    hs_place heading;
    hs_facts facts;
    char *title;
    hs_evidence *evidence; /* of each cell of a row: the fluxes, and then the state */
    double *factors;
} hs_part;

/* Zero it, and perhaps set the first. */
typedef struct {
    bool of_state;      /* no flux is taken */
    hs_columns columns; /* of the latest heading */
    size_t width;       /* of that */
    bool numbered;      /* its columns have no names */
    size_t fluxes, count;
    hs_part *parts;
    size_t part_count, part_capacity;
    hs_scale scales[HS_STEP]; /* by value, once settled */
    bool present[HS_STEP];

    double *page;                       /* cells of the rows from `page_start` on */
    size_t page_start, part_at, passed; /* the part read last, and the rows of those before it */
    bool dirty, has_file;
    int fd;
    hs_script carried; /* from the end of the log before; one that goes on may lack the columns */
} hs_rows;

void hs_rows_free(hs_rows *rows);

/* Adds the rows of a file. `script` is that of a log of the same run, or NULL. */
bool hs_rows_read(hs_rows *rows, hs_task *task, hs_file *file, const hs_script *script, bool last);

/* Whether a column names a physical unit. */
bool hs_rows_name_units(const hs_rows *rows);

/* Once the task has its units: scales the columns, and puts the files in order. */
bool hs_rows_settle(hs_rows *rows, hs_task *task);

bool hs_rows_get(hs_rows *rows, size_t index, hs_row *row);

/* The name of a column that gives the value. */
const char *hs_rows_name(const hs_rows *rows, size_t value);

/* For the reading: a new row's cells, followed by the number of its line; or NULL. */
double *hs_rows_append(hs_rows *rows);

/* Reads the runs "K" or "K:L" of a log, counted from 1. NULL gives 0 and 0. */
bool hs_log_runs(const char *text, long *first, long *last);

#endif
