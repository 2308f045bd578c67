/* The pair distribution g(r): the density at a distance r from a particle, over N / V. */
#ifndef HS_STRUCTURE_RDF_H
#define HS_STRUCTURE_RDF_H

#include "result/result.h"

typedef struct {
    double width, range; /* of a bin, and of them all; NaN chooses from the density and the box */
    size_t every;        /* the stride in frames; 0 thins them by the flight time */
} hs_rdf_options;

/* Reads trajectories of one state, and makes a result of kind "rdf" with the columns
 * r g g_err origins. */
bool hs_pair_distribution(hs_reader *reader, const hs_rdf_options *options, hs_result *result);

#endif
