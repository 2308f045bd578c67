#include "settle/files.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

bool hs_file_look(hs_file *file, const char *path, hs_source *source)
{
    struct stat status;
    bool piped = !source && strcmp(path, "-") == 0;
    *file = (hs_file){.path = path,
                      .name = piped ? "standard input" : path,
                      .source = source,
                      .borrowed = source != NULL,
                      .start = NAN};
    file->reopens = !source && !piped && stat(path, &status) == 0 && S_ISREG(status.st_mode);
    bool ok = hs_file_open(file) && hs_format_detect(file->source, &file->format);
    if (ok && file->format == HS_FOREIGN_FILE && !file->reopens)
        ok = hs_fail("%s is a binary file, which MDAnalysis cannot read from a pipe; give its name",
                     file->name);
    file->reopens |= !ok && !source;
    hs_file_close(file);
    return ok;
}

hs_source *hs_file_open(hs_file *file)
{
    return file->source ? file->source : (file->source = hs_source_open(file->path));
}

void hs_file_close(hs_file *file)
{
    if (file->reopens)
        hs_source_close(&file->source);
}

bool hs_files_add(hs_files *files, hs_file *file)
{
    bool ok =
        files->count == 0 || file->format == files->list->format ||
        hs_fail("%s has another format than the file before it; import them apart", file->name);
    if (ok && hs_reserve(&files->list, &files->capacity, files->count + 1, sizeof *file)) {
        files->list[files->count++] = *file;
        return true;
    }
    if (!file->borrowed)
        hs_source_close(&file->source);
    return false;
}

void hs_files_free(hs_files *files)
{
    for (size_t i = 0; i < files->count; i++)
        if (!files->list[i].borrowed)
            hs_source_close(&files->list[i].source);
    free(files->list);
}

static int by_start(const void *a, const void *b, void *offset)
{
    double first, second;
    memcpy(&first, (const char *)a + *(size_t *)offset, sizeof first);
    memcpy(&second, (const char *)b + *(size_t *)offset, sizeof second);
    return (first > second) - (first < second);
}

bool hs_sort_by_start(void *items, size_t count, size_t size, size_t offset)
{
    HS_AUTO char *sorted = hs_alloc(count, size);
    if (!sorted || count < 2)
        return sorted != NULL;
    qsort_r(memcpy(sorted, items, count * size), count, size, by_start, &offset);
    for (size_t i = 1; i < count; i++)
        if (by_start(sorted + (i - 1) * size, sorted + i * size, &offset) >= 0)
            return true;
    memcpy(items, sorted, count * size);
    return true;
}
