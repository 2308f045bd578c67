/* The data model of the stream. A record is a name and named arrays. The arrays marked as columns
 * have one length, and are the rows of the text form. A record borrows all that it points to. */
#ifndef HS_STREAM_RECORD_H
#define HS_STREAM_RECORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { HS_FORMAT_VERSION = 1, HS_WORD_SIZE = 64, HS_MAX_FIELDS = 4096 };
enum { HS_MAX_ASIDE = 1 << 20 }; /* records of a result, between frames, or beside saved runs */
#define HS_MAX_RECORD ((size_t)1 << 32) /* bytes */

/* A short text with no control character, not blank, not starting with '#', padded with NUL. Names
 * of records and fields follow the same rule. */
typedef struct {
    char text[HS_WORD_SIZE];
} hs_word;

typedef enum { HS_F64 = 1, HS_F32, HS_I64, HS_WORD } hs_type;

typedef struct {
    const char *name;
    hs_type type;
    bool column;
    size_t count;
    const void *data;
} hs_field;

typedef struct {
    const char *name;
    const hs_field *fields;
    size_t count;
} hs_record;

/* What the end record says. */
typedef enum { HS_COMPLETE, HS_STOPPED, HS_SALVAGED, HS_ENDINGS } hs_ending;

size_t hs_type_size(hs_type type);
const char *hs_type_name(hs_type type);
const char *hs_ending_name(hs_ending ending);

/* Fails if the text cannot be a word. */
bool hs_word_set(hs_word *word, const char *text);

/* The field of that name, or NULL. */
const hs_field *hs_record_find(const hs_record *record, const char *name);

/* The data of a field that must be there with this type and count, or NULL with a message. */
const void *hs_record_need(const hs_record *record, const char *name, hs_type type, size_t count);

/* An item of a field of any numeric type. NaN for a word. */
double hs_field_number(const hs_field *field, size_t index);

/* Whether a field of f64 or f32, with at least one item, is free of nan and inf. */
bool hs_field_is_finite(const hs_field *field);

/* The length of the columns, or 0. */
size_t hs_record_rows(const hs_record *record);

/* Whether the record keeps the rules above. */
bool hs_record_check(const hs_record *record);

#endif
