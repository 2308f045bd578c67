#include "io/sink.h"

#include "base/memory.h"
#include "io/buffer.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

enum { BUFFER = HS_BUFFER_SIZE, PACKED = BUFFER / 4 };

struct hs_sink {
    int fd, error;
    const char *name;
    bool compress;
    z_stream gzip;
    size_t used;
    char buffer[BUFFER];
};

static void write_all(hs_sink *sink, const char *bytes, size_t size)
{
    while (size > 0 && !sink->error) {
        ssize_t done = write(sink->fd, bytes, size);
        if (done >= 0) {
            bytes += done;
            size -= (size_t)done;
        } else if (errno != EINTR) {
            sink->error = errno;
        }
    }
}

static void drain(hs_sink *sink, int flush)
{
    if (sink->compress) {
        char packed[PACKED];
        sink->gzip.next_in = (const Bytef *)sink->buffer;
        sink->gzip.avail_in = (uInt)sink->used;
        do {
            sink->gzip.next_out = (Bytef *)packed;
            sink->gzip.avail_out = sizeof packed;
            deflate(&sink->gzip, flush);
            write_all(sink, packed, sizeof packed - sink->gzip.avail_out);
        } while (sink->gzip.avail_out == 0);
    } else {
        write_all(sink, sink->buffer, sink->used);
    }
    sink->used = 0;
}

hs_sink *hs_sink_open(int fd, const char *name, bool gzip)
{
    hs_sink *sink = hs_alloc(1, sizeof *sink);
    if (!sink)
        return NULL;
    sink->fd = fd;
    sink->name = name;
    sink->compress = gzip;
    if (gzip && deflateInit2(&sink->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8,
                             Z_DEFAULT_STRATEGY) != Z_OK) {
        hs_set_error("out of memory");
        hs_release(&sink);
    }
    return sink;
}

void hs_sink_write(hs_sink *sink, const void *bytes, size_t size)
{
    for (const char *from = bytes; size > 0;) {
        size_t part = HS_MIN(size, BUFFER - sink->used);
        memcpy(sink->buffer + sink->used, from, part);
        sink->used += part;
        from += part;
        size -= part;
        if (sink->used == BUFFER)
            drain(sink, Z_NO_FLUSH);
    }
}

void hs_sink_text(hs_sink *sink, const char *text)
{
    hs_sink_write(sink, text, strlen(text));
}

void hs_sink_printf(hs_sink *sink, const char *format, ...)
{
    char *text;
    va_list args;
    va_start(args, format);
    int length = vasprintf(&text, format, args);
    va_end(args);
    if (length < 0) {
        sink->error = ENOMEM;
        return;
    }
    hs_sink_write(sink, text, (size_t)length);
    free(text);
}

bool hs_sink_ok(const hs_sink *sink)
{
    return !sink->error || hs_fail("cannot write %s: %s; what was written is incomplete",
                                   sink->name, strerror(sink->error));
}

bool hs_sink_flush(hs_sink *sink)
{
    drain(sink, Z_SYNC_FLUSH);
    return hs_sink_ok(sink);
}

bool hs_sink_finish(hs_sink *sink)
{
    drain(sink, Z_FINISH);
    return hs_sink_ok(sink);
}

void hs_sink_close(hs_sink **sink)
{
    if (*sink && (*sink)->compress)
        deflateEnd(&(*sink)->gzip);
    hs_release(sink);
}
