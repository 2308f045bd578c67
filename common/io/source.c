#include "io/source.h"

#include "base/memory.h"
#include "io/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

enum { CHUNK = HS_BUFFER_SIZE, PIPE_SIZE = 1 << 20, MAX_LAYERS = 16, SAMPLE = 4096 };

/* Bytes pass up a stack of layers: the file at the bottom, decoders above it. */
typedef struct layer {
    ptrdiff_t (*produce)(struct layer *layer, char *into, size_t room);
    struct layer *below;
    char *buffer;
    size_t start, end, capacity;
    bool ended;

    int fd;
    const char *memory;
    size_t memory_left;
    z_stream gzip;
    bool in_member;
    iconv_t converter;
} layer;

struct hs_source {
    layer *top;
    int layers, owned_fd;
    char *name;
    long line;
    bool cut;
    char line_end;
};

static size_t held(const layer *l)
{
    return l->end - l->start;
}

static void move_to_front(layer *l)
{
    memmove(l->buffer, l->buffer + l->start, held(l));
    l->end -= l->start;
    l->start = 0;
}

/* Reads until `wanted` bytes are held or the input ends. One byte stays free, for a NUL. */
static bool fill(layer *l, size_t wanted)
{
    while (held(l) < wanted && !l->ended) {
        if (l->start > 0)
            move_to_front(l);
        if (!hs_reserve(&l->buffer, &l->capacity, l->end + CHUNK + 1, 1))
            return false;
        ptrdiff_t got = l->produce(l, l->buffer + l->end, CHUNK);
        if (got < 0)
            return false;
        l->end += (size_t)got;
        l->ended = got == 0;
    }
    return true;
}

static bool starts_with(const layer *l, const char *bytes)
{
    size_t size = strlen(bytes);
    return held(l) >= size && memcmp(l->buffer + l->start, bytes, size) == 0;
}

static ptrdiff_t from_file(layer *l, char *into, size_t room)
{
    ssize_t got;
    do
        got = read(l->fd, into, room);
    while (got < 0 && errno == EINTR);
    if (got < 0)
        hs_set_error("cannot read: %s", strerror(errno));
    return got;
}

static ptrdiff_t from_memory(layer *l, char *into, size_t room)
{
    size_t size = HS_MIN(room, l->memory_left);
    if (size > 0) {
        memcpy(into, l->memory, size);
        l->memory += size;
    }
    l->memory_left -= size;
    return (ptrdiff_t)size;
}

static ptrdiff_t from_below(layer *l, char *into, size_t room)
{
    if (!fill(l->below, 1))
        return -1;
    size_t size = HS_MIN(room, held(l->below));
    memcpy(into, l->below->buffer + l->below->start, size);
    l->below->start += size;
    return (ptrdiff_t)size;
}

/* Members follow one another; what follows the last one is passed on as it is, but for the zero
 * bytes with which a tape or a block device pads a file. */
static ptrdiff_t from_gzip(layer *l, char *into, size_t room)
{
    layer *below = l->below;
    z_stream *z = &l->gzip;
    z->next_out = (Bytef *)into;
    z->avail_out = (uInt)room;
    while (z->avail_out == room) {
        if (!fill(below, l->in_member ? 1 : 2))
            return -1;
        if (!l->in_member && held(below) > 0 && !below->buffer[below->start]) {
            below->start++;
            continue;
        }
        if (!l->in_member && !starts_with(below, "\x1f\x8b")) {
            l->produce = from_below;
            return from_below(l, into, room);
        }
        uInt offered = (uInt)HS_MIN(held(below), CHUNK);
        z->next_in = (const Bytef *)below->buffer + below->start;
        z->avail_in = offered;
        int status = inflate(z, Z_NO_FLUSH);
        below->start += offered - z->avail_in;
        l->in_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END) {
            inflateReset(z);
        } else if (status != Z_OK) {
            hs_set_error("the gzip data are %s; make the file again",
                         status == Z_BUF_ERROR ? "cut short" : "damaged");
            return -1;
        }
    }
    return (ptrdiff_t)(room - z->avail_out);
}

static ptrdiff_t from_utf16(layer *l, char *into, size_t room)
{
    layer *below = l->below;
    if (!fill(below, 4))
        return -1;
    char *from = below->buffer + below->start;
    size_t left = held(below), spare = room;
    size_t status = iconv(l->converter, &from, &left, &into, &spare);
    below->start = below->end - left;
    if (status == (size_t)-1 && spare == room) {
        hs_set_error("the UTF-16 text is damaged or cut short; save it again, as UTF-8");
        return -1;
    }
    return (ptrdiff_t)(room - spare);
}

static layer *push(hs_source *source, ptrdiff_t (*produce)(layer *, char *, size_t))
{
    if (source->layers == MAX_LAYERS) {
        hs_set_error("more than %d layers of gzip; unpack it first", MAX_LAYERS);
        return NULL;
    }
    layer *l = hs_alloc(1, sizeof *l);
    if (l) {
        l->produce = produce;
        l->below = source->top;
        source->top = l;
        source->layers++;
    }
    return l;
}

static bool push_gzip(hs_source *source)
{
    layer *l = push(source, from_gzip);
    return l && (inflateInit2(&l->gzip, MAX_WBITS + 16) == Z_OK || hs_fail("out of memory"));
}

static bool push_utf16(hs_source *source, const char *encoding)
{
    layer *l = push(source, from_utf16);
    if (!l)
        return false;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return hs_fail("this system cannot convert %s; save the file as UTF-8", encoding);
    l->converter = converter;
    return true;
}

/* By its byte-order mark, or by the zero bytes of two ASCII characters. */
static const char *utf16_encoding(const layer *l)
{
    if (held(l) < 4)
        return NULL;
    const char *c = l->buffer + l->start;
    if (starts_with(l, "\xff\xfe") || (c[0] && !c[1] && c[2] && !c[3]))
        return "UTF-16LE";
    if (starts_with(l, "\xfe\xff") || (!c[0] && c[1] && !c[2] && c[3]))
        return "UTF-16BE";
    return NULL;
}

static bool detect(hs_source *source)
{
    for (;;) {
        layer *l = source->top;
        if (!fill(l, SAMPLE))
            return false;
        const char *encoding = l->converter ? NULL : utf16_encoding(l);
        bool gzip = starts_with(l, "\x1f\x8b");
        if (!gzip && !encoding)
            break;
        if (!(gzip ? push_gzip(source) : push_utf16(source, encoding)))
            return false;
    }
    layer *l = source->top;
    if (starts_with(l, "\xef\xbb\xbf"))
        l->start += 3;
    const char *sample = l->buffer + l->start;
    size_t size = HS_MIN(held(l), SAMPLE);
    bool cr_only = !memchr(sample, '\n', size) && size > 1 && memchr(sample, '\r', size - 1);
    source->line_end = cr_only ? '\r' : '\n';
    return true;
}

static bool named(const hs_source *source, bool ok)
{
    return ok || hs_fail("%s: %s", source->name, hs_error());
}

bool hs_source_detect(hs_source *source)
{
    return named(source, detect(source));
}

bool hs_source_confirm(hs_source *source)
{
    return !source->top->in_member || named(source, fill(source->top, 1));
}

static hs_source *new_source(const char *name, ptrdiff_t (*produce)(layer *, char *, size_t))
{
    hs_source *source = hs_alloc(1, sizeof *source);
    if (!source)
        return NULL;
    source->owned_fd = -1;
    source->name = hs_format("%s", name);
    if (!source->name || !push(source, produce))
        hs_source_close(&source);
    return source;
}

hs_source *hs_source_open(const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    hs_source *source = new_source(standard ? "standard input" : path, from_file);
    if (!source)
        return NULL;
    int fd = standard ? STDIN_FILENO : (source->owned_fd = open(path, O_RDONLY | O_CLOEXEC));
    source->top->fd = fd;
    if (fd < 0)
        hs_set_error("cannot open %s: %s", path, strerror(errno));
#ifdef F_SETPIPE_SZ
    else /* Fewer wake-ups. It fails, harmlessly, on all but a pipe. */
        fcntl(fd, F_SETPIPE_SZ, PIPE_SIZE);
#endif
    if (fd < 0 || !hs_source_detect(source))
        hs_source_close(&source);
    return source;
}

hs_source *hs_source_memory(const void *bytes, size_t size)
{
    hs_source *source = new_source("memory", from_memory);
    if (!source)
        return NULL;
    source->top->memory = bytes;
    source->top->memory_left = size;
    if (!hs_source_detect(source))
        hs_source_close(&source);
    return source;
}

void hs_source_close(hs_source **source)
{
    if (!*source)
        return;
    for (layer *l = (*source)->top, *below; l; l = below) {
        below = l->below;
        if (l->gzip.state)
            inflateEnd(&l->gzip);
        if (l->converter)
            iconv_close(l->converter);
        free(l->buffer);
        free(l);
    }
    if ((*source)->owned_fd >= 0)
        close((*source)->owned_fd);
    free((*source)->name);
    hs_release(source);
}

const char *hs_source_name(const hs_source *source)
{
    return source->name;
}

long hs_source_line_number(const hs_source *source)
{
    return source->line;
}

void hs_line_error(const char *name, long line, const char *format, ...)
{
    char text[900];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    if (line > 0)
        hs_set_error("%s, line %ld: %s", name, line, text);
    else
        hs_set_error("%s: %s", name, text);
}

ptrdiff_t hs_source_glance(hs_source *source, size_t wanted, const char **bytes)
{
    layer *l = source->top;
    if (!named(source, fill(l, wanted)))
        return -1;
    *bytes = l->buffer + l->start;
    return (ptrdiff_t)held(l);
}

ptrdiff_t hs_source_peek(hs_source *source, size_t wanted, const char **bytes)
{
    ptrdiff_t have = hs_source_glance(source, wanted, bytes);
    if (have >= 0 && source->top->start % 8 != 0) {
        move_to_front(source->top);
        *bytes = source->top->buffer;
    }
    return have;
}

void hs_source_skip(hs_source *source, size_t count)
{
    source->top->start += HS_MIN(count, held(source->top));
}

int hs_source_line(hs_source *source, char **line, size_t *length)
{
    layer *l = source->top;
    size_t searched = 0;
    const char *found;
    while (
        !(found = memchr(l->buffer + l->start + searched, source->line_end, held(l) - searched)) &&
        !l->ended && searched <= HS_MAX_LINE) {
        searched = held(l);
        if (!named(source, fill(l, searched + 1)))
            return -1;
    }
    if (held(l) == 0)
        return 0;
    char *text = l->buffer + l->start;
    size_t size = found ? (size_t)(found - text) : held(l);
    source->line++;
    if (memchr(text, 0, size)) {
        hs_source_error(source, "a zero byte: this is not text, or it is damaged");
        return -1;
    }
    if (size > HS_MAX_LINE) {
        hs_source_error(source, "the line is longer than the limit of %zu MiB", HS_MAX_LINE >> 20);
        return -1;
    }
    source->cut = !found;
    l->start += size + (found != NULL);
    size -= size > 0 && text[size - 1] == '\r';
    text[size] = 0;
    *line = text;
    if (length)
        *length = size;
    return 1;
}

bool hs_source_line_cut(const hs_source *source)
{
    return source->cut;
}
