/* Buffered input from a file, a pipe or memory, as bytes or lines. Gzip, a byte-order mark and
 * UTF-16 are recognized by content and undone. */
#ifndef HS_IO_SOURCE_H
#define HS_IO_SOURCE_H

#include "base/error.h"

#include <stddef.h>

#define HS_MAX_LINE ((size_t)16 << 20)

typedef struct hs_source hs_source;

/* A path of "-" is standard input. Memory is borrowed until the source is closed. */
hs_source *hs_source_open(const char *path);
hs_source *hs_source_memory(const void *bytes, size_t size);
void hs_source_close(hs_source **source);

/* For messages: the path or "standard input", and the number of the line read last. */
const char *hs_source_name(const hs_source *source);
long hs_source_line_number(const hs_source *source);

/* Sets the error message to "NAME, line N: ...", or with a line of 0 to "NAME: ...". */
void hs_line_error(const char *name, long line, const char *format, ...) HS_PRINTF(3, 4);

/* The same for the line read last; the second is for `return`. */
#define hs_source_error(source, ...)                                                               \
    hs_line_error(hs_source_name(source), hs_source_line_number(source), __VA_ARGS__)
#define hs_source_fail(...) (hs_source_error(__VA_ARGS__), false)

/* Shows the coming bytes without taking them. Returns how many there are, which is less than
 * `wanted` only at the end of the input, or -1. They start on an 8-byte boundary, and last until
 * the next peek or line. The buffer grows only as data arrive. */
ptrdiff_t hs_source_peek(hs_source *source, size_t wanted, const char **bytes);

/* The same on any boundary, which spares a copy of the buffer. */
ptrdiff_t hs_source_glance(hs_source *source, size_t wanted, const char **bytes);

void hs_source_skip(hs_source *source, size_t count);

/* Takes a line: 1, 0 at the end, or -1. It comes without its LF or CRLF, ends in NUL, holds no
 * other NUL, may be written to, and lasts until the next peek or line. `length` may be NULL. */
int hs_source_line(hs_source *source, char **line, size_t *length);

/* Whether the line read last ran into the end of the input with no line end. */
bool hs_source_line_cut(const hs_source *source);

/* For the place where the data may end: if they are packed, looks ahead, so that a cut or a wrong
 * checksum at the end of the gzip data is met now. */
bool hs_source_confirm(hs_source *source);

/* Looks again for gzip and byte-order marks: for the place where another file may have been
 * joined on. Opening does it once. */
bool hs_source_detect(hs_source *source);

#endif
