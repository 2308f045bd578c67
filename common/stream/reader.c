#include "stream/reader.h"

#include "base/memory.h"
#include "stream/doubt.h"
#include "stream/forms.h"
#include "stream/kinds.h"

#include <string.h>

enum { MOST_BLANKS = 4096, OPENING = 2 * sizeof HS_TEXT_MAGIC };

struct hs_reader {
    const char *const *paths;
    size_t paths_left;
    const hs_header *overrides;
    const char *physical;    /* an option that was given with a unit */
    const hs_decoding *form; /* NULL before the first stream of a file */
    hs_decoder decoder;
    hs_header header;
    bool in_stream, again;
};

hs_reader *hs_reader_open(const char *const *paths, size_t count, const hs_header *overrides)
{
    static const char *const standard_input[] = {"-"};
    hs_reader *reader = hs_alloc(1, sizeof *reader);
    if (reader) {
        reader->paths = count > 0 ? paths : standard_input;
        reader->paths_left = HS_MAX(count, 1);
        reader->overrides = overrides;
    }
    return reader;
}

hs_reader *hs_reader_memory(const void *bytes, size_t size)
{
    hs_reader *reader = hs_alloc(1, sizeof *reader);
    if (reader && !(reader->decoder.source = hs_source_memory(bytes, size)))
        hs_release(&reader);
    return reader;
}

static void forget_stream(hs_reader *reader)
{
    hs_decoder *decoder = &reader->decoder;
    hs_header_free(&reader->header);
    hs_builder_free(&decoder->builder);
    free(decoder->names);
    free(decoder->columns);
    free(decoder->cells);
    *decoder = (hs_decoder){.source = decoder->source};
}

void hs_reader_close(hs_reader **reader)
{
    if (*reader) {
        forget_stream(*reader);
        hs_source_close(&(*reader)->decoder.source);
    }
    hs_release(reader);
}

/* Passes blank lines, and shows the first bytes after them: how many, or -1. */
static ptrdiff_t look_ahead(hs_source *source, const char **bytes)
{
    ptrdiff_t have;
    for (int blanks = 0; (have = hs_source_peek(source, OPENING, bytes)) > 0; blanks++) {
        char *line;
        if (blanks == MOST_BLANKS || (**bytes != '\n' && !(have > 1 && !memcmp(*bytes, "\r\n", 2))))
            break;
        if (hs_source_line(source, &line, NULL) < 0)
            return -1;
    }
    return have;
}

/* Bytes that end inside a magic number, or go on from there with another, are a cut stream and
 * not a table. */
static bool begins_like(const char *bytes, size_t have, const char *magic)
{
    size_t size = strlen(magic), same = 0;
    while (same < HS_MIN(have, size) && bytes[same] == magic[same])
        same++;
    return same == HS_MIN(have, size) ||
           (same > 0 && same + size <= have && memcmp(bytes + same, magic, size) == 0);
}

void hs_reader_need_si(hs_reader *reader, const char *option)
{
    reader->physical = option;
}

static bool check_units(const hs_reader *reader)
{
    return !reader->physical || hs_header_is(&reader->header, "units", "si") ||
           hs_fail("--%s has a unit, but %s %s; give a bare number%s", reader->physical,
                   hs_reader_name(reader),
                   hs_reader_plain(reader) ? "does not say that it is in SI"
                                           : "is in reduced units",
                   hs_reader_plain(reader) ? ", or --set units=si" : "");
}

static bool begin_stream(hs_reader *reader, const char *bytes, size_t have)
{
    bool first = !reader->form;
    reader->form = begins_like(bytes, have, HS_BINARY_MAGIC) ? &hs_binary_decoding
                   : begins_like(bytes, have, HS_TEXT_MAGIC) ? &hs_text_decoding
                                                             : &hs_plain_decoding;
    if (hs_reader_plain(reader) && !first)
        return hs_fail("%s: what follows the end record is not a stream; give a plain table as a "
                       "file of its own",
                       hs_reader_name(reader));
    forget_stream(reader);
    reader->in_stream = true;
    return reader->form->header(&reader->decoder, &reader->header) &&
           (!reader->overrides || hs_header_override(&reader->header, reader->overrides)) &&
           check_units(reader);
}

static bool open_next_file(hs_reader *reader)
{
    hs_source *source = hs_source_open(*reader->paths++);
    reader->paths_left--;
    if (!source)
        return false;
    hs_source_close(&reader->decoder.source);
    reader->decoder.source = source;
    reader->form = NULL;
    return true;
}

int hs_reader_next(hs_reader *reader)
{
    if (reader->again) {
        reader->again = false;
        return 1;
    }
    for (hs_record skipped; reader->in_stream;)
        if (hs_reader_record(reader, &skipped) < 0)
            return -1;
    if (reader->decoder.source ? !hs_source_detect(reader->decoder.source)
                               : !open_next_file(reader))
        return -1;
    for (;;) {
        const char *bytes;
        ptrdiff_t have = look_ahead(reader->decoder.source, &bytes);
        if (have != 0)
            return have > 0 && begin_stream(reader, bytes, (size_t)have) ? 1 : -1;
        if (!reader->form) {
            hs_set_error("%s is empty: did the stage before this one fail?",
                         hs_reader_name(reader));
            return -1;
        }
        if (reader->paths_left == 0)
            return 0;
        if (!open_next_file(reader))
            return -1;
    }
}

void hs_reader_again(hs_reader *reader)
{
    reader->again = true;
}

int hs_reader_record(hs_reader *reader, hs_record *record)
{
    if (!reader->in_stream)
        return 0;
    int got = reader->form->record(&reader->decoder, record);
    if (got == 0 && !hs_source_confirm(reader->decoder.source))
        got = -1;
    reader->in_stream = got != 0;
    return got;
}

const hs_header *hs_reader_header(const hs_reader *reader)
{
    return &reader->header;
}

const char *hs_reader_name(const hs_reader *reader)
{
    return reader->decoder.source ? hs_source_name(reader->decoder.source) : "the input";
}

bool hs_reader_plain(const hs_reader *reader)
{
    return reader->form == &hs_plain_decoding;
}

hs_ending hs_reader_ending(const hs_reader *reader)
{
    return reader->decoder.ending;
}

bool hs_reader_expect(const hs_reader *reader, const char *kinds)
{
    return hs_kind_check(hs_header_get(&reader->header, "kind"), kinds) ||
           hs_fail("%s: %s", hs_reader_name(reader), hs_error());
}

bool hs_reader_last(hs_reader *reader)
{
    int got = hs_reader_next(reader);
    if (got <= 0)
        return got == 0;
    bool trajectory = hs_header_is(&reader->header, "kind", "trajectory");
    return hs_fail("%s: a second stream follows%s, and this stage takes one; run it on each%s",
                   hs_reader_name(reader), trajectory ? ", of another state or dt" : "",
                   trajectory ? "" : ", or pool them first with hs-merge");
}
