/* The start of every analysis that turns the trajectories of one state into one result. */
#ifndef HS_RESULT_FROM_TRAJECTORY_H
#define HS_RESULT_FROM_TRAJECTORY_H

#include "result/result.h"
#include "stream/trajectory.h"

/* Shows all the input to the visitor, and gives the zeroed result its header, origin and kind. */
bool hs_result_from_trajectory(hs_reader *reader, const hs_visitor *visitor, void *context,
                               const char *kind, hs_result *result);

#endif
