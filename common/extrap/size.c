/* A box cuts off the slow flows that carry part of each coefficient, which takes away a term in
 * 1 / L. Its fixed energy and momentum add one in 1 / N, which is all that the pressure has. */
#include "extrap/size.h"

#include "base/memory.h"
#include "extrap/falloff.h"
#include "result/list.h"

#include <math.h>
#include <string.h>

typedef enum { PRESSURE, SHEAR, BULK, HEAT, DIFFUSION } law;

static const char *const names[] = {"p", "eta", "zeta", "kappa", "D"};

/* Likely sizes, as shares of the value. The term in N^(-1/3) is known to within so much, and that
 * in 1 / N is a few to twenty. Each further term is the one before times about N^(-1/3), or for the
 * pressure 10 / N. */
static const double COUPLING[] = {[SHEAR] = 0.07, [BULK] = 0.2, [HEAT] = 0.07, [DIFFUSION] = 1};
static const double FEW_PARTICLES = 10, NEXT_PRESSURE = 10;

/* A term in 1 / L of any size is believed only if it lowers chi^2 by twice this, beyond its cost.
 */
static const double AGAINST_THEORY = 3;

/* About the most that a coefficient of a liquid changes with temperature, in logarithms. */
static const double THERMAL_POWER = 2;

typedef struct {
    law law;
    double spacing;  /* n^(-1/3), so that N^(-1/3) is that over L */
    double coupling; /* from hs_coupling_share() */
} fluid;

static void add_laws(hs_candidates *candidates, const hs_points *points, const void *context)
{
    const fluid *f = context;
    double size = fabs(points->at[0].value), a = f->spacing;
    hs_omitted side = {1, size * COUPLING[f->law] * a, -size * f->coupling * a},
               area = {2, .width = side.width * a},
               volume = {3, .width = size * FEW_PARTICLES * pow(a, 3)},
               beyond = {4, .width = volume.width * a};
    for (size_t n = 2; n <= points->count; n++) {
        if (f->law == PRESSURE) {
            hs_omitted next = {6, .width = volume.width * NEXT_PRESSURE * pow(a, 3)};
            hs_candidates_add(candidates, points, (hs_series){1, n, {next}, .law = {3}});
            hs_candidates_add(candidates, points, (hs_series){2, n, .law = {3, 6}});
            continue;
        }
        double doubt = f->law == DIFFUSION ? 0 : AGAINST_THEORY;
        hs_candidates_add(candidates, points,
                          (hs_series){2, n, {area, beyond}, {1, 3}, .doubt = doubt});
        if (f->law == DIFFUSION) {
            hs_candidates_add(candidates, points, (hs_series){1, n, {area, volume}, .law = {1}});
        } else {
            hs_candidates_add(candidates, points,
                              (hs_series){0, .points = n, {side, area, volume}});
            hs_candidates_add(candidates, points,
                              (hs_series){1, n, {side, area, beyond}, .law = {3}});
        }
    }
}

static size_t count_sizes(const hs_points *points)
{
    size_t sizes = points->count > 0;
    for (size_t i = 1; i < points->count; i++)
        sizes += points->at[i].q > 1.01 * points->at[i - 1].q;
    return sizes;
}

static double temperature_of(const hs_boxes *boxes, const hs_point *point)
{
    const hs_result *box = boxes->results;
    while (&box->table != point->table)
        box++;
    return hs_result_number(box, "kT", point->row);
}

/* Runs at fixed energy each find their own temperature. The limit is for that of the first. */
static void allow_for_temperature(const hs_boxes *boxes, law kind, hs_points *points)
{
    double kT = hs_header_number(&boxes->header, "kT");
    double ideal = hs_header_number(&boxes->header, "density") * kT;
    for (hs_point *p = points->at; p < points->at + points->count; p++) {
        double size = fabs(p->value) + (kind == PRESSURE ? 3 * ideal : 0);
        double shift = THERMAL_POWER * size * (temperature_of(boxes, p) / kT - 1);
        p->error = isnan(shift) ? p->error : hypot(p->error, shift);
    }
}

static bool add_row(const hs_boxes *boxes, law kind, hs_limit_rows *rows)
{
    const char *name = names[kind];
    hs_limit_row *row = hs_limit_rows_add(rows, name);
    if (!row || hs_boxes_have(boxes, name) < 0)
        return false;
    hs_points_gather(&row->points, boxes, name, INFINITY);
    bool any = row->points.count > 0;
    if (any && !hs_points_keep_weighable(&row->points))
        return hs_fail("%s has no errors, and the law of size needs them; add a column %s_err",
                       name, name);
    if (count_sizes(&row->points) < 3) {
        row->status = any ? "few-points" : hs_points_why_none(boxes, name);
        if (any)
            hs_note("%s: a limit needs boxes of three sizes or more", name);
        return true;
    }
    allow_for_temperature(boxes, kind, &row->points);
    fluid f = {kind, 1 / cbrt(hs_header_number(&boxes->header, "density")),
               hs_coupling_share(&boxes->header, kind == SHEAR ? row->points.at[0].value : NAN)};
    if (!hs_average_family(&row->points, add_laws, &f, &row->limit))
        return false;
    hs_limit_judge(row, &boxes->header, HS_MOST_POINTS,
                   kind == PRESSURE ? "early outlier short no-plateau no-moments" : "no-moments");
    hs_limit_forget_if_loose(row);
    hs_limit_doubt(row, &boxes->header, name);
    return true;
}

bool hs_add_size_limits(const hs_boxes *boxes, hs_limit_rows *rows)
{
    size_t points = 0;
    for (law k = PRESSURE; k <= DIFFUSION; k++) {
        if (!add_row(boxes, k, rows))
            return false;
        points += rows->at[rows->count - 1].points.count;
    }
    return points > 0 || hs_fail("the input has no value of p, eta, zeta, kappa or D at density %g",
                                 hs_header_number(&boxes->header, "density"));
}
