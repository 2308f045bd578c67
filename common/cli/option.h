/* Options, declared in a table from which both the parser and --help work. */
#ifndef HS_CLI_OPTION_H
#define HS_CLI_OPTION_H

#include "stream/header.h"

#include <stdio.h>

/* What a number measures. */
typedef enum {
    HS_PLAIN,
    HS_TIME,
    HS_LENGTH,
    HS_VOLUME,
    HS_TEMPERATURE,
    HS_WAVE_NUMBER,
    HS_SPEED,
    HS_VISCOSITY,
    HS_CONDUCTIVITY
} hs_option_dimension;

/* The values of an option that may repeat. They point into argv. */
enum { HS_MAX_REPEATS = 64 };
typedef struct {
    const char *items[HS_MAX_REPEATS];
    size_t count;
} hs_repeats;

/* Exactly one of the targets is set. What it holds at the start is the default that --help shows,
 * unless that is NaN, NULL or outside the range, which then means "not given". */
typedef struct {
    const char *name; /* without the dashes; NULL ends a table */
    char letter;
    const char *argument; /* its name in --help, such as "FILE" */
    const char *help;

    bool *flag;
    long *integer;     /* from min to max; 1e6 is an integer too */
    double *number;    /* finite, from min to max */
    const char **text; /* points into argv */
    int *choice;       /* an index into `choices`, which ends with NULL */
    const char *key;   /* a positive number for this key of the input's header */

    double min, max; /* both 0: any positive value. Only max 0: no upper bound */
    const char *const *choices;
    bool unrecorded; /* changes no result, so the header's command leaves it out */

    hs_repeats *repeats; /* a target, like `text` */

    /* A `number` or `key` with a dimension may have a unit, as in 5ps, and is then stored in SI.
     * That sets *physical; or, if that is NULL, makes the job refuse input that is not in SI. */
    hs_option_dimension dimension;
    bool *physical;
} hs_option;

/* Stores a value given for the option. An option with a `key` sets it in `overrides`. */
bool hs_option_set(const hs_option *option, const char *value, hs_header *overrides);

/* Whether that value has a unit. */
bool hs_option_has_unit(const hs_option *option, const char *value);

/* Prints the option's entry in --help. */
void hs_option_describe(const hs_option *option, FILE *out);

#endif
