#include "mixture/limits.h"

#include "base/memory.h"
#include "mixture/statics.h"
#include "structure/partials.h"

#include <math.h>

/* The statuses of a row of poles that come from its other poles. */
static const char OF_OTHER_POLES[] = "propagating unresolved overdamped no-fit aliased";

/* Vortices carry the concentration. By dimensions, that adds (kT / eta) sqrt(D / (D + nu)) q to
 * D(q), times a number that comes of an integral over 3-space. It is taken to be of this size. */
static const double COUPLING = 1 / (8 * M_PI * M_PI);

static bool fit(const hs_limit_study *study, hs_limit_row *row, hs_prior prior)
{
    if (study->method == HS_LIMITS_BY_PAPER ? !hs_paper_line(&row->points, &row->limit)
                                            : !hs_average_curves(&row->points, prior, &row->limit))
        return false;
    hs_limit_judge(row, &study->boxes->header, 3, OF_OTHER_POLES);
    hs_limit_check_reach(row, &study->boxes->header);
    return true;
}

static void shift(hs_limit_row *row, double offset)
{
    for (size_t i = 0; i < row->points.count; i++)
        row->points.at[i].value += offset;
    for (size_t i = 0; i < HS_CURVE_SAMPLES; i++)
        row->limit.curve[i].value += offset;
    row->limit.value += offset;
}

/* The curves are judged by their relative slope, so a value that may be near zero is fitted with an
 * offset that keeps it away. Those are the integrals, which alone hold if particles were left out.
 */
static bool static_limit(const hs_limit_study *study, double most_q, double offset,
                         hs_limit_row *row)
{
    hs_points_gather(&row->points, study->boxes, row->name, most_q);
    shift(row, offset);
    if (!fit(study, row, (hs_prior){0}))
        return false;
    shift(row, -offset);
    hs_limit_doubt(row, &study->boxes->header, offset != 0 ? "structure" : "structure chi_T");
    return true;
}

static bool is_bound(const hs_boxes *boxes)
{
    hs_points points;
    hs_points_gather(&points, boxes, "thermodynamic_factor", INFINITY);
    bool bound = points.count > 0 && points.at[0].value > HS_BOUND_FACTOR;
    if (bound)
        hs_note("there is no thermodynamic factor: the two species keep together, as in a salt or "
                "a molecule");
    return bound;
}

/* The last two rows are S0 and chi_T, of the total. */
static bool add_static_limits(const hs_limit_study *study, const hs_composition *c,
                              hs_limit_rows *rows)
{
    const hs_result *first = study->boxes->results;
    const hs_points *total = &rows->at[rows->count - 2].points;
    double most_q = total->count > 0 ? total->at[total->count - 1].q : 0, x[HS_MAX_SPECIES];
    double density = hs_header_number(&first->header, "density");
    bool mixes = hs_concentration_is_free(&first->header);
    hs_limit_row *row;
    if (mixes && !isnan(density * hs_header_number(&first->header, "kT"))) {
        rows->count--;
        if (!(row = hs_limit_rows_add(rows, "chi_T")) || !static_limit(study, most_q, 0, row))
            return false;
    }
    if (mixes && c->count == 2 && !is_bound(study->boxes) &&
        (!(row = hs_limit_rows_add(rows, "thermodynamic_factor")) ||
         !static_limit(study, most_q, 0, row)))
        return false;
    hs_mole_fractions(c, x);
    for (size_t pair = 0, a, b; pair < c->count * (c->count + 1) / 2; pair++) {
        hs_word name;
        hs_pair_species(c->count, pair, &a, &b);
        if (!hs_pair_name(&name, 'G', c, pair) ||
            !(row = hs_limit_rows_add(rows, hs_table_find(&first->table, name.text)->name.text)) ||
            !static_limit(study, most_q, (a == b ? 1 / x[a] : -1) / density, row))
            return false;
    }
    return true;
}

/* Diffusion depends on the size of the box at every q, so boxes are not pooled for it. */
static void keep_largest_box(hs_points *points)
{
    double most = 0;
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++)
        most = fmax(most, points->at[i].particles);
    for (size_t i = 0; i < points->count; i++)
        if (!(points->at[i].particles < most))
            points->at[kept++] = points->at[i];
    points->count = kept;
}

static hs_prior diffusion_prior(const hs_boxes *boxes, const hs_points *points)
{
    hs_regime regime;
    hs_regime_init(&regime, boxes);
    double D = points->count > 0 ? points->at[0].value : NAN, nu = regime.first[HS_LIMIT_NU];
    double width = COUPLING * regime.kT_over_rho / nu * sqrt(D / (D + nu));
    return (hs_prior){.coupling = {1, .width = isfinite(width) ? width : 0}};
}

/* The Helfand route gives Maxwell and Stefan's coefficient, and Fick's is that times the factor. */
static bool compare_diffusion(const hs_limit_study *study, const hs_limit_row *factor,
                              hs_limit_row *row)
{
    hs_other_value other;
    if (!hs_other_look_up(study->other, &study->boxes->header, "D_MS", "D_MS", &other))
        return false;
    if (isnan(other.measure.value))
        hs_note("the table to compare has no value of D_MS");
    hs_measure D_MS = other.measure;
    other.measure =
        (hs_measure){D_MS.value * factor->limit.value,
                     hypot(D_MS.error * factor->limit.value, D_MS.value * factor->limit.error)};
    if (!other.fault && !hs_limit_is_ok(factor))
        other.fault = factor->status;
    hs_other_value_apply(&other, row);
    return true;
}

static bool add_diffusion(const hs_limit_study *study, hs_limit_rows *rows)
{
    if (is_bound(study->boxes))
        return true;
    if (!hs_limit_rows_add(rows, "D_Fick") || !hs_limit_rows_add(rows, "thermodynamic_factor"))
        return false;
    hs_limit_row *factor = &rows->at[rows->count - 1], *row = factor - 1;
    hs_points_gather(&row->points, study->boxes, row->name, study->most_q);
    keep_largest_box(&row->points);
    if (!fit(study, row, diffusion_prior(study->boxes, &row->points)) ||
        !static_limit(study, study->most_q, 0, factor))
        return false;
    hs_limit_doubt(row, &study->boxes->header, "sound_modes D_Fick");
    hs_limit_forget_if_loose(row);
    return !study->other || compare_diffusion(study, factor, row);
}

static bool is_mixed(const hs_result *box, hs_box_kind kind, hs_composition *c)
{
    if (kind == HS_BOXES_STRUCTURE)
        return hs_table_has_partials(&box->table, &box->header, 'S', c);
    return kind == HS_BOXES_POLES && hs_table_find(&box->table, "D_Fick") &&
           hs_composition_read(c, &box->header) && c->count == 2;
}

bool hs_add_mixture_limits(const hs_limit_study *study, hs_boxes *boxes, hs_limit_rows *rows)
{
    hs_composition c;
    size_t mixed = 0;
    bool structure = boxes->kind == HS_BOXES_STRUCTURE;
    for (hs_result *box = boxes->results; box < boxes->results + boxes->count; box++) {
        if (!is_mixed(box, boxes->kind, &c))
            continue;
        mixed++;
        if (structure ? !hs_add_statics(box, &c) : !hs_add_factor(box, &c))
            return false;
    }
    if (mixed > 0 && mixed < boxes->count)
        return hs_fail("only some of the inputs have partials; give hs-corr --partial for all");
    return mixed == 0 ||
           (structure ? add_static_limits(study, &c, rows) : add_diffusion(study, rows));
}
