#include "extrap/zero_frequency.h"

#include "base/memory.h"
#include "extrap/falloff.h"

#include <math.h>
#include <string.h>

/* The first point must have this share of the limit. A box is asked for in which it has more. */
static const double LEAST_SHARE = 0.5, WANTED_SHARE = 0.7;

/* The q at which a gas has that share, if it has the points' value at theirs. Its coefficients
 * fall as 1 / q at the last, so the points bound the limit only from below: for hard spheres
 * it is taken to be at least Enskog's. */
static double wanted_q(const hs_limit_row *row, double limit)
{
    const hs_point *first = row->points.at;
    return first->q * sqrt((pow(WANTED_SHARE, -2) - 1) / (pow(limit / first->value, 2) - 1));
}

static void judge(const hs_limit_study *study, hs_quantity quantity, hs_limit_row *row)
{
    const hs_header *header = &study->boxes->header;
    if (row->points.count == 0) {
        row->status = hs_points_why_none(study->boxes, hs_quantity_columns[quantity]);
        return;
    }
    hs_fluid spheres = hs_regime_spheres(header);
    double known = quantity == HS_LIMIT_ETA     ? spheres.eta
                   : quantity == HS_LIMIT_KAPPA ? spheres.kappa
                                                : spheres.eta_l;
    double limit = fmax(row->limit.value, known), first = row->points.at[0].value;
    if (first > 0 && first < LEAST_SHARE * limit && !hs_point_has_status(row->points.at, "short") &&
        !hs_point_has_status(row->points.at, "no-plateau"))
        hs_limit_ask_for(row, header, wanted_q(row, limit), "the limit is far from every point");
    hs_limit_judge(row, header, 3, NULL);
}

static hs_falloff foreknown(const hs_limit_study *study, hs_quantity quantity)
{
    const hs_header *header = &study->boxes->header;
    hs_points shear;
    hs_points_gather(&shear, study->boxes, "eta", INFINITY);
    double eta = shear.count > 0 && quantity != HS_LIMIT_KAPPA ? shear.at[0].value : NAN;
    return (hs_falloff){hs_header_number(header, "density"), hs_coupling_share(header, eta)};
}

static bool add_fitted(const hs_limit_study *study, hs_quantity quantity, const char *name,
                       hs_limit_rows *rows)
{
    const char *column = hs_quantity_columns[quantity];
    hs_limit_row *row = hs_limit_rows_add(rows, name);
    if (!row || hs_boxes_have(study->boxes, column) < 0)
        return false;
    hs_points_gather(&row->points, study->boxes, column, study->most_q);
    if (study->method == HS_LIMITS_BY_PAPER
            ? !hs_paper_line(&row->points, &row->limit)
            : !hs_average_falloffs(&row->points, foreknown(study, quantity), &row->limit))
        return false;
    judge(study, quantity, row);
    return true;
}

/* The two viscosities come from different modes, so their errors add in squares. */
static void find_bulk(const hs_limit_row *shear, const hs_limit_row *along, hs_limit_row *row)
{
    hs_limit *limit = &row->limit;
    limit->value = along->limit.value - 4 * shear->limit.value / 3;
    limit->error = hypot(along->limit.error, 4 * shear->limit.error / 3);
    limit->noise = hypot(along->limit.noise, 4 * shear->limit.noise / 3);
    row->status = hs_limit_is_ok(along) ? shear->status : along->status;
    row->particles_needed = fmax(along->particles_needed, shear->particles_needed);
    if (hs_limit_is_ok(row) && limit->value < 2 * limit->error &&
        limit->error > 1e-4 * along->limit.value) {
        row->status = "unresolved";
        hs_note("zeta: it is lost in the errors of eta_l and eta, of which it is the difference; "
                "hs-helfand measures it apart");
    }
}

bool hs_add_memory_limits(const hs_limit_study *study, hs_limit_rows *rows)
{
    static const hs_quantity order[] = {HS_LIMIT_ETA, HS_LIMIT_ETA_L, HS_LIMIT_ZETA,
                                        HS_LIMIT_KAPPA};
    size_t first = rows->count;
    if (!add_fitted(study, HS_LIMIT_ETA, first ? "eta_memory" : "eta", rows) ||
        !add_fitted(study, HS_LIMIT_ETA_L, "eta_l", rows) || !hs_limit_rows_add(rows, "zeta") ||
        !add_fitted(study, HS_LIMIT_KAPPA, "kappa", rows))
        return false;
    hs_limit_row *added = rows->at + first;
    find_bulk(&added[0], &added[1], &added[2]);
    for (size_t k = 0; k < HS_COUNT(order); k++)
        hs_limit_conclude(study, order[k], &added[k]);
    hs_limit_note_method(study, added, HS_COUNT(order));
    return true;
}
