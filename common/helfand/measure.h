/* From the trajectories of one state to the data that helfand/transport.h analyses. */
#ifndef HS_HELFAND_MEASURE_H
#define HS_HELFAND_MEASURE_H

#include "helfand/transport.h"

/* Reads the next state, and gives a zeroed result its header, its origin, and the annexes of each
 * interval. The blocks are made long enough for the windows that `choices` lead to. */
bool hs_helfand_measure(hs_reader *reader, const hs_helfand_choices *choices, hs_result *result);

#endif
