/* The binary form: chunks with checksums, laid out so that arrays are used where they lie. */
#include "base/memory.h"
#include "io/checksum.h"
#include "stream/forms.h"

#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the binary stream is little-endian, and this code does not swap bytes"
#endif

typedef struct {
    char tag[4];
    uint32_t number;
    uint64_t size;
    uint32_t payload_crc, head_crc;
} chunk_head;

typedef struct {
    uint8_t type, column;
    uint16_t item_size;
    uint32_t reserved;
    uint64_t count;
} field_head;

enum { PREAMBLE = 16, GATHERED = 1 << 14 };

static size_t padded(size_t size)
{
    return (size + 7) & ~(size_t)7;
}

/* Parts are gathered, because a checksum is slow to start. A payload too large for that is laid out
 * twice: with no sink, for its size and checksum, and then for real. */
typedef struct {
    hs_sink *sink;
    chunk_head head;
    size_t gathered;
    char *small; /* room for GATHERED bytes */
} payload;

static void pass_on(payload *p, const void *bytes, size_t size)
{
    if (p->sink) {
        hs_sink_write(p->sink, bytes, size);
    } else {
        p->head.payload_crc = hs_checksum(p->head.payload_crc, bytes, size);
        p->head.size += size;
    }
}

static void pass_gathered(payload *p)
{
    pass_on(p, p->small, p->gathered);
    p->gathered = 0;
}

/* Puts the bytes, and zeros up to a multiple of 8. */
static void put(payload *p, const void *bytes, size_t size)
{
    size_t direct = 0;
    if (p->gathered + padded(size) > GATHERED) {
        direct = size & ~(size_t)7;
        pass_gathered(p);
        pass_on(p, bytes, direct);
        size -= direct;
    }
    if (size == 0)
        return;
    memset(p->small + p->gathered + padded(size) - 8, 0, 8);
    memcpy(p->small + p->gathered, (const char *)bytes + direct, size);
    p->gathered += padded(size);
}

static void lay_text(payload *p, const void *text)
{
    put(p, text, strlen(text) + 1);
}

static void lay_record(payload *p, const void *content)
{
    const hs_record *record = content;
    lay_text(p, record->name);
    for (int columns = 0; columns < 2; columns++) {
        for (size_t i = 0; i < record->count; i++) {
            const hs_field *f = &record->fields[i];
            if (f->column != columns)
                continue;
            field_head head = {(uint8_t)f->type, f->column, (uint16_t)hs_type_size(f->type), 0,
                               f->count};
            lay_text(p, f->name);
            put(p, &head, sizeof head);
            put(p, f->data, f->count * head.item_size);
        }
    }
}

static bool write_chunk(hs_encoder *encoder, const char *tag, void (*lay)(payload *, const void *),
                        const void *content)
{
    char small[GATHERED];
    payload p = {.head.number = encoder->chunks++, .small = small};
    memcpy(p.head.tag, tag, sizeof p.head.tag);
    lay(&p, content);
    size_t last_part = p.gathered;
    pass_gathered(&p);
    if (p.head.size > HS_MAX_RECORD)
        return hs_fail("a record is over the limit of 4 GiB");
    p.head.head_crc = hs_checksum(0, &p.head, offsetof(chunk_head, head_crc));
    p.sink = encoder->sink;
    hs_sink_write(p.sink, &p.head, sizeof p.head);
    if (last_part == p.head.size)
        p.gathered = last_part;
    else
        lay(&p, content);
    pass_gathered(&p);
    return true;
}

static bool write_header(hs_encoder *encoder, const hs_header *header)
{
    HS_AUTO char *text = hs_alloc(header->bytes + 1, 1);
    if (!text)
        return false;
    char *end = text;
    for (size_t i = 0; i < header->count; i++) {
        end = stpcpy(end, header->entries[i].key);
        *end++ = '\t';
        end = stpcpy(end, header->entries[i].value);
        *end++ = '\n';
    }
    uint64_t version = HS_FORMAT_VERSION;
    hs_sink_text(encoder->sink, HS_BINARY_MAGIC);
    hs_sink_write(encoder->sink, &version, sizeof version);
    return write_chunk(encoder, "HEAD", lay_text, text);
}

static bool write_record(hs_encoder *encoder, const hs_record *record)
{
    return write_chunk(encoder, "DATA", lay_record, record);
}

static void write_end(hs_encoder *encoder, hs_ending ending)
{
    write_chunk(encoder, "DONE", lay_text, hs_ending_name(ending));
}

const hs_encoding hs_binary_encoding = {write_header, write_record, write_end};

/* What is left of a payload. */
typedef struct {
    const char *bytes;
    size_t size;
} cursor;

static bool fail(const hs_decoder *decoder, const char *why)
{
    return hs_fail("%s, chunk %u: %s", hs_source_name(decoder->source), decoder->chunks, why);
}

static bool peek(hs_decoder *decoder, size_t size, const char **bytes)
{
    ptrdiff_t have = hs_source_peek(decoder->source, size, bytes);
    return have >= 0 && ((size_t)have >= size || fail(decoder, HS_CUT_SHORT));
}

static bool read_chunk(hs_decoder *decoder, chunk_head *head, cursor *content)
{
    static const char damaged[] = "the checksum is wrong: the stream is damaged, or was cut and "
                                  "then joined (hs-cat --salvage keeps the records before this)";
    const char *bytes;
    if (!peek(decoder, sizeof *head, &bytes))
        return false;
    memcpy(head, bytes, sizeof *head);
    if (head->head_crc != hs_checksum(0, head, offsetof(chunk_head, head_crc)))
        return fail(decoder, damaged);
    if (head->number != decoder->chunks)
        return fail(decoder, "a chunk is missing or out of order");
    size_t limit = head->number == 0 ? HS_MAX_HEADER + 8 : HS_MAX_RECORD;
    if (head->size > limit || head->size % 8 != 0)
        return fail(decoder, "its size is over the limit, or no multiple of 8");
    if (!peek(decoder, sizeof *head + head->size, &bytes))
        return false;
    *content = (cursor){bytes + sizeof *head, head->size};
    if (head->payload_crc != hs_checksum(0, content->bytes, content->size))
        return fail(decoder, damaged);
    hs_source_skip(decoder->source, sizeof *head + head->size);
    decoder->chunks++;
    return true;
}

static const char *take(cursor *c, size_t size)
{
    if (size > c->size) {
        hs_set_error("a field runs past the end of its chunk");
        return NULL;
    }
    const char *start = c->bytes;
    c->bytes += padded(size);
    c->size -= padded(size);
    return start;
}

static const char *take_text(cursor *c)
{
    return take(c, strnlen(c->bytes, c->size) + 1);
}

static bool parse_header(cursor *content, hs_header *header)
{
    const char *text = take_text(content);
    HS_AUTO char *copy = text ? hs_format("%s", text) : NULL;
    if (!copy)
        return false;
    char *rest = NULL;
    for (char *line = strtok_r(copy, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        if (!hs_parse_entry(line, header))
            return false;
    return true;
}

static bool read_header(hs_decoder *decoder, hs_header *header)
{
    const char *bytes;
    int64_t version;
    if (!peek(decoder, PREAMBLE, &bytes))
        return false;
    memcpy(&version, bytes + 8, sizeof version);
    if (!hs_check_version(version))
        return hs_fail("%s: %s", hs_source_name(decoder->source), hs_error());
    hs_source_skip(decoder->source, PREAMBLE);
    chunk_head head;
    cursor content;
    if (!read_chunk(decoder, &head, &content))
        return false;
    if (memcmp(head.tag, "HEAD", 4) != 0)
        return fail(decoder, "the stream does not start with a header");
    return parse_header(&content, header) || fail(decoder, hs_error());
}

static bool parse_record(hs_builder *room, cursor *content, hs_record *record)
{
    *record = (hs_record){.name = take_text(content)};
    if (!record->name)
        return false;
    while (content->size > 0 && record->count <= HS_MAX_FIELDS) {
        field_head head;
        const char *name = take_text(content);
        const char *bytes = name ? take(content, sizeof head) : NULL;
        if (!bytes)
            return false;
        memcpy(&head, bytes, sizeof head);
        const char *data = take(content, HS_MIN(head.count, HS_MAX_RECORD + 1) * head.item_size);
        if (!data)
            return false;
        if (head.type < HS_F64 || head.type > HS_WORD)
            continue;
        if (head.item_size != hs_type_size((hs_type)head.type))
            return hs_fail("the item size of '%.40s' does not fit its type", name);
        if (!hs_reserve(&room->fields, &room->field_capacity, record->count + 1, sizeof(hs_field)))
            return false;
        room->fields[record->count++] =
            (hs_field){name, (hs_type)head.type, head.column != 0, head.count, data};
    }
    record->fields = room->fields;
    return hs_record_check(record);
}

static int read_record(hs_decoder *decoder, hs_record *record)
{
    chunk_head head;
    cursor content;
    while (read_chunk(decoder, &head, &content)) {
        bool data = memcmp(head.tag, "DATA", 4) == 0;
        if (!data && memcmp(head.tag, "DONE", 4) != 0)
            continue;
        if (data && parse_record(&decoder->builder, &content, record))
            return 1;
        const char *ending = data ? NULL : take_text(&content);
        if (ending) {
            decoder->ending = hs_parse_ending(ending);
            return 0;
        }
        decoder->chunks--;
        fail(decoder, hs_error());
        break;
    }
    return -1;
}

const hs_decoding hs_binary_decoding = {read_header, read_record};
