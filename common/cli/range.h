/* Lists of numbers as options give them: "0.5", "0.1:0.9:0.1", or several of these with commas. */
#ifndef HS_CLI_RANGE_H
#define HS_CLI_RANGE_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_MAX_RANGE = 100000 };

typedef struct {
    double *values;
    size_t count, capacity;
} hs_range;

/* Fills a zeroed range with finite numbers from `min` to `max`. `option` is for messages. */
bool hs_range_parse(hs_range *range, const char *option, const char *text, double min, double max);
void hs_range_free(hs_range *range);

#endif
