#include "extrap/limits.h"

#include "base/memory.h"

#include <math.h>

/* S(q) is a series in q^2 only well before its first peak, at about 2 pi n^(1/3). */
static const double STRUCTURE_REACH = 3.5;

/* What a doubt must touch to reach each row. The names eta, zeta and kappa stand for the Helfand
 * moments, which these limits do not rest on. */
static const char *const doubted[HS_LIMITS] = {[HS_LIMIT_C_S] = "sound_modes c_s",
                                               [HS_LIMIT_GAMMA] = "sound_modes Gamma",
                                               [HS_LIMIT_D_T] = "sound_modes D_T",
                                               [HS_LIMIT_NU] = "shear_modes nu",
                                               [HS_LIMIT_ETA] = "shear_modes",
                                               [HS_LIMIT_S0] = "structure S0",
                                               [HS_LIMIT_ETA_L] = "sound_modes energy_mode",
                                               [HS_LIMIT_ZETA] =
                                                   "shear_modes sound_modes energy_mode",
                                               [HS_LIMIT_KAPPA] = "sound_modes energy_mode"};

void hs_limit_conclude(const hs_limit_study *study, hs_quantity quantity, hs_limit_row *row)
{
    if (study->method == HS_LIMITS_BY_AVERAGE)
        hs_limit_forget_if_loose(row);
    hs_limit_doubt(row, &study->boxes->header, doubted[quantity]);
    if (study->other)
        hs_comparison_apply(study->other, quantity, row);
}

void hs_limit_note_method(const hs_limit_study *study, const hs_limit_row *rows, size_t count)
{
    if (study->method == HS_LIMITS_BY_PAPER)
        hs_note("these errors are the scatter about a line, and leave the choice of curve out");
    else
        hs_limits_note_errors(rows, count, &study->boxes->header);
}

/* The doubt is about what lies below the smallest q, so the curve has none of it there. */
static void widen(hs_limit *limit, double doubt, double least_q)
{
    limit->error = hypot(limit->error, doubt);
    for (size_t i = 0; i < HS_CURVE_SAMPLES && limit->curve[i].q < least_q; i++)
        limit->curve[i].error =
            hypot(limit->curve[i].error, doubt * (1 - pow(limit->curve[i].q / least_q, 2)));
}

static void judge(const hs_limit_study *study, const hs_regime *regime, hs_quantity quantity,
                  hs_limit_row *row)
{
    const hs_header *header = &study->boxes->header;
    hs_verdict verdict = {0};
    if (row->points.count > 0)
        verdict = hs_regime_judge(regime, quantity, row->points.at, &row->limit);
    if (!verdict.foregone)
        hs_limit_judge(row, header, 3, "propagating unresolved overdamped no-fit");
    if (study->method == HS_LIMITS_BY_AVERAGE && row->limit.points > 0)
        widen(&row->limit, verdict.doubt, row->points.at[0].q);
    bool twin = quantity == HS_LIMIT_NU && !isnan(regime->first[HS_LIMIT_ETA]);
    if (verdict.q_needed > 0)
        hs_limit_ask_for(row, header, verdict.q_needed, twin ? NULL : verdict.reason);
    if (hs_limit_is_ok(row) && quantity <= HS_LIMIT_GAMMA &&
        hs_point_has_status(row->points.at, "unresolved")) {
        row->status = "unresolved";
        hs_note("%s: without every pole at the smallest q, nothing shows that sound is adiabatic "
                "there; use a larger box, or run longer",
                row->name);
    }
}

static bool add_limit(const hs_limit_study *study, const hs_regime *regime, hs_quantity quantity,
                      hs_limit_rows *rows)
{
    const char *column = hs_quantity_columns[quantity];
    hs_limit_row *row = hs_limit_rows_add(rows, quantity == HS_LIMIT_S0 ? "S0" : column);
    if (!row)
        return false;
    hs_points_gather(&row->points, study->boxes, column, study->most_q);
    if (study->method == HS_LIMITS_BY_PAPER
            ? !hs_paper_line(&row->points, &row->limit)
            : !hs_average_curves(&row->points, hs_regime_prior(regime, quantity), &row->limit))
        return false;
    judge(study, regime, quantity, row);
    hs_limit_conclude(study, quantity, row);
    return true;
}

/* chi_T = S(0) / (n kT). */
static bool add_compressibility(const hs_header *header, hs_limit_rows *rows)
{
    bool dense = hs_header_number(header, "density") > 0, warm = hs_header_number(header, "kT") > 0;
    hs_limit_row *row = hs_limit_rows_add(rows, "chi_T");
    if (!row)
        return false;
    *row = row[-1];
    row->name = "chi_T";
    hs_limit_scale(row, dense && warm ? 1 / (hs_header_number(header, "density") *
                                             hs_header_number(header, "kT"))
                                      : NAN);
    hs_limit_doubt(row, header, "structure chi_T");
    if (!dense || !warm) {
        row->status = "no-state";
        hs_note("chi_T is nan: the input does not say its %s; give %s%s%s",
                dense  ? "kT"
                : warm ? "density"
                       : "density or kT",
                dense ? "" : "--set density=VALUE", dense || warm ? "" : " and ",
                warm ? "" : "--set kT=VALUE, or hs-import --temperature");
    }
    return true;
}

bool hs_add_limits(const hs_limit_study *given, hs_limit_rows *rows)
{
    hs_limit_study study = *given;
    const hs_boxes *boxes = study.boxes;
    bool structure = boxes->kind == HS_BOXES_STRUCTURE;
    hs_regime regime;
    hs_regime_init(&regime, boxes);
    if (structure && isinf(study.most_q))
        study.most_q =
            fmin(STRUCTURE_REACH * cbrt(hs_header_number(&boxes->header, "density")), INFINITY);
    size_t first = rows->count;
    for (hs_quantity k = 0; k <= HS_LIMIT_S0; k++) {
        int has =
            structure == (k == HS_LIMIT_S0) ? hs_boxes_have(boxes, hs_quantity_columns[k]) : 0;
        if (has < 0 || (has && !add_limit(&study, &regime, k, rows)))
            return false;
    }
    if (rows->count == first)
        return hs_fail("the table has none of the columns c_s, Gamma, D_T, nu, eta, eta_l, kappa "
                       "and S");
    hs_limit_note_method(&study, rows->at + first, rows->count - first);
    return !structure || add_compressibility(&boxes->header, rows);
}
