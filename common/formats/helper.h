/* Runs the helper in Python, with the first interpreter that has MDAnalysis: $HS_PYTHON if that is
 * set, or else each python3 on the PATH, and the system's. */
#ifndef HS_FORMATS_HELPER_H
#define HS_FORMATS_HELPER_H

#include "stream/reader.h"

#include <sys/types.h>

typedef struct {
    hs_reader *reader; /* of what it writes, with the header read */
    pid_t child;
    int pipe, errors;
    char path[32];
    const char *paths[1];
    const char *file; /* for messages */
} hs_helper;

/* Gives it a word and the files as arguments. A zeroed helper can be stopped. */
bool hs_helper_start(hs_helper *helper, const char *word, const char *const *files, size_t count);
void hs_helper_stop(hs_helper *helper);

/* The next record: 1; 0 once the helper has ended well; or -1, with its own last words. */
int hs_helper_record(hs_helper *helper, hs_record *record);

#endif
