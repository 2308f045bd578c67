#include "extrap/report.h"

#include "base/memory.h"

#include <math.h>

/* Gives the table the key "quantity", and columns of these names; "status" holds words. */
static bool add_columns(hs_table *table, const char *const *names, size_t count)
{
    hs_column *quantity = table ? hs_table_add_words(table, "quantity") : NULL;
    for (size_t c = 0; quantity && c < count; c++) {
        quantity->key = true;
        if (names[c] && !(*names[c] ? hs_table_add_number(table, names[c])
                                    : hs_table_add_words(table, "status")))
            return false;
    }
    if (quantity)
        hs_table_find(table, "value")->error = hs_table_find(table, "value_err");
    return quantity;
}

static void fill(hs_table *table, size_t row, const hs_limit_row *from, const char *const *names,
                 const double *values, size_t count)
{
    hs_word_set(&table->columns[0]->words[row], from->name);
    for (size_t c = 0; c < count; c++) {
        if (names[c] && *names[c])
            hs_table_find(table, names[c])->values[row] = values[c];
        else if (names[c])
            hs_word_set(&hs_table_find_words(table, "status")->words[row], from->status);
    }
}

static bool report_limits(const hs_limit_row *rows, size_t count, bool compared, bool sizes,
                          hs_table *table)
{
    const char *names[] = {"value", "value_err", "helfand",         "helfand_err", "z",
                           "",      "stat_err",  "q_min",           "q_max",       "points",
                           "order", "chi2",      "particles_needed"};
    if (!compared)
        names[2] = names[3] = names[4] = NULL;
    if (sizes) {
        names[7] = "particles_max";
        names[8] = "particles_min";
        names[12] = NULL;
    }
    if (!hs_table_init(table, count, 0, NULL) || !add_columns(table, names, HS_COUNT(names)))
        return false;
    if (compared)
        hs_table_find(table, "helfand")->error = hs_table_find(table, "helfand_err");
    for (const hs_limit_row *r = rows; r < rows + count; r++) {
        const hs_limit *l = &r->limit;
        const hs_point *first = r->points.at, *last = first + l->points - (l->points > 0);
        const double values[] = {l->value,
                                 l->error,
                                 r->other.value,
                                 r->other.error,
                                 r->z,
                                 NAN,
                                 l->noise,
                                 !r->points.count ? NAN
                                 : sizes          ? first->particles
                                                  : first->q,
                                 !l->points ? NAN
                                 : sizes    ? last->particles
                                            : last->q,
                                 (double)l->points,
                                 l->points ? (double)l->order : NAN,
                                 l->chi2,
                                 r->particles_needed};
        fill(table, (size_t)(r - rows), r, names, values, HS_COUNT(names));
    }
    return true;
}

static bool report_points(const hs_limit_row *rows, size_t count, const char *x, hs_result *result)
{
    const char *const names[] = {x, "particles", "value", "value_err", "used"};
    size_t total = 0, row = 0;
    for (size_t r = 0; r < count; r++)
        total += rows[r].points.count;
    hs_table *table = hs_result_add_annex(result, "points", total, 0, NULL);
    if (!add_columns(table, names, HS_COUNT(names)))
        return false;
    for (const hs_limit_row *r = rows; r < rows + count; r++)
        for (size_t i = 0; i < r->points.count; i++) {
            const hs_point *p = &r->points.at[i];
            const double values[] = {p->q, p->particles, p->value, p->error, i < r->limit.points};
            fill(table, row++, r, names, values, HS_COUNT(names));
        }
    return true;
}

static bool report_curves(const hs_limit_row *rows, size_t count, const char *x, hs_result *result)
{
    const char *const names[] = {x, "value", "value_err"};
    size_t total = 0, row = 0;
    for (size_t r = 0; r < count; r++)
        total += rows[r].limit.points ? HS_CURVE_SAMPLES : 0;
    hs_table *table = hs_result_add_annex(result, "curve", total, 0, NULL);
    if (!add_columns(table, names, HS_COUNT(names)))
        return false;
    for (const hs_limit_row *r = rows; r < rows + count; r++)
        for (size_t s = 0; r->limit.points && s < HS_CURVE_SAMPLES; s++) {
            const double values[] = {r->limit.curve[s].q, r->limit.curve[s].value,
                                     r->limit.curve[s].error};
            fill(table, row++, r, names, values, HS_COUNT(names));
        }
    return true;
}

bool hs_limits_report(const hs_limit_rows *rows, const hs_boxes *boxes, bool compared,
                      hs_result *result)
{
    bool sizes = boxes->kind == HS_BOXES_TRANSPORT;
    const char *x = sizes ? "inverse_side" : "q";
    return hs_result_inherit(result, &boxes->header, &boxes->origin,
                             sizes ? "size-limits" : "limits") &&
           (boxes->kind != HS_BOXES_MEMORY || hs_header_set(&result->header, "route", "memory")) &&
           report_limits(rows->at, rows->count, compared, sizes, &result->table) &&
           report_points(rows->at, rows->count, x, result) &&
           report_curves(rows->at, rows->count, x, result);
}
