/* Numbers to and from text, whatever the locale. */
#ifndef HS_IO_NUMBER_H
#define HS_IO_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

enum { HS_NUMBER_SIZE = 32 };

/* Whether the whole text is a decimal number, `nan` or `inf`. These set no error message. */
bool hs_parse_number(const char *text, double *value);
bool hs_parse_integer(const char *text, int64_t *value);

/* Text that reads back as the same number, with no needless digits. They return `text`. */
char *hs_print_double(char text[HS_NUMBER_SIZE], double value);
char *hs_print_float(char text[HS_NUMBER_SIZE], float value);

/* The value rounded to `digits` significant decimal digits. */
double hs_round_digits(double value, int digits);

/* A positive value rounded down to 1, 2 or 5 times a power of ten: a step that lands on 1. */
double hs_round_down(double value);

#endif
