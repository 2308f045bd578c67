/* Memory for the engine's large arrays, which it reads at random. */
#ifndef HS_EDMD_PAGES_H
#define HS_EDMD_PAGES_H

#include <stddef.h>

/* As hs_alloc_aligned(), but on huge pages where the system has them, and not zeroed: what is
 * never used takes no room. Release with free(). */
void *hs_alloc_pages(size_t count, size_t size);

#endif
