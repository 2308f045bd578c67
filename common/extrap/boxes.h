/* The inputs of a limit: results of one kind, from boxes of one fluid. */
#ifndef HS_EXTRAP_BOXES_H
#define HS_EXTRAP_BOXES_H

#include "result/result.h"

enum { HS_MOST_INPUTS = 256 };

/* Relative. A thermostat or a fixed energy gives each run its own mean temperature. */
#define HS_SAME_DENSITY 1e-3
#define HS_SAME_TEMPERATURE 0.02

typedef enum {
    HS_BOXES_POLES,
    HS_BOXES_STRUCTURE,
    HS_BOXES_MEMORY,
    HS_BOXES_PHONONS,
    HS_BOXES_TRANSPORT /* each table gains a column q, which is 1 / L, or NaN at another density */
} hs_box_kind;

typedef struct {
    hs_result results[HS_MOST_INPUTS];
    size_t count;
    hs_box_kind kind;
    hs_header header; /* what they share */
    hs_origin origin;
} hs_boxes;

/* Reads all the input into zeroed boxes. Refuses different fluids, and the same run twice. Results
 * of hs-memory go to `memory`, and may come with poles; either may be left empty. If `memory` is
 * NULL, the input is of hs-helfand. */
bool hs_boxes_read(hs_boxes *boxes, hs_boxes *memory, hs_reader *reader);
void hs_boxes_free(hs_boxes *boxes);

/* Whether any of the tables has a column of this name. Fails, with -1, if it is one of words. */
int hs_boxes_have(const hs_boxes *boxes, const char *name);

#endif
