/* The rows of a flux table or log. They wait in a scratch file until all are read, because the
 * header needs their mean temperature, and a log tells its last run only by ending. */
#ifndef HS_IMPORT_ROWS_H
#define HS_IMPORT_ROWS_H

#include "import/columns.h"
#include "import/task.h"

enum { HS_ROWS_AT_HAND = 1024 };

typedef struct {
    double value[HS_VALUES]; /* in the file's units; NaN where absent */
    hs_place place;
} hs_row;

typedef struct {
    hs_columns columns;
    size_t count, repeats;          /* how often the latest row has come in succession */
    double latest[HS_MOST_SOURCES]; /* its cells */

    /* What a log says; 0 where it does not. */
    double timestep, atoms;

    /* The hs_flux_form of each flux, where a log or a unit shows it; else -1. */
    int form[HS_MOMENTS];
    size_t files; /* before the current one */

    hs_row *page; /* rows from `page_start` on */
    size_t page_start;
    bool dirty, has_file;
    int fd;
} hs_rows;

void hs_rows_free(hs_rows *rows);

/* Adds the row whose cells of `columns.list` have these values. */
bool hs_rows_add(hs_rows *rows, const double *cells, hs_place place);

/* Sets the forms that the current file shows. They must be those of the files before it. */
bool hs_rows_set_forms(hs_rows *rows, const int form[HS_MOMENTS], hs_place place);

/* The form that the options give a flux, or -1. */
int hs_given_form(const hs_import_options *options, size_t moment);

/* The form of a flux of which nothing is said: as LAMMPS and GROMACS write it. */
int hs_usual_form(size_t moment);

/* The row lasts until the next call. NULL on failure. */
const hs_row *hs_rows_get(hs_rows *rows, size_t index);

/* Each adds the rows of the task's current file, and settles the units. */
bool hs_rows_read_table(hs_rows *rows, hs_task *task);
bool hs_rows_read_vectors(hs_rows *rows, hs_task *task);
bool hs_rows_read_log(hs_rows *rows, hs_task *task);

/* Reads the runs "K" or "K:L" of a log, counted from 1. NULL gives 0 and 0. */
bool hs_log_runs(const char *text, long *first, long *last);

#endif
