/* From results to a figure: each kind of result has its panels, and inputs share those of one
 * name. */
#ifndef HS_PLOT_COMPOSE_H
#define HS_PLOT_COMPOSE_H

#include "plot/inputs.h"

/* What the user asks for. Zeroed, it asks for the usual picture. */
typedef struct {
    const char *x;      /* a column */
    const char *y;      /* panels or columns, with commas between */
    const char *labels; /* one for each input, with commas between; an empty one stays as it was */
    size_t shells;      /* how many of the smallest q to draw */
    const double *q;    /* or the shells nearest to these */
    size_t q_count;
    bool q_in_si; /* they were given with a unit */
    bool split;   /* each density has its own panels */
    bool ascii;   /* for a terminal */
} hs_request;

/* Fills a zeroed figure. Fails if something that was asked for, or everything, has no values. */
bool hs_compose(hs_inputs *inputs, const hs_request *request, hs_figure *figure);

#endif
