#include "extrap/limits.h"

#include "base/memory.h"
#include "extrap/report.h"

#include <math.h>
#include <string.h>

static const double MOST_Z = 3, MOST_CHI2 = 4, MOST_ERROR = 0.5;

/* S(q) is a series in q^2 only well before its first peak, at about 2 pi n^(1/3). */
static const double STRUCTURE_REACH = 3.5;

typedef struct {
    const hs_boxes *boxes;
    hs_limit_method method;
    double most_q;
    hs_regime regime;
} study;

/* The doubt is about what lies below the smallest q, so the curve has none of it there. */
static void widen(hs_limit *limit, double doubt, double least_q)
{
    limit->error = hypot(limit->error, doubt);
    for (size_t i = 0; i < HS_CURVE_SAMPLES && limit->curve[i].q < least_q; i++)
        limit->curve[i].error =
            hypot(limit->curve[i].error, doubt * (1 - pow(limit->curve[i].q / least_q, 2)));
}

static void ask_for_particles(const study *s, hs_quantity quantity, hs_verdict verdict,
                              hs_limit_row *row)
{
    const hs_point *first = &row->points.at[0];
    row->status = "not-hydrodynamic";
    double factor = pow(first->q / verdict.q_needed, 3), needed = first->particles * factor;
    double step = pow(10, floor(log10(needed)) - 1);
    row->particles_needed = ceil(needed / step) * step;
    if (quantity == HS_LIMIT_NU && !isnan(s->regime.first[HS_LIMIT_ETA]))
        return;
    if (isnan(needed))
        hs_note(
            "%s: q = %.3g is not yet hydrodynamic, as %s; use at least %.2g times the particles",
            row->name, first->q, verdict.reason, factor);
    else
        hs_note("%s: q = %.3g is not yet hydrodynamic, as %s; use at least N = %.0f", row->name,
                first->q, verdict.reason, row->particles_needed);
}

static void judge(const study *s, hs_quantity quantity, hs_limit_row *row)
{
    hs_limit *limit = &row->limit;
    row->status = "ok";
    if (isnan(limit->value)) {
        row->status = "few-points";
        if (row->points.count > 0)
            hs_note("%s: a limit needs values at three q or more; run longer, or use a larger box",
                    row->name);
        return;
    }
    hs_verdict verdict = hs_regime_judge(&s->regime, quantity, &row->points.at[0], limit);
    if (s->method == HS_LIMITS_BY_AVERAGE)
        widen(limit, verdict.doubt, row->points.at[0].q);
    const hs_point *brief =
        limit->noise > MOST_ERROR / 2 * fabs(limit->value) ? row->points.at : NULL;
    for (size_t i = HS_MIN(limit->points, (size_t)3); i-- > 0;)
        brief = hs_point_has_status(&row->points.at[i], "short") ? &row->points.at[i] : brief;
    if (brief) {
        row->status = "short";
        hs_note("%s: the data at q = %.3g are too short to trust; run longer", row->name, brief->q);
    } else if (limit->chi2 > MOST_CHI2 && limit->points > limit->order + 2) {
        row->status = "no-fit";
        hs_note(
            "%s: no smooth curve passes the points within their errors; look at them with hs-plot",
            row->name);
    } else if (verdict.q_needed > 0) {
        ask_for_particles(s, quantity, verdict, row);
    } else if (quantity <= HS_LIMIT_GAMMA && hs_point_has_status(row->points.at, "unresolved")) {
        row->status = "unresolved";
        hs_note("%s: without every pole at the smallest q, nothing shows that sound is adiabatic "
                "there; use a larger box, or run longer",
                row->name);
    }
    if (s->method == HS_LIMITS_BY_AVERAGE && limit->error > MOST_ERROR * fabs(limit->value) &&
        strcmp(row->status, "ok") != 0)
        limit->value = limit->error = limit->noise = NAN;
}

static void compare(hs_limit_row *row, hs_measure other)
{
    row->other = other;
    row->z = (row->limit.value - other.value) / hypot(row->limit.error, other.error);
    if (fabs(row->z) > MOST_Z && strcmp(row->status, "ok") == 0) {
        row->status = "disagree";
        hs_note(
            "%s: the two routes differ by %.1f errors; add a larger box, and trust neither error "
            "until they agree",
            row->name, fabs(row->z));
    }
}

static bool find_limit(const study *s, hs_quantity quantity, hs_limit_row *row)
{
    *row = (hs_limit_row){.name = quantity == HS_LIMIT_S0 ? "S0" : hs_quantity_columns[quantity],
                          .particles_needed = NAN};
    hs_points_gather(&row->points, s->boxes, hs_quantity_columns[quantity], s->most_q);
    if (s->method == HS_LIMITS_BY_PAPER
            ? !hs_paper_line(&row->points, &row->limit)
            : !hs_average_curves(&row->points, hs_regime_prior(&s->regime, quantity), &row->limit))
        return false;
    judge(s, quantity, row);
    return true;
}

/* chi_T = S(0) / (n kT). */
static void add_compressibility(const hs_header *header, hs_limit_row rows[2])
{
    double factor = 1 / (hs_header_number(header, "density") * hs_header_number(header, "kT"));
    rows[1] = rows[0];
    rows[1].name = "chi_T";
    hs_limit *limit = &rows[1].limit;
    for (size_t i = 0; i < rows[1].points.count; i++) {
        rows[1].points.at[i].value *= factor;
        rows[1].points.at[i].error *= factor;
    }
    for (size_t i = 0; i < HS_CURVE_SAMPLES; i++) {
        limit->curve[i].value *= factor;
        limit->curve[i].error *= factor;
    }
    limit->value *= factor;
    limit->error *= factor;
    limit->noise *= factor;
    if (isnan(factor)) {
        rows[1].status = "no-state";
        hs_note("chi_T is nan: give --set density=VALUE and --set kT=VALUE");
    }
}

static bool has_column(const hs_boxes *boxes, const char *name)
{
    for (size_t i = 0; i < boxes->count; i++)
        if (hs_table_find(&boxes->results[i].table, name))
            return true;
    return false;
}

static void note_errors(const study *s, const hs_limit_row *rows, size_t count)
{
    bool unknown = false, independent = false;
    for (size_t r = 0; r < count; r++) {
        const hs_point *p = &rows[r].points.at[0];
        unknown |= rows[r].limit.points && isnan(p->error);
        independent |=
            rows[r].limit.points && !hs_table_has_replicates(p->table, p->column, p->row);
    }
    if (s->method == HS_LIMITS_BY_PAPER)
        hs_note("these errors are the scatter about a line, and leave the choice of curve out");
    else if (unknown && !hs_header_is(&s->boxes->header, "source", "theory"))
        hs_note("the points have no errors, so value_err rests on their scatter alone");
    else if (independent && !unknown)
        hs_note("the points have no block data, so their errors are taken as independent");
}

bool hs_find_limits(const hs_boxes *boxes, hs_limit_method method, double most_q,
                    const hs_measure other[HS_LIMITS], hs_result *result)
{
    study s = {boxes, method, .most_q = most_q};
    hs_regime_init(&s.regime, boxes);
    if (boxes->structure && isinf(most_q))
        s.most_q =
            fmin(STRUCTURE_REACH * cbrt(hs_header_number(&boxes->header, "density")), most_q);
    HS_AUTO hs_limit_row *rows = hs_alloc(HS_LIMITS, sizeof *rows);
    size_t count = 0;
    for (int k = 0; rows && k < HS_LIMITS; k++) {
        const char *name = hs_quantity_columns[k];
        if (boxes->structure != (k == HS_LIMIT_S0))
            continue;
        if (hs_table_find_words(&boxes->results[0].table, name))
            return hs_table_need(&boxes->results[0].table, name);
        if (!has_column(boxes, name))
            continue;
        if (!find_limit(&s, (hs_quantity)k, &rows[count++]))
            return false;
        if (other)
            compare(&rows[count - 1], other[k]);
    }
    if (count == 0)
        return rows && hs_fail("the table has none of the columns c_s, Gamma, D_T, nu, eta and S");
    if (boxes->structure)
        add_compressibility(&boxes->header, &rows[count++ - 1]);
    note_errors(&s, rows, count);
    return hs_result_inherit(result, &boxes->header, &boxes->origin, "limits") &&
           (method != HS_LIMITS_BY_PAPER || hs_header_set(&result->header, "method", "paper")) &&
           hs_limits_report(rows, count, other, result);
}
