/* Builds a record item by item, and owns its memory, which the next record uses again. A zeroed
 * builder is ready. */
#ifndef HS_STREAM_BUILDER_H
#define HS_STREAM_BUILDER_H

#include "stream/record.h"

/* A text can be much smaller than its record, so the limit is lower than that of binary records. */
#define HS_MAX_BUILT ((size_t)1 << 28) /* bytes */

typedef struct {
    hs_word name;
    hs_type type;
    bool column;
    size_t count, capacity; /* items, and bytes */
    char *data;
} hs_growing_field;

typedef struct {
    hs_word name;
    hs_growing_field *growing;
    size_t count, made, capacity, bytes;
    hs_field *fields;
    size_t field_capacity;
} hs_builder;

void hs_builder_free(hs_builder *builder);
bool hs_builder_start(hs_builder *builder, const char *name);

/* Adds an empty field. Fields are numbered in the order in which they are added. */
bool hs_builder_field(hs_builder *builder, const char *name, hs_type type, bool column);

/* Appends items of the field's type, or one item given as text. */
bool hs_builder_append(hs_builder *builder, size_t field, const void *items, size_t count);
bool hs_builder_parse(hs_builder *builder, size_t field, const char *text);

/* The record lasts until the builder is next changed. */
bool hs_builder_finish(hs_builder *builder, hs_record *record);

#endif
