/* The frames of all the files of particles, in order, whatever their format. */
#ifndef HS_PARTICLES_FEED_H
#define HS_PARTICLES_FEED_H

#include "settle/files.h"
#include "settle/task.h"

/* Zero it, and set the first two. */
typedef struct {
    hs_task *task;
    hs_files *files;
    size_t at;
    bool started;
    hs_foreign *foreign;
    hs_snapshot snapshot;
} hs_feed;

void hs_feed_free(hs_feed *feed);

/* Reads the next whole frame into the snapshot: 1, 0 at the end, or -1. */
int hs_feed_next(hs_feed *feed);

/* Adds what the frame states to the task. `hinted` is as for hs_task_settle_units(), which the
 * first frame calls. Gives the frame's stamp in the settled units. */
bool hs_feed_settle(hs_feed *feed, bool hinted, hs_stamp *stamp);

/* Once the time between frames is known: raises the doubts about the units of the frames. */
bool hs_feed_doubt_units(hs_feed *feed, const hs_clock *clock);

#endif
