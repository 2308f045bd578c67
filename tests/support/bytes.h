/* Streams in memory, for tests. */
#ifndef HS_TESTS_BYTES_H
#define HS_TESTS_BYTES_H

#include "stream/writer.h"

typedef struct {
    const char *data;
    size_t size;
} bytes;

typedef enum { AS_TEXT, AS_BINARY, AS_GZIP } stream_form;

void bytes_free(bytes *b);
bool bytes_equal(bytes a, bytes b);

/* An output to memory, and what was written to it, which the caller frees. One at a time. */
hs_output capture_start(stream_form form);
bytes capture_end(void);

/* What hs-cat makes of the input. If that fails, `data` is NULL. */
bytes bytes_convert(bytes input, stream_form form);

#endif
