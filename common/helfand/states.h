/* All the states of an input, from trajectories or from earlier results, in one result.
 *
 * With one state, the header describes it and the table has replicates. With several, the header
 * keeps what they share, and the annex "states" has a row for each with the rest. What is no
 * number stands in keys `state.ROW.KEY`, as do the doubts of each. The other annexes then come once
 * a state, in the order of those rows. */
#ifndef HS_HELFAND_STATES_H
#define HS_HELFAND_STATES_H

#include "helfand/transport.h"

/* Reads the whole input, and fills a zeroed result. */
bool hs_helfand(hs_reader *reader, const hs_helfand_choices *choices, hs_result *result);

#endif
