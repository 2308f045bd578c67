/* The kinds of stream, and the stages that lead from one to another. */
#ifndef HS_STREAM_KINDS_H
#define HS_STREAM_KINDS_H

#include <stdbool.h>

/* Whether `kind` is among `wanted`, a list with spaces. If not, the message says what is missing.
 * A NULL kind is a plain table. */
bool hs_kind_check(const char *kind, const char *wanted);

#endif
