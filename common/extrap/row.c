#include "extrap/row.h"

#include "base/memory.h"
#include "base/words.h"
#include "stream/doubt.h"
#include "units/units.h"

#include <math.h>
#include <string.h>

static const double MOST_Z = 3, MOST_CHI2 = 4, MOST_ERROR = 0.5, MOST_SHIFT = 0.2;

void hs_limit_rows_free(hs_limit_rows *rows)
{
    free(rows->at);
    *rows = (hs_limit_rows){0};
}

hs_limit_row *hs_limit_rows_add(hs_limit_rows *rows, const char *name)
{
    if (!hs_reserve(&rows->at, &rows->capacity, rows->count + 1, sizeof *rows->at))
        return NULL;
    rows->at[rows->count] =
        (hs_limit_row){name, "ok", .limit = {NAN, NAN, NAN, .chi2 = NAN}, {NAN, NAN}, NAN, NAN};
    return &rows->at[rows->count++];
}

bool hs_limit_is_ok(const hs_limit_row *row)
{
    return strcmp(row->status, "ok") == 0;
}

static const hs_point *first_in_fault(const hs_limit_row *row, const hs_header *header,
                                      size_t first, const char *harmless)
{
    for (size_t i = 0; i < HS_MIN(row->limit.points, first); i++) {
        const char *status = hs_point_status(&row->points.at[i]);
        if (strcmp(status, "ok") != 0 && !hs_words_have(harmless, status) &&
            !hs_doubt_is(header, status) && !hs_doubt_accepted(header, status))
            return &row->points.at[i];
    }
    return NULL;
}

void hs_limit_judge(hs_limit_row *row, const hs_header *header, size_t first, const char *harmless)
{
    const hs_limit *limit = &row->limit;
    if (!hs_limit_is_ok(row))
        return;
    const hs_point *fault = first_in_fault(row, header, first, harmless);
    if (isnan(limit->value)) {
        row->status = "few-points";
        if (row->points.count > 0)
            hs_note("%s: a limit needs values at three q or more; run longer, or use a larger box",
                    row->name);
    } else if (fault && !hs_point_has_status(fault, "short")) {
        row->status = hs_point_status(fault);
        hs_note("%s: the limit rests on a point whose status is '%s'; see the stage before",
                row->name, row->status);
    } else if (fault || limit->noise > MOST_ERROR / 2 * fabs(limit->value)) {
        row->status = "short";
        hs_note("%s: the data are too short to trust; run longer", row->name);
    } else if (limit->chi2 > MOST_CHI2 && limit->points > limit->order + 2) {
        row->status = "no-fit";
        hs_note(
            "%s: no smooth curve passes the points within their errors; look at them with hs-plot",
            row->name);
    }
}

void hs_limit_doubt(hs_limit_row *row, const hs_header *header, const char *quantities)
{
    const char *word = hs_doubt_status(header, quantities);
    if (word &&
        (hs_limit_is_ok(row) || (strcmp(word, HS_WRONG_UNIT) == 0 && !isnan(row->limit.value))))
        row->status = word;
}

void hs_limit_compare(hs_limit_row *row, hs_measure other)
{
    row->other = other;
    row->z = (row->limit.value - other.value) / hypot(row->limit.error, other.error);
    if (fabs(row->z) > MOST_Z && hs_limit_is_ok(row)) {
        row->status = "disagree";
        hs_note(
            "%s: the two routes differ by %.1f errors; add a larger box, and trust neither error "
            "until they agree",
            row->name, fabs(row->z));
    }
}

void hs_limit_ask_for(hs_limit_row *row, const hs_header *header, double q, const char *reason)
{
    const hs_point *first = &row->points.at[0];
    if (!hs_limit_is_ok(row))
        return;
    row->status = "not-hydrodynamic";
    double factor = pow(first->q / q, 3), needed = first->particles * factor;
    double step = pow(10, floor(log10(needed)) - 1);
    row->particles_needed = ceil(needed / step) * step;
    hs_shown shown = hs_show_quantity(first->q, (hs_dimension){.length = -1},
                                      hs_header_is(header, "units", "si"));
    if (reason && isnan(needed))
        hs_note("%s: q = %s is not yet hydrodynamic, as %s; use at least %.2g times the particles",
                row->name, shown.text, reason, factor);
    else if (reason)
        hs_note("%s: q = %s is not yet hydrodynamic, as %s; use at least N = %.0f", row->name,
                shown.text, reason, row->particles_needed);
}

void hs_limit_check_reach(hs_limit_row *row, const hs_header *header)
{
    const hs_point *first = &row->points.at[0];
    double excess = fabs(first->value / row->limit.value - 1) / MOST_SHIFT;
    if (excess > 1)
        hs_limit_ask_for(row, header, first->q / sqrt(2 * excess),
                         "the limit is far from every point");
}

void hs_limit_forget_if_loose(hs_limit_row *row)
{
    hs_limit *limit = &row->limit;
    if (limit->error > MOST_ERROR * fabs(limit->value) && !hs_limit_is_ok(row))
        limit->value = limit->error = limit->noise = NAN;
}

void hs_limit_scale(hs_limit_row *row, double factor)
{
    hs_limit *limit = &row->limit;
    for (size_t i = 0; i < row->points.count; i++) {
        row->points.at[i].value *= factor;
        row->points.at[i].error *= factor;
    }
    for (size_t i = 0; i < HS_CURVE_SAMPLES; i++) {
        limit->curve[i].value *= factor;
        limit->curve[i].error *= factor;
    }
    limit->value *= factor;
    limit->error *= factor;
    limit->noise *= factor;
}

void hs_limits_note_errors(const hs_limit_row *rows, size_t count, const hs_header *header)
{
    bool unknown = false, independent = false;
    for (const hs_limit_row *row = rows; row < rows + count; row++) {
        const hs_point *p = &row->points.at[0];
        if (row->limit.points == 0)
            continue;
        unknown |= !p->column->error || !(p->column->error->values[p->row] > 0);
        independent |= !hs_table_has_replicates(p->table, p->column, p->row);
    }
    if (unknown && !hs_header_is(header, "source", "theory"))
        hs_note("the points have no errors, so value_err rests on their scatter alone");
    else if (independent && !unknown)
        hs_note("the points have no block data, so their errors are taken as independent");
}
