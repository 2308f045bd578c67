/* Allocation that checks its sizes and reports through base/error.h. Release with free(). */
#ifndef HS_BASE_MEMORY_H
#define HS_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>
#include <stdlib.h>

#define HS_COUNT(array) (sizeof(array) / sizeof *(array))
#define HS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define HS_MAX(a, b) ((a) > (b) ? (a) : (b))

/* `HS_SCOPED(hs_table_free) hs_table t = {0};` calls the function with &t when t leaves scope. */
#define HS_SCOPED(release) __attribute__((cleanup(release)))
/* `HS_AUTO double *x = hs_alloc(...);` frees x when it leaves scope. */
#define HS_AUTO HS_SCOPED(hs_release)

/* Zeroed memory for `count` items, or NULL. A count of zero is valid. */
void *hs_alloc(size_t count, size_t size);

/* The same, on a 64-byte boundary. */
void *hs_alloc_aligned(size_t count, size_t size);

/* Makes the array at *pointer hold at least `count` items, growing geometrically. New items are
 * not zeroed. On failure the array is as it was. */
bool hs_reserve(void *pointer, size_t *capacity, size_t count, size_t size);

/* A new string, or NULL. */
char *hs_format(const char *format, ...) HS_PRINTF(1, 2);

/* Frees the pointer whose address is given, and sets it to NULL. */
void hs_release(void *pointer);

#endif
