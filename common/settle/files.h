/* The files of one kind, which are read in turn. */
#ifndef HS_SETTLE_FILES_H
#define HS_SETTLE_FILES_H

#include "formats/detect.h"

typedef struct {
    const char *path, *name; /* the name is for messages */
    hs_file_format format;
    hs_source *source; /* while it is open. One that cannot be opened again, as a pipe, stays so */
    bool reopens, borrowed;
    double start; /* its first step or time */
} hs_file;

typedef struct {
    hs_file *list;
    size_t count, capacity;
} hs_files;

/* Opens a file, and tells its format. With a source, borrows that instead. */
bool hs_file_look(hs_file *file, const char *path, hs_source *source);

hs_source *hs_file_open(hs_file *file);
void hs_file_close(hs_file *file);

/* Takes over a file that was looked at. It must have the format of those before it. */
bool hs_files_add(hs_files *files, hs_file *file);
void hs_files_free(hs_files *files);

/* Files that all start at different steps are parts of one run, and are put in order, since a shell
 * sorts their names as text. Otherwise some are runs of their own, and the order given stays. Each
 * item has its start as a double at `offset`. Fails only for want of memory. */
bool hs_sort_by_start(void *items, size_t count, size_t size, size_t offset);

#endif
