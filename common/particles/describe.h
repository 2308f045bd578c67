/* For the roster: what the atoms are, from the options, the topology and the first frame. */
#ifndef HS_PARTICLES_DESCRIBE_H
#define HS_PARTICLES_DESCRIBE_H

#include "particles/roster.h"

/* Fills all that follows the members. */
bool hs_roster_describe(hs_roster *roster, hs_task *task, const hs_snapshot *first, bool dump);

#endif
