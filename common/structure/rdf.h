/* The pair distribution g(r): the density at a distance r from a particle, over N / V. */
#ifndef HS_STRUCTURE_RDF_H
#define HS_STRUCTURE_RDF_H

#include "result/result.h"

typedef struct {
    double width, range; /* of a bin, and of them all; NaN chooses from the density and the box */
    size_t every;        /* the stride in frames; 0 thins them by the flight time */
    bool partial;        /* adds g_A_B: the density of B around A, over N_B / V */
} hs_rdf_options;

/* Reads trajectories of one state, and makes a result of kind "rdf" with the columns
 * r g g_err origins. The box may breathe. */
bool hs_pair_distribution(hs_reader *reader, const hs_rdf_options *options, hs_result *result);

#endif
