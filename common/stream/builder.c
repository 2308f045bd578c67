#include "stream/builder.h"

#include "base/memory.h"
#include "io/number.h"

#include <string.h>

void hs_builder_free(hs_builder *builder)
{
    for (size_t i = 0; i < builder->made; i++)
        free(builder->growing[i].data);
    free(builder->growing);
    free(builder->fields);
    *builder = (hs_builder){0};
}

bool hs_builder_start(hs_builder *builder, const char *name)
{
    /* Large arrays are not kept, or records of changing shape could pile them up. */
    for (size_t i = 0; i < builder->made; i++) {
        hs_growing_field *field = &builder->growing[i];
        if (field->capacity > HS_MAX_BUILT / HS_MAX_FIELDS) {
            hs_release(&field->data);
            field->capacity = 0;
        }
    }
    builder->count = builder->bytes = 0;
    return hs_word_set(&builder->name, name);
}

bool hs_builder_field(hs_builder *builder, const char *name, hs_type type, bool column)
{
    if (builder->count == HS_MAX_FIELDS)
        return hs_fail("more than the limit of %d fields or columns", HS_MAX_FIELDS);
    if (builder->count == builder->made) {
        if (!hs_reserve(&builder->growing, &builder->capacity, builder->made + 1,
                        sizeof *builder->growing))
            return false;
        builder->growing[builder->made++] = (hs_growing_field){0};
    }
    hs_growing_field *field = &builder->growing[builder->count++];
    field->type = type;
    field->column = column;
    field->count = 0;
    return hs_word_set(&field->name, name);
}

bool hs_builder_append(hs_builder *builder, size_t field, const void *items, size_t count)
{
    hs_growing_field *f = &builder->growing[field];
    size_t size = hs_type_size(f->type);
    if ((builder->bytes += count * size) > HS_MAX_BUILT)
        return hs_fail("a table or text record is over the limit of %zu MiB of values",
                       HS_MAX_BUILT >> 20);
    if (!hs_reserve(&f->data, &f->capacity, (f->count + count) * size, 1))
        return false;
    if (count > 0)
        memcpy(f->data + f->count * size, items, count * size);
    f->count += count;
    return true;
}

bool hs_builder_parse(hs_builder *builder, size_t field, const char *text)
{
    const hs_growing_field *f = &builder->growing[field];
    union {
        double f64;
        float f32;
        int64_t i64;
        hs_word word;
    } item;
    if (f->type == HS_WORD)
        return hs_word_set(&item.word, text) && hs_builder_append(builder, field, &item, 1);
    if (!(f->type == HS_I64 ? hs_parse_integer(text, &item.i64) : hs_parse_number(text, &item.f64)))
        return hs_fail("'%.40s' in '%s' is not %s", text, f->name.text,
                       f->type == HS_I64 ? "an integer" : "a number");
    if (f->type == HS_F32) {
        float narrow = (float)item.f64;
        item.f32 = narrow;
    }
    return hs_builder_append(builder, field, &item, 1);
}

bool hs_builder_finish(hs_builder *builder, hs_record *record)
{
    if (!hs_reserve(&builder->fields, &builder->field_capacity, builder->count, sizeof(hs_field)))
        return false;
    for (size_t i = 0; i < builder->count; i++) {
        const hs_growing_field *f = &builder->growing[i];
        builder->fields[i] = (hs_field){f->name.text, f->type, f->column, f->count, f->data};
    }
    *record = (hs_record){builder->name.text, builder->fields, builder->count};
    return hs_record_check(record);
}
