#include "extrap/boxes.h"

#include "base/memory.h"
#include "result/list.h"
#include "stream/species.h"

#include <math.h>
#include <string.h>

static const char *const kinds[] = {"poles", "structure", "memory", "phonons", "transport"};

/* Of the share of a species, and of the ratios of the sides of a box. */
static const double SAME_SHARE = 0.01, SAME_SHAPE = 0.05;

static hs_box_kind kind_of(const hs_result *result)
{
    for (size_t k = 0; k < HS_COUNT(kinds); k++)
        if (hs_header_is(&result->header, "kind", kinds[k]))
            return (hs_box_kind)k;
    const hs_table *table = &result->table;
    if (hs_table_find(table, "c_s"))
        return HS_BOXES_POLES;
    if (hs_table_find(table, "h") && hs_table_find(table, "l"))
        return HS_BOXES_PHONONS;
    if (hs_table_find(table, "S"))
        return HS_BOXES_STRUCTURE;
    bool poles =
        hs_table_find(table, "Gamma") || hs_table_find(table, "D_T") || hs_table_find(table, "nu");
    return !poles && (hs_table_find(table, "eta_l") || hs_table_find(table, "kappa"))
               ? HS_BOXES_MEMORY
               : HS_BOXES_POLES;
}

/* A table may hold a key of the state as a column. */
static bool take_column(hs_result *result, const char *key, double slack)
{
    const hs_column *column = hs_table_find(&result->table, key),
                    *q = hs_table_find(&result->table, "q");
    double first = NAN;
    for (size_t row = 0; column && row < result->table.rows; row++) {
        if (isnan(q->values[row]))
            continue;
        first = isnan(first) ? column->values[row] : first;
        if (fabs(column->values[row] / first - 1) > slack)
            return hs_fail("the table holds the values %g and %g of %s; take the limit of each "
                           "apart%s",
                           first, column->values[row], key,
                           slack == HS_SAME_DENSITY ? ", with --set density=VALUE" : "");
    }
    return isnan(first) || hs_header_get(&result->header, key) ||
           hs_header_set_number(&result->header, key, first);
}

static bool check_same_shares(const hs_header *a, const hs_header *b)
{
    hs_composition x, y;
    if (!hs_composition_read(&x, a) || !hs_composition_read(&y, b))
        return false;
    for (size_t k = 0; k < x.count && x.count == y.count; k++)
        if (fabs((double)x.species[k].particles / hs_header_number(a, "particles") -
                 (double)y.species[k].particles / hs_header_number(b, "particles")) > SAME_SHARE)
            return hs_fail("the inputs differ in their share of %s; boxes may differ in size alone",
                           x.species[k].name.text);
    return true;
}

static bool check_same_fluid(const hs_header *a, const hs_header *b)
{
    static const struct {
        const char *key;
        double slack; /* 0 for words */
    } keys[] = {{"units", 0},
                {"model", 0},
                {"species", 0},
                {"species_diameter", 0},
                {"density", HS_SAME_DENSITY},
                {"mass", HS_SAME_DENSITY},
                {"kT", HS_SAME_TEMPERATURE}};
    for (size_t k = 0; k < HS_COUNT(keys); k++) {
        const char *key = keys[k].key, *x = hs_header_get(a, key), *y = hs_header_get(b, key);
        if (x && y && strcmp(x, y) != 0 &&
            !(fabs(hs_header_number(a, key) / hs_header_number(b, key) - 1) <= keys[k].slack))
            return hs_fail("the inputs differ in %s (%.20s and %.20s); boxes may differ in size "
                           "alone, so take the limit of each state apart",
                           key, x, y);
    }
    return check_same_shares(a, b);
}

/* The terms in 1 / L depend on the shape of the box. */
static bool check_same_shape(const hs_header *a, const hs_header *b)
{
    double x[9], y[9];
    if (!hs_header_numbers(a, "box", x, 9) || !hs_header_numbers(b, "box", y, 9))
        return true;
    double ratio = cbrt(hs_header_number(a, "volume") / hs_header_number(b, "volume"));
    for (size_t k = 0; k < 9; k += 3)
        if (fabs(hypot(hypot(x[k], x[k + 1]), x[k + 2]) / hypot(hypot(y[k], y[k + 1]), y[k + 2]) /
                     ratio -
                 1) > SAME_SHAPE)
            return hs_fail("the boxes differ in shape, and the law of size with it; give boxes of "
                           "one shape, such as cubes");
    return true;
}

static bool add_inverse_side(hs_result *result)
{
    hs_table *table = &result->table;
    if (hs_table_find(table, "q"))
        return hs_fail("--size takes results of hs-helfand, and this table is against q; leave "
                       "--size out");
    hs_column *q = hs_table_add_number(table, "q");
    double chosen = hs_header_number(&result->header, "density");
    for (size_t row = 0; q && row < table->rows; row++) {
        double density = hs_result_number(result, "density", row),
               particles = hs_result_number(result, "particles", row);
        if (fabs(density / chosen - 1) > HS_SAME_DENSITY)
            continue;
        q->values[row] = cbrt(density / particles);
        if (!(density > 0 && particles >= 2 && q->values[row] > 0 && isfinite(density)))
            return hs_fail("row %zu has %g particles at density %g; --size needs both, as columns "
                           "or from --set",
                           row + 1, particles, density);
    }
    return q;
}

static bool check_wave_numbers(const hs_result *result)
{
    const hs_table *table = &result->table;
    const hs_column *q = hs_table_need(table, "q");
    if (!q && hs_table_find(table, "particles"))
        return hs_fail("%s; for the limit of an infinite box, give --size", hs_error());
    if (q && (hs_table_find(table, "omega") || hs_table_find(table, "t")))
        return hs_fail("the table holds %s; a stage is missing: put '%shs-polefit' before this one",
                       hs_table_find(table, "t") ? "correlations" : "spectra",
                       hs_table_find(table, "t") ? "hs-fft | " : "");
    for (size_t row = 0; q && row < table->rows; row++)
        if (!(q->values[row] > 0 && isfinite(q->values[row])))
            return hs_fail("q is %g in row %zu, and must be positive; drop that row",
                           q->values[row], row + 1);
    return q;
}

/* Narrows a header to what another of the same fluid shares with it. */
static bool join_headers(hs_header *header, const hs_header *first, const hs_header *other)
{
    static const char *const kept[] = {"density", "mass", "kT"};
    if (!check_same_fluid(first, other))
        return false;
    hs_header_intersect(header, other);
    for (size_t k = 0; k < HS_COUNT(kept); k++) {
        const char *value = hs_header_get(first, kept[k]);
        if (value && !hs_header_set(header, kept[k], value))
            return false;
    }
    return hs_header_add_commands(header, other);
}

/* Moves the result into the boxes. */
static bool take(hs_boxes *boxes, hs_box_kind kind, hs_result *read)
{
    if (boxes->count + 1 == HS_MOST_INPUTS)
        return hs_fail("the input is over the limit of %d results; pool those of one box with "
                       "hs-merge",
                       HS_MOST_INPUTS - 1);
    hs_result *result = &boxes->results[boxes->count++];
    *result = *read;
    *read = (hs_result){0};
    if (boxes->count > 1 && boxes->kind != kind)
        return hs_fail("the inputs mix the kinds %s and %s; take their limits apart",
                       kinds[boxes->kind], kinds[kind]);
    boxes->kind = kind;
    bool sizes = kind == HS_BOXES_TRANSPORT;
    const hs_header *first = &boxes->results[0].header;
    if (!(sizes ? add_inverse_side(result) : check_wave_numbers(result)) ||
        !take_column(result, "density", sizes ? HS_SAME_DENSITY : 0) ||
        !take_column(result, "kT", HS_SAME_TEMPERATURE) ||
        (sizes && !check_same_shape(first, &result->header)) ||
        !hs_origin_add(&boxes->origin, result->origin.spans, result->origin.count))
        return false;
    return boxes->count == 1 ? hs_header_copy(&boxes->header, first)
                             : join_headers(&boxes->header, first, &result->header);
}

static bool join_routes(hs_boxes *boxes, hs_boxes *memory)
{
    if (boxes->kind != HS_BOXES_POLES)
        return hs_fail("the inputs mix the kinds %s and memory; take their limits apart",
                       kinds[boxes->kind]);
    return join_headers(&boxes->header, &boxes->results[0].header, &memory->header);
}

bool hs_boxes_read(hs_boxes *boxes, hs_boxes *memory, hs_reader *reader)
{
    for (;;) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        int got = hs_result_read(
            reader, memory ? "poles structure memory phonons transport" : "transport", &result);
        if (got < 0)
            return false;
        if (got == 0)
            break;
        hs_box_kind kind = memory ? kind_of(&result) : HS_BOXES_TRANSPORT;
        if (memory && kind == HS_BOXES_TRANSPORT)
            return hs_fail("%s: this is a transport stream, from hs-helfand; give --size for the "
                           "limit of an infinite box, or name it after --compare",
                           hs_reader_name(reader));
        if (!take(kind == HS_BOXES_MEMORY ? memory : boxes, kind, &result))
            return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    }
    return hs_origin_check(&boxes->origin) && (!memory || memory->count == 0 ||
                                               (hs_origin_check(&memory->origin) &&
                                                (boxes->count == 0 || join_routes(boxes, memory))));
}

void hs_boxes_free(hs_boxes *boxes)
{
    for (size_t i = 0; i < boxes->count; i++)
        hs_result_free(&boxes->results[i]);
    hs_header_free(&boxes->header);
    hs_origin_free(&boxes->origin);
}

int hs_boxes_have(const hs_boxes *boxes, const char *name)
{
    int found = 0;
    for (const hs_result *box = boxes->results; box < boxes->results + boxes->count; box++) {
        if (hs_table_find_words(&box->table, name) && !hs_table_need(&box->table, name))
            return -1;
        found |= hs_table_find(&box->table, name) != NULL;
    }
    return found;
}
