/* The forms that a stream takes in bytes, behind one interface. Private to the reader and the
 * writer; hs-stream(5) is the specification. */
#ifndef HS_STREAM_FORMS_H
#define HS_STREAM_FORMS_H

#include "io/sink.h"
#include "io/source.h"
#include "stream/builder.h"
#include "stream/header.h"

#define HS_BINARY_MAGIC "\x89HSS\r\n\x1a\n"
#define HS_TEXT_MAGIC "#hs-stream"

/* What every message about a missing end record says. */
#define HS_CUT_SHORT                                                                               \
    "the stream is cut short, with no end record: the stage before failed, or the file is "        \
    "incomplete (hs-cat --salvage keeps its whole records)"

typedef struct {
    hs_sink *sink;
    uint32_t chunks; /* binary: those written */
    char *columns;   /* text: the last declaration of columns */
} hs_encoder;

typedef struct {
    bool (*header)(hs_encoder *encoder, const hs_header *header);
    bool (*record)(hs_encoder *encoder, const hs_record *record);
    void (*end)(hs_encoder *encoder, hs_ending ending);
} hs_encoding;

typedef struct {
    hs_source *source;
    hs_builder builder; /* binary uses only its `fields` */
    hs_ending ending;
    uint32_t chunks; /* binary: those read; plain: records read */
    char *line;      /* text: a line that was read but belongs to what comes next */
    char *names;     /* text: the last line of column names, and the declaration that it followed */
    char *columns;
    char **cells; /* text: the parts of a line */
    size_t cell_capacity;
} hs_decoder;

typedef struct {
    bool (*header)(hs_decoder *decoder, hs_header *header);
    int (*record)(hs_decoder *decoder, hs_record *record); /* 0 at the end record */
} hs_decoding;

extern const hs_encoding hs_binary_encoding, hs_text_encoding;
extern const hs_decoding hs_binary_decoding, hs_text_decoding, hs_plain_decoding;

/* Parts that the forms share. An unknown ending counts as stopped. */
bool hs_check_version(int64_t version);
hs_ending hs_parse_ending(const char *text);
bool hs_parse_entry(char *line, hs_header *header);

#endif
