/* How a quantity such as the temperature goes along a run, in bounded memory. */
#ifndef HS_SETTLE_COURSE_H
#define HS_SETTLE_COURSE_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_COURSE_BLOCKS = 512 };

typedef struct {
    double count, steps, values; /* sums */
} hs_stretch;

/* A zeroed one is empty. */
typedef struct {
    hs_stretch blocks[HS_COURSE_BLOCKS];
    size_t count;
    double full; /* a block with more values than this is closed */
} hs_course;

/* A step that goes back replaces those from there on. */
void hs_course_add(hs_course *course, double step, double value);

/* All 0 where there are too few values to tell. */
typedef struct {
    double mean, error;
    double change; /* from the first step to the last, if that cannot be chance; else 0 */
} hs_level;

/* Between two steps. NaN leaves that end open. */
hs_level hs_course_level(const hs_course *course, double first, double last);

#define HS_MOST_WARMING 0.05 /* of the mean temperature, over the run */

/* Whether a temperature changes by more than that, and than a thermostat lets so many atoms stray.
 */
bool hs_is_warming(hs_level temperature, double atoms);

#endif
