/* Buffered output to a file descriptor, with optional gzip. A failed write is remembered, and
 * reported by the next hs_sink_ok(), hs_sink_flush() or hs_sink_finish(). */
#ifndef HS_IO_SINK_H
#define HS_IO_SINK_H

#include "base/error.h"

#include <stddef.h>

typedef struct hs_sink hs_sink;

/* The descriptor stays the caller's. `name` is for messages, and is borrowed. */
hs_sink *hs_sink_open(int fd, const char *name, bool gzip);

void hs_sink_write(hs_sink *sink, const void *bytes, size_t size);
void hs_sink_text(hs_sink *sink, const char *text);
void hs_sink_printf(hs_sink *sink, const char *format, ...) HS_PRINTF(2, 3);

bool hs_sink_ok(const hs_sink *sink);
bool hs_sink_flush(hs_sink *sink);

/* Flushes, and ends the gzip member. */
bool hs_sink_finish(hs_sink *sink);

/* Frees the sink, and drops what was not flushed. */
void hs_sink_close(hs_sink **sink);

#endif
