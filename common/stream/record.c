#include "stream/record.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

size_t hs_type_size(hs_type type)
{
    return type == HS_WORD ? sizeof(hs_word) : type == HS_F32 ? 4 : 8;
}

const char *hs_type_name(hs_type type)
{
    static const char *const names[] = {
        [HS_F64] = "f64", [HS_F32] = "f32", [HS_I64] = "i64", [HS_WORD] = "word"};
    return names[type];
}

const char *hs_ending_name(hs_ending ending)
{
    static const char *const names[HS_ENDINGS] = {"complete", "stopped", "salvaged"};
    return names[ending];
}

static bool check_word(const char *text)
{
    size_t length = strnlen(text, HS_WORD_SIZE);
    bool fit = length > 0 && length < HS_WORD_SIZE && text[0] != '#' && text[strspn(text, " ")];
    for (size_t i = 0; fit && i < length; i++)
        fit = (unsigned char)text[i] >= ' ';
    return fit || hs_fail("'%.*s' cannot be a name or a word: it must have 1 to %d bytes, not all "
                          "spaces, no control character, and no '#' first",
                          (int)length, text, HS_WORD_SIZE - 1);
}

bool hs_word_set(hs_word *word, const char *text)
{
    if (!check_word(text))
        return false;
    hs_word padded = {{0}};
    memcpy(padded.text, text, strlen(text));
    *word = padded;
    return true;
}

/* Names are too short to pay for a call to strcmp(), and a frame compares them by the hundred. */
static inline bool same_name(const char *a, const char *b)
{
    for (; *a == *b; a++, b++)
        if (!*a)
            return true;
    return false;
}

const hs_field *hs_record_find(const hs_record *record, const char *name)
{
    for (size_t i = 0; i < record->count; i++)
        if (same_name(record->fields[i].name, name))
            return &record->fields[i];
    return NULL;
}

const void *hs_record_need(const hs_record *record, const char *name, hs_type type, size_t count)
{
    const hs_field *field = hs_record_find(record, name);
    if (!field)
        hs_set_error("a record '%s' lacks its field '%s'", record->name, name);
    else if (field->type != type || field->count != count)
        hs_set_error("field '%s' of a record '%s' holds %zu of %s, where %zu of %s belong", name,
                     record->name, field->count, hs_type_name(field->type), count,
                     hs_type_name(type));
    else
        return count > 0 ? field->data : "";
    return NULL;
}

double hs_field_number(const hs_field *field, size_t index)
{
    switch (field->type) {
    case HS_F64:
        return ((const double *)field->data)[index];
    case HS_F32:
        return ((const float *)field->data)[index];
    case HS_I64:
        return (double)((const int64_t *)field->data)[index];
    default:
        return NAN;
    }
}

/* Adding one to an exponent of all ones carries into the sign bit. Two floats fit a word. */
bool hs_field_is_finite(const hs_field *field)
{
    typedef uint64_t words __attribute__((vector_size(16)));
    bool single = field->type == HS_F32;
    uint64_t exponents = single ? 0x7f8000007f800000 : 0x7ff0000000000000;
    uint64_t ones = single ? 0x0080000000800000 : 0x0010000000000000;
    uint64_t signs = single ? 0x8000000080000000 : 0x8000000000000000;
    size_t size = field->count * hs_type_size(field->type), whole = size / sizeof(words);
    const char *bytes = field->data;
    words part = {0};
    memcpy(&part, bytes + whole * sizeof part, size % sizeof part);
    words carried = (part & exponents) + ones;
#pragma GCC unroll 8
    for (size_t k = 0; k < whole; k++) {
        words next;
        memcpy(&next, bytes + k * sizeof next, sizeof next);
        carried |= (next & exponents) + ones;
    }
    return !((carried[0] | carried[1]) & signs);
}

size_t hs_record_rows(const hs_record *record)
{
    for (size_t i = 0; i < record->count; i++)
        if (record->fields[i].column)
            return record->fields[i].count;
    return 0;
}

bool hs_record_check(const hs_record *record)
{
    if (record->count > HS_MAX_FIELDS)
        return hs_fail("a record has more than the limit of %d fields", HS_MAX_FIELDS);
    if (!check_word(record->name))
        return false;
    size_t rows = hs_record_rows(record);
    for (size_t i = 0; i < record->count; i++) {
        const hs_field *field = &record->fields[i];
        if (!check_word(field->name))
            return false;
        if (hs_record_find(record, field->name) != field)
            return hs_fail("the name '%s' comes twice; rename one", field->name);
        if (field->column && field->count != rows)
            return hs_fail("the columns of a record '%s' differ in length", record->name);
        for (size_t k = 0; field->type == HS_WORD && k < field->count; k++)
            if (!check_word(((const hs_word *)field->data)[k].text))
                return false;
    }
    return true;
}
