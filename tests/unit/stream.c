/* Properties of the stream, on seeded random streams with awkward names and numbers. */
#include "../support/bytes.h"
#include "../support/check.h"
#include "base/memory.h"
#include "io/checksum.h"
#include "stream/builder.h"
#include "stream/reader.h"

#include <float.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

static gsl_rng *rng;

static size_t below(size_t count)
{
    return gsl_rng_uniform_int(rng, count);
}

static uint64_t random_bits(void)
{
    return (uint64_t)gsl_rng_get(rng) << 32 ^ gsl_rng_get(rng);
}

/* Anything that the library takes for a word. */
static hs_word random_word(void)
{
    static const char *const parts[] = {" ",  " ",   "a",  "q", "1",      "nan", "#", ":",   ":f64",
                                        "\"", "`'$", "\\", ",", "\u00b5", "-",   "@", "#. ", "1e3"};
    hs_word word;
    char text[HS_WORD_SIZE];
    do {
        char *end = text;
        for (size_t k = 1 + below(3); k > 0; k--)
            end = stpcpy(end, parts[below(HS_COUNT(parts))]);
    } while (!hs_word_set(&word, text));
    return word;
}

static bool append_random(hs_builder *builder, size_t field, hs_type type)
{
    static const double edges[] = {0,       -0.0,    NAN,  INFINITY, -INFINITY,   0.1, 1e22,
                                   FLT_MAX, FLT_MIN, 1e23, 0x1p-149, DBL_EPSILON, -1};
    union {
        uint64_t bits;
        double f64;
        float f32;
        hs_word word;
    } item = {.bits = below(8) ? random_bits() >> (below(4) ? 0 : below(64)) : (uint64_t)INT64_MIN};
    double edge = edges[below(HS_COUNT(edges))];
    if (type == HS_WORD)
        item.word = random_word();
    else if (type == HS_F64 && (isnan(item.f64) || below(4) == 0))
        item.f64 = edge;
    else if (type == HS_F32 && (isnan(item.f32) || below(4) == 0))
        item.f32 = (float)edge;
    return hs_builder_append(builder, field, &item, 1);
}

static bool has_field(const hs_builder *builder, const hs_word *name)
{
    for (size_t f = 0; f < builder->count; f++)
        if (strcmp(builder->growing[f].name.text, name->text) == 0)
            return true;
    return false;
}

static bool write_random_record(hs_writer *writer, size_t longest)
{
    HS_SCOPED(hs_builder_free) hs_builder builder = {0};
    hs_word name = random_word();
    bool ok = hs_builder_start(&builder, name.text);
    size_t rows = below(4);
    for (size_t f = 0, fields = below(5); ok && f < fields; f++) {
        do
            name = random_word();
        while (has_field(&builder, &name));
        hs_type type = (hs_type)(HS_F64 + below(4));
        bool column = below(2);
        ok = hs_builder_field(&builder, name.text, type, column);
        for (size_t i = column ? rows : below(longest); ok && i > 0; i--)
            ok = append_random(&builder, f, type);
    }
    hs_record record;
    return ok && hs_builder_finish(&builder, &record) && hs_writer_record(writer, &record);
}

/* A binary stream whose attributes have fewer than `longest` items. */
static bytes random_stream(unsigned seed, size_t longest)
{
    gsl_rng_set(rng, seed);
    HS_SCOPED(hs_header_free) hs_header header = {0};
    CHECK(hs_header_set(&header, "kind", "test"));
    for (size_t k = below(4); k > 0; k--) {
        hs_word value = random_word();
        CHECK(hs_header_set(&header, below(2) ? "command" : "a.key", below(4) ? value.text : ""));
    }
    hs_output output = capture_start(AS_BINARY);
    HS_SCOPED(hs_writer_close) hs_writer *writer = hs_writer_open(&output, &header);
    bool ok = writer;
    for (size_t k = 1 + below(4); ok && k > 0; k--)
        ok = write_random_record(writer, longest);
    CHECK(ok && hs_writer_end(writer, (hs_ending)below(HS_ENDINGS)));
    return capture_end();
}

/* Whether reading it to the end fails, with a message. */
static bool refused(const char *data, size_t size)
{
    hs_set_error("%s", "");
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_memory(data, size);
    int got = reader ? 1 : -1;
    while (got > 0)
        got = hs_reader_next(reader);
    return got < 0 && *hs_error();
}

static void the_twins_convert_both_ways_without_loss(void)
{
    for (unsigned seed = 1; seed <= 500; seed++) {
        HS_SCOPED(bytes_free) bytes binary = random_stream(seed, 150);
        HS_SCOPED(bytes_free) bytes text = bytes_convert(binary, AS_TEXT);
        HS_SCOPED(bytes_free) bytes packed = bytes_convert(text, seed % 10 ? AS_BINARY : AS_GZIP);
        HS_SCOPED(bytes_free) bytes again = bytes_convert(packed, AS_BINARY);
        if (!CHECK(bytes_equal(binary, again))) {
            printf("# seed %u\n", seed);
            return;
        }
    }
}

static void a_stream_cut_at_any_byte_is_refused(void)
{
    for (unsigned seed = 1; seed <= 6; seed++) {
        HS_SCOPED(bytes_free) bytes binary = random_stream(seed, 4);
        HS_SCOPED(bytes_free) bytes whole = bytes_convert(binary, (stream_form)(seed % 3));
        CHECK(whole.data && !refused(whole.data, whole.size));
        for (size_t size = 0; size < whole.size; size++)
            if (!CHECK(refused(whole.data, size)))
                printf("# seed %u, cut at %zu\n", seed, size);
    }
}

static void a_binary_stream_with_any_bit_flipped_is_refused(void)
{
    HS_SCOPED(bytes_free) bytes whole = random_stream(2, 4);
    HS_AUTO char *copy = hs_alloc(whole.size, 1);
    if (!CHECK(copy && whole.size > 300))
        return;
    for (size_t bit = 0; bit < 8 * whole.size; bit++) {
        memcpy(copy, whole.data, whole.size);
        copy[bit / 8] = (char)(copy[bit / 8] ^ 1 << bit % 8);
        if (!CHECK(refused(copy, whole.size)))
            printf("# bit %zu\n", bit);
    }
}

/* As when a job is killed, and its output file is appended to. */
static void a_cut_stream_joined_to_a_whole_one_is_refused(void)
{
    for (unsigned seed = 1; seed <= 4; seed++) {
        HS_SCOPED(bytes_free) bytes binary = random_stream(seed, 4);
        HS_SCOPED(bytes_free) bytes whole = bytes_convert(binary, seed % 2 ? AS_TEXT : AS_BINARY);
        HS_AUTO char *joined = hs_alloc(whole.size, 2);
        if (!CHECK(joined && whole.data))
            return;
        for (size_t size = 1; size <= whole.size; size++) {
            memcpy(mempcpy(joined, whole.data, size), whole.data, whole.size);
            if (!CHECK(refused(joined, size + whole.size) == (size < whole.size)))
                printf("# seed %u, cut at %zu\n", seed, size);
        }
    }
}

static void the_checksum_is_that_of_zlib_at_any_length_and_offset(void)
{
    unsigned char message[700];
    for (size_t i = 0; i < sizeof message; i++)
        message[i] = (unsigned char)below(256);
    for (size_t size = 1; size + 16 < sizeof message; size++) {
        const unsigned char *start = message + below(16);
        uint32_t so_far = size % 3 ? (uint32_t)gsl_rng_get(rng) : 0;
        CHECK(hs_checksum(so_far, start, size) == crc32_z(so_far, start, size));
    }
}

int main(void)
{
    rng = gsl_rng_alloc(gsl_rng_mt19937);
    RUN(the_twins_convert_both_ways_without_loss);
    RUN(a_stream_cut_at_any_byte_is_refused);
    RUN(a_binary_stream_with_any_bit_flipped_is_refused);
    RUN(a_cut_stream_joined_to_a_whole_one_is_refused);
    RUN(the_checksum_is_that_of_zlib_at_any_length_and_offset);
    gsl_rng_free(rng);
    return check_done();
}
