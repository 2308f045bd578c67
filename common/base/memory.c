#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { ALIGNMENT = 64 };

static void *checked(void *memory, size_t count, size_t size)
{
    if (!memory)
        hs_set_error("out of memory: cannot have %.0f MB more; ask for less, or raise the limit",
                     (double)count * (double)size / 1e6);
    return memory;
}

static bool fits(size_t count, size_t size)
{
    return size == 0 || count <= (PTRDIFF_MAX / 4) / size;
}

void *hs_alloc(size_t count, size_t size)
{
    return checked(fits(count, size) ? calloc(HS_MAX(count * size, 1), 1) : NULL, count, size);
}

void *hs_alloc_aligned(size_t count, size_t size)
{
    size_t bytes = (count * size / ALIGNMENT + 1) * ALIGNMENT;
    void *memory = fits(count, size) ? aligned_alloc(ALIGNMENT, bytes) : NULL;
    if (memory)
        memset(memory, 0, bytes);
    return checked(memory, count, size);
}

bool hs_reserve(void *pointer, size_t *capacity, size_t count, size_t size)
{
    if (count <= *capacity)
        return true;
    size_t wanted = HS_MAX(count, *capacity + *capacity / 2);
    void *memory;
    memcpy(&memory, pointer, sizeof memory);
    memory = fits(wanted, size) ? realloc(memory, HS_MAX(wanted * size, 1)) : NULL;
    if (!checked(memory, wanted, size))
        return false;
    memcpy(pointer, &memory, sizeof memory);
    *capacity = wanted;
    return true;
}

char *hs_format(const char *format, ...)
{
    char *text;
    va_list args;
    va_start(args, format);
    int length = vasprintf(&text, format, args);
    va_end(args);
    return checked(length < 0 ? NULL : text, strlen(format), 1);
}

void hs_release(void *pointer)
{
    void *memory;
    memcpy(&memory, pointer, sizeof memory);
    free(memory);
    memory = NULL;
    memcpy(pointer, &memory, sizeof memory);
}
