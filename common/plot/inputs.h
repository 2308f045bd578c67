/* The results that a figure is made from, each with the view that suits it and a name that tells
 * it from the others. A zeroed list is empty. */
#ifndef HS_PLOT_INPUTS_H
#define HS_PLOT_INPUTS_H

#include "plot/figure.h"
#include "result/result.h"

enum { HS_MAX_INPUTS = 256 };

typedef struct {
    hs_result result;
    const char *kind; /* from the header, or a plain table's from its columns; else "" */
    bool theory, plain;
    double density, particles; /* NaN unless all its rows share one */
    char file[HS_LABEL_SIZE], source[HS_LABEL_SIZE];
} hs_input;

typedef struct {
    hs_input *items[HS_MAX_INPUTS];
    size_t count;
    bool densities_differ, sizes_differ;
    const char *units; /* "" if no input says */
    hs_header stated;  /* see plot/stated.h */
} hs_inputs;

/* Reads every result. Fails if there is none, or if their units differ. */
bool hs_inputs_read(hs_reader *reader, hs_inputs *inputs);
void hs_inputs_free(hs_inputs *inputs);

/* How many are of this kind. */
size_t hs_inputs_count(const hs_inputs *inputs, const char *kind);

/* Equal but for rounding, or both unknown. */
bool hs_same_value(double a, double b);

#endif
