#include "extrap/points.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <string.h>

static bool is_structure(const hs_result *result)
{
    if (hs_header_get(&result->header, "kind"))
        return hs_header_is(&result->header, "kind", "structure");
    return hs_table_find(&result->table, "S") && !hs_table_find(&result->table, "c_s");
}

/* A plain table may hold its density as a column. */
static bool take_density(hs_result *result)
{
    const hs_column *density = hs_table_find(&result->table, "density");
    for (size_t row = 1; density && row < result->table.rows; row++)
        if (density->values[row] != density->values[0])
            return hs_fail("the table holds the densities %g and %g; take the limit of each apart",
                           density->values[0], density->values[row]);
    return !density || hs_header_get(&result->header, "density") ||
           hs_header_set_number(&result->header, "density", density->values[0]);
}

static bool check_same_fluid(const hs_header *a, const hs_header *b)
{
    static const struct {
        const char *key;
        double slack; /* 0 for a word */
    } keys[] = {{"units", 0},
                {"model", 0},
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
    return true;
}

static bool check_table(const hs_result *result)
{
    const hs_table *table = &result->table;
    const hs_column *q = hs_table_need(table, "q");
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

static bool take(hs_boxes *boxes, hs_result *result)
{
    bool first = result == boxes->results;
    if (first)
        boxes->structure = is_structure(result);
    else if (boxes->structure != is_structure(result))
        return hs_fail("the inputs mix poles and structure factors; take their limits apart");
    if (!check_table(result) || !take_density(result) ||
        !check_same_fluid(&boxes->results[0].header, &result->header) ||
        !hs_origin_add(&boxes->origin, result->origin.spans, result->origin.count))
        return false;
    if (first)
        return hs_header_copy(&boxes->header, &result->header);
    hs_header_intersect(&boxes->header, &result->header);
    static const char *const kept[] = {"density", "mass", "kT"};
    for (size_t k = 0; k < HS_COUNT(kept); k++) {
        const char *value = hs_header_get(&boxes->results[0].header, kept[k]);
        if (value && !hs_header_set(&boxes->header, kept[k], value))
            return false;
    }
    return hs_header_add_commands(&boxes->header, &result->header);
}

bool hs_boxes_read(hs_boxes *boxes, hs_reader *reader)
{
    while (boxes->count < HS_MOST_INPUTS) {
        hs_result *result = &boxes->results[boxes->count++];
        int got = hs_result_read(reader, "poles structure", result);
        if (got == 0) {
            boxes->count--;
            return hs_origin_check(&boxes->origin);
        }
        if (got < 0)
            return false;
        if (!take(boxes, result))
            return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    }
    return hs_fail("the input is over the limit of %d results; pool those of one box with hs-merge",
                   HS_MOST_INPUTS - 1);
}

void hs_boxes_free(hs_boxes *boxes)
{
    for (size_t i = 0; i < boxes->count; i++)
        hs_result_free(&boxes->results[i]);
    hs_header_free(&boxes->header);
    hs_origin_free(&boxes->origin);
}

bool hs_point_has_status(const hs_point *point, const char *status)
{
    const hs_column *column = hs_table_find_words(point->table, "status");
    return column && strcmp(column->words[point->row].text, status) == 0;
}

static void insert(hs_points *points, const hs_point *point)
{
    size_t place = points->count;
    while (place > 0 && points->at[place - 1].q > point->q)
        place--;
    if (place == HS_MOST_POINTS)
        return;
    points->count += points->count < HS_MOST_POINTS;
    memmove(points->at + place + 1, points->at + place,
            (points->count - 1 - place) * sizeof *point);
    points->at[place] = *point;
}

void hs_points_gather(hs_points *points, const hs_boxes *boxes, const char *name, double most_q)
{
    points->count = 0;
    for (const hs_result *box = boxes->results; box < boxes->results + boxes->count; box++) {
        const hs_table *table = &box->table;
        const hs_column *q = hs_table_find(table, "q"), *column = hs_table_find(table, name),
                        *particles = hs_table_find(table, "particles");
        for (size_t row = 0; column && row < table->rows; row++) {
            hs_point point = {q->values[row],
                              column->values[row],
                              column->error ? column->error->values[row] : NAN,
                              particles ? particles->values[row]
                                        : hs_header_number(&box->header, "particles"),
                              table,
                              column,
                              row};
            if (!(point.error > 0 && isfinite(point.error)))
                point.error = NAN;
            if (isfinite(point.value) && point.q <= most_q &&
                !(strcmp(name, "D_T") == 0 && hs_point_has_status(&point, "overdamped")))
                insert(points, &point);
        }
    }
}

double hs_points_covariance(const hs_point *a, const hs_point *b)
{
    const hs_table *table = a->table;
    if (a == b)
        return a->error * a->error;
    if (table != b->table || !hs_table_has_replicates(table, a->column, a->row) ||
        !hs_table_has_replicates(table, b->column, b->row))
        return 0;
    const double *replicates = a->column->replicates;
    return hs_jackknife_covariance(replicates + a->row * table->blocks,
                                   replicates + b->row * table->blocks, table->weights,
                                   table->blocks);
}
