#include "edmd/pages.h"

#include "base/memory.h"

#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

void *hs_alloc_pages(size_t count, size_t size)
{
#ifdef MADV_HUGEPAGE
    size_t bytes = (count * size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *memory = count * size >= HUGE_PAGE / 4 ? aligned_alloc(HUGE_PAGE, bytes) : NULL;
    if (memory) {
        (void)madvise(memory, bytes, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return hs_alloc_aligned(count, size);
}
