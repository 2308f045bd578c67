/* GROMACS energy files, versions 2 to 5: big-endian numbers in XDR, in single or double precision.
 * The names and units of the terms come first, and again where files were joined. A frame has a
 * head, the terms (each with two sums, if it says so), and blocks of other data. */
#include "base/memory.h"
#include "formats/listing.h"
#include "table/cells.h"

#include <endian.h>
#include <math.h>
#include <string.h>

enum { NAMES_MAGIC = -55555, FRAME_MAGIC = -7777777, LATEST = 5, LONGEST_NAME = 256 };
enum { STEP, TIME, FIRST_TERM };
enum { AN_INT, A_FLOAT, A_DOUBLE, AN_INT64, A_CHAR, A_STRING, TYPES };
enum { MOST_PARTS = 1 << 16, MOST_EMPTY_FRAMES = 1 << 24 };

typedef struct {
    int32_t type, count;
} part;

typedef struct {
    hs_listing listing;
    char *texts[2 * HS_MAX_COLUMNS]; /* the name and the unit of each term */
    size_t terms;
    double values[FIRST_TERM + HS_MAX_COLUMNS];
    part *parts; /* of the frame's blocks */
    size_t part_count, part_capacity;
    size_t frames;
    hs_read status; /* HS_READ_WHOLE until something fails; later reads then give 0 */
} reading;

static void release(hs_listing *listing)
{
    reading *r = (reading *)listing;
    for (size_t i = 0; i < HS_COUNT(r->texts); i++)
        free(r->texts[i]);
    free(r->parts);
}

static void stop(reading *r, hs_read status, const char *cause)
{
    if (r->status != HS_READ_WHOLE)
        return;
    r->status = status;
    hs_set_error("%s, after %zu frames: %s", hs_source_name(r->listing.source), r->frames, cause);
}

static bool sound(reading *r, bool condition)
{
    if (!condition)
        stop(r, HS_READ_BAD,
             "the energy file is damaged; make it again, or keep the frames before "
             "this place with 'gmx eneconv -e TIME'");
    return r->status == HS_READ_WHOLE;
}

/* At most LONGEST_NAME bytes. They last until the next are taken. */
static const char *take(reading *r, size_t size)
{
    static const char zeros[LONGEST_NAME];
    const char *bytes = zeros;
    ptrdiff_t have =
        r->status == HS_READ_WHOLE ? hs_source_glance(r->listing.source, size, &bytes) : 0;
    if (have < 0)
        r->status = HS_READ_CUT;
    if (have < (ptrdiff_t)size || r->status != HS_READ_WHOLE) {
        stop(r, HS_READ_CUT, "the energy file is cut short");
        return zeros;
    }
    hs_source_skip(r->listing.source, size);
    return bytes;
}

static void skip(reading *r, size_t size)
{
    for (; size > 0 && r->status == HS_READ_WHOLE; size -= HS_MIN(size, LONGEST_NAME))
        take(r, HS_MIN(size, LONGEST_NAME));
}

static int32_t int_at(const char *bytes)
{
    uint32_t bits;
    memcpy(&bits, bytes, sizeof bits);
    return (int32_t)be32toh(bits);
}

static int64_t int64_at(const char *bytes)
{
    uint64_t bits;
    memcpy(&bits, bytes, sizeof bits);
    return (int64_t)be64toh(bits);
}

static double real_at(const char *bytes, size_t size)
{
    union {
        int32_t narrow_bits;
        int64_t wide_bits;
        float narrow;
        double wide;
    } number;
    if (size == sizeof(float))
        return number.narrow_bits = int_at(bytes), number.narrow;
    return number.wide_bits = int64_at(bytes), number.wide;
}

static int32_t take_int(reading *r)
{
    return int_at(take(r, 4));
}

static size_t padded(int32_t length)
{
    return ((size_t)length + 3) / 4 * 4;
}

/* Keeps the text, or compares it with the one kept. */
static void take_text(reading *r, char **kept)
{
    int32_t length = take_int(r);
    if (!sound(r, length >= 0 && length <= LONGEST_NAME))
        return;
    char *text = hs_format("%.*s", length, take(r, padded(length)));
    if (!text)
        r->status = HS_READ_BAD;
    else if (*kept && strcmp(*kept, text) != 0)
        stop(r, HS_READ_BAD, "a file with other terms is joined on here; import the runs apart");
    free(*kept);
    *kept = text;
}

static bool take_version(reading *r, int32_t *version)
{
    *version = take_int(r);
    if (*version < 2 || *version > LATEST)
        stop(r, HS_READ_BAD,
             "the energy file is damaged, or of a version that is not known here; "
             "write an .xvg with 'gmx energy'");
    return r->status == HS_READ_WHOLE;
}

static void read_names(reading *r)
{
    int32_t version;
    if (take_int(r) != NAMES_MAGIC)
        stop(r, HS_READ_BAD,
             "this is no energy file of GROMACS 4.1 or later; 'gmx eneconv' "
             "converts an older one");
    int32_t terms = take_version(r, &version) ? take_int(r) : 0;
    if (!sound(r, terms > 0 && terms <= HS_MAX_COLUMNS))
        return;
    if (r->terms > 0 && (size_t)terms != r->terms)
        stop(r, HS_READ_BAD, "a file with other terms is joined on here; import the runs apart");
    r->terms = (size_t)terms;
    for (size_t i = 0; i < 2 * r->terms; i++)
        take_text(r, &r->texts[i]);
}

static void add_part(reading *r, int32_t type, int32_t count)
{
    if (!sound(r, type >= 0 && type < TYPES && count >= 0 && r->part_count < MOST_PARTS))
        return;
    if (hs_reserve(&r->parts, &r->part_capacity, r->part_count + 1, sizeof *r->parts))
        r->parts[r->part_count++] = (part){type, count};
    else
        r->status = HS_READ_BAD;
}

/* Before version 4 a block is one list of reals, and distance restraints have two of their own. */
static void read_block_heads(reading *r, int32_t version, size_t real)
{
    int32_t type = real == sizeof(float) ? A_FLOAT : A_DOUBLE;
    int32_t restraints = take_int(r), blocks = take_int(r);
    r->part_count = 0;
    for (int twice = 0; version < 4 && twice < 2; twice++)
        add_part(r, type, restraints);
    for (int32_t b = 0; sound(r, blocks >= 0 && blocks <= MOST_PARTS) && b < blocks; b++) {
        int32_t first = take_int(r), parts = version < 4 ? 0 : take_int(r);
        if (version < 4)
            add_part(r, type, first);
        for (int32_t p = 0; sound(r, parts >= 0) && p < parts; p++) {
            int32_t own_type = take_int(r);
            add_part(r, own_type, take_int(r));
        }
    }
    skip(r, 12);
}

/* A string has its length twice: GROMACS's, with the NUL, and then XDR's. */
static void skip_blocks(reading *r)
{
    for (size_t p = 0; p < r->part_count; p++) {
        const part *at = &r->parts[p];
        if (at->type != A_STRING)
            skip(r, (size_t)at->count * (at->type == A_DOUBLE || at->type == AN_INT64 ? 8 : 4));
        for (int32_t i = 0; at->type == A_STRING && i < at->count && sound(r, true); i++) {
            int32_t length = (take_int(r), take_int(r));
            skip(r, sound(r, length >= 0) ? padded(length) : 0);
        }
    }
}

/* It starts with a real under -1e10, whose width is that of all its reals. Returns whether it has
 * terms: some frames hold only blocks. */
static bool read_frame(reading *r)
{
    int32_t version;
    size_t real = (take_int(r), take_int(r)) == FRAME_MAGIC ? sizeof(float) : sizeof(double);
    if ((real == sizeof(double) && !sound(r, take_int(r) == FRAME_MAGIC)) ||
        !take_version(r, &version))
        return false;
    r->values[TIME] = real_at(take(r, 8), 8);
    r->values[STEP] = (double)int64_at(take(r, 8));
    int32_t summed = take_int(r);
    skip(r, version >= 5 ? 16 : version >= 3 ? 8 : 0);
    int32_t terms = take_int(r);
    if (!sound(r, (terms == 0 || (size_t)terms == r->terms) && summed >= 0 &&
                      isfinite(r->values[TIME]) && r->values[STEP] >= 0))
        return false;
    read_block_heads(r, version, real);
    for (int32_t i = 0; i < terms; i++)
        r->values[FIRST_TERM + i] = real_at(take(r, summed > 0 ? 3 * real : real), real);
    skip_blocks(r);
    r->frames += r->status == HS_READ_WHOLE;
    return terms > 0;
}

/* Only a run with a thermostat or a barostat has a conserved energy besides its total, and one of
 * the stochastic integrator has none. */
static bool describe(reading *r)
{
    hs_listing *listing = &r->listing;
    listing->facts = (hs_facts){.usual = "gromacs",
                                .usual_holds = true,
                                .physical = true,
                                .ends_off_grid = true,
                                .names_thermostats = true,
                                .more_rows = HS_GROMACS_MORE_ROWS};
    listing->stress = "Pres-??";
    listing->values = r->values;
    bool ok = hs_listing_label(listing, "Step", "") && hs_listing_label(listing, "Time", "ps");
    for (size_t i = 0; ok && i < r->terms; i++) {
        ok = hs_listing_label(listing, r->texts[2 * i], r->texts[2 * i + 1]);
        if (strcmp(r->texts[2 * i], "Conserved En.") == 0)
            hs_word_set(&listing->facts.coupled[HS_THERMOSTAT], "the term 'Conserved En.'");
    }
    return ok;
}

static hs_read next(hs_listing *listing)
{
    reading *r = (reading *)listing;
    if (r->terms == 0) {
        read_names(r);
        return r->status == HS_READ_WHOLE && describe(r) ? HS_READ_HEADING : HS_READ_BAD;
    }
    for (size_t empty = 0; sound(r, empty < MOST_EMPTY_FRAMES); empty++) {
        const char *bytes;
        ptrdiff_t have = hs_source_glance(listing->source, 4, &bytes);
        if (have <= 0)
            return have < 0 ? HS_READ_CUT : HS_READ_END;
        if (have >= 4 && int_at(bytes) == NAMES_MAGIC)
            read_names(r);
        else if (read_frame(r))
            break;
    }
    return r->status;
}

hs_listing *hs_edr_listing(void)
{
    reading *r = hs_alloc(1, sizeof *r);
    if (r) {
        r->listing = (hs_listing){.next = next, .release = release};
        r->status = HS_READ_WHOLE;
    }
    return (hs_listing *)r;
}
