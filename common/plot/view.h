/* What the views of the kinds of result share. Private to common/plot. */
#ifndef HS_PLOT_VIEW_H
#define HS_PLOT_VIEW_H

#include "plot/compose.h"

#include <math.h>

typedef struct {
    hs_word items[HS_MAX_PANELS];
    size_t count;
} hs_names;

/* One input on its way into the figure. */
typedef struct {
    const hs_inputs *inputs;
    const hs_input *input;
    const hs_request *request;
    hs_names asked; /* the request's y */
    hs_figure *figure;
} hs_view;

/* What a series belongs to. NaN where that does not apply. */
typedef struct {
    double density, particles, q;
    const char *part; /* a pair of species or a polarization; or NULL */
} hs_subject;

/* Some rows of a table, to be drawn against x. */
typedef struct {
    const hs_table *table;
    const size_t *rows; /* NULL: the first `count` */
    size_t count;
    const hs_column *x; /* NULL: the number of the row */
    bool squared;       /* x is q, and the axis q^2 */
    hs_subject subject;
    hs_role role; /* unless the input is theory */
} hs_trace;

/* Splits a list at its commas. */
bool hs_names_parse(hs_names *names, const char *list);

/* The names that were asked for, or else the usual ones, a list with commas. */
hs_names hs_view_names(const hs_view *view, const char *usual);

/* Adds a name that is new, while there is room. */
void hs_names_add(hs_names *names, const char *name);

hs_subject hs_view_subject(const hs_view *view);
hs_panel *hs_view_panel(hs_view *view, const char *name, const char *x, const char *y,
                        hs_subject subject);

/* Appends "SYMBOL = VALUE UNIT" for a value of the column `name`, unless it is NaN. */
void hs_view_tag(const hs_view *view, char label[HS_LABEL_SIZE], const char *symbol,
                 const char *name, int digits, double value);

/* In a figure of one input, titles the panel with the value of a cell, and a status that is not ok.
 */
void hs_view_title(const hs_view *view, hs_panel *panel, const hs_table *table,
                   const hs_column *column, size_t row);

/* A new series of the input. `what`, such as "fit", goes before the input's name. */
hs_series *hs_view_series(hs_view *view, hs_panel *panel, hs_role role, hs_subject subject,
                          const char *what);

/* The point of a row, with the errors that the columns have. */
hs_point hs_trace_point(const hs_trace *trace, const hs_column *y, size_t index);

/* A new series with the points of that column. With a `what`, such as "fit", it is a line. */
bool hs_view_series_of(hs_view *view, hs_panel *panel, const hs_trace *trace, const hs_column *y,
                       const char *what);

/* Draws the column `y` into the panel `name`, with y_fit and y_enskog as lines, as far as the table
 * has them. Sets *panel to NULL if it has none. The new series are those from *first on. */
bool hs_view_trace(hs_view *view, const hs_trace *trace, const char *name, const char *y,
                   hs_panel **panel, size_t *first);

/* Whether shell `index` of the `count` wave numbers in `q`, which ascend, is to be drawn. */
bool hs_view_wants_shell(const hs_view *view, const double *q, size_t count, size_t index,
                         size_t usual);

/* The column for the x axis: the request's, or else the usual one. NULL if the table lacks it. */
const hs_column *hs_view_x(const hs_view *view, const hs_table *table, const char *usual);

/* The row in which a column of numbers, or of words, has that value; or the number of rows. */
size_t hs_row_of_number(const hs_table *table, const char *column, double value);
size_t hs_row_of_word(const hs_table *table, const char *column, const char *word);

/* A cell, or NaN if there is no such column or row. */
double hs_cell_or_nan(const hs_table *table, const char *column, size_t row);

/* The views: view_curves.c, view_slopes.c, view_poles.c, view_phonons.c and view_limits.c. */
bool hs_view_table(hs_view *view, const char *x, const char *usual, hs_role role);
bool hs_view_columns_as(hs_view *view, const char *name); /* all in the one panel */
bool hs_view_shells(hs_view *view, const char *x, const char *usual);
bool hs_view_structure(hs_view *view);
bool hs_view_slopes(hs_view *view);
bool hs_view_poles(hs_view *view);
bool hs_view_memory(hs_view *view);
bool hs_view_phonons(hs_view *view);
bool hs_view_limits(hs_view *view);

#endif
