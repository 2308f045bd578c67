#include "crystal/branches.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_DIRECTIONS = 64, MODULUS = HS_ISOTHERMAL_MODULUS | HS_ADIABATIC_MODULUS };

/* Each transverse column is followed by its twin, which symmetry may make the same. */
static const struct {
    const char *name;
    int polarization;
    unsigned measures;
} kinds[] = {{"M_L_iso", 0, HS_ISOTHERMAL_MODULUS},
             {"M_L", 0, HS_ADIABATIC_MODULUS},
             {"M_T1", 1, MODULUS},
             {"M_T2", 2, MODULUS},
             {"eta_L", 0, HS_VISCOUS},
             {"eta_T1", 1, HS_VISCOUS},
             {"eta_T2", 2, HS_VISCOUS},
             {"D_heat", 0, HS_CONDUCTING}};

static const char *const labels[] = {"h", "k", "l"};

/* The statuses of a row of phonons that leave sound the numbers which it has. */
static const char HARMLESS[] = "sharp overdamped no-fit";

/* All the values of a box are off by about this over N. Between 500 and 4000 hard spheres at one q,
 * it is 2.1(5) for the isothermal modulus and 1.2(4) for a transverse one. */
static const double SIZE_TERM = 2;

void hs_branch_limits_free(hs_branch_limits *limits)
{
    hs_limit_rows_free(&limits->rows);
    hs_release(&limits->labels);
}

static bool direction_of(const hs_table *table, size_t row, int along[3])
{
    for (int a = 0; a < 3; a++) {
        const hs_column *column = hs_table_need(table, labels[a]);
        if (!column)
            return false;
        double n = column->values[row];
        if (!(fabs(n) < 1000 && n == rint(n)))
            return hs_fail("%s is %g in row %zu, and must be a whole number", labels[a], n,
                           row + 1);
        along[a] = (int)n;
    }
    return true;
}

static bool list_directions(const hs_boxes *boxes, int list[MOST_DIRECTIONS][3], size_t *count)
{
    for (const hs_result *box = boxes->results; box < boxes->results + boxes->count; box++)
        for (size_t row = 0; row < box->table.rows; row++) {
            int along[3];
            if (!direction_of(&box->table, row, along))
                return false;
            size_t d = 0;
            while (d < *count && memcmp(list[d], along, sizeof along) != 0)
                d++;
            if (d == MOST_DIRECTIONS)
                return hs_fail("the input is over the limit of %d directions", MOST_DIRECTIONS);
            memcpy(list[d], along, sizeof along);
            *count = HS_MAX(*count, d + 1);
        }
    return true;
}

static bool lies_along(const hs_table *table, size_t row, const int along[3])
{
    int own[3];
    return direction_of(table, row, own) && memcmp(own, along, sizeof own) == 0;
}

/* Whether the second transverse column only repeats the first, or is unknown throughout. */
static bool repeats_twin(const hs_boxes *boxes, size_t kind, const int along[3])
{
    for (const hs_result *box = boxes->results; box < boxes->results + boxes->count; box++) {
        const hs_column *twin = hs_table_find(&box->table, kinds[kind - 1].name),
                        *own = hs_table_find(&box->table, kinds[kind].name);
        for (size_t row = 0; own && row < box->table.rows; row++)
            if (lies_along(&box->table, row, along) && !isnan(own->values[row]) &&
                !(twin && twin->values[row] == own->values[row]))
                return false;
    }
    return true;
}

/* A new column that has the cells of one direction, and NaN for the rest. */
static hs_column *single_out(hs_table *table, const char *from, const int along[3],
                             const char *name)
{
    const hs_column *all = hs_table_find(table, from);
    hs_column *column = hs_table_add_measured(table, name);
    for (size_t row = 0; column && all && row < table->rows; row++) {
        if (!lies_along(table, row, along))
            continue;
        for (size_t sample = 0; sample <= table->blocks; sample++)
            hs_table_put(table, column, row, sample, hs_table_get(table, all, row, sample));
        column->error->values[row] = all->error ? all->error->values[row] : NAN;
    }
    return column;
}

/* Pairs of long waves make a branch no series in q^2. They add q^3 to a static modulus; to a
 * wave's, they add q^(3/2) through the memory of the stress. */
static double odd_power(unsigned measures)
{
    return measures == HS_ISOTHERMAL_MODULUS ? 3 : 1.5;
}

/* The coefficient of that power, over the value, if it made the whole change over the first points
 * that noise cannot explain. */
static double relative_change(const hs_points *points, double power)
{
    if (points->count < 2)
        return 0;
    const hs_point *a = points->at, *b = a + 1;
    while (b + 1 < a + points->count && b[1].q < 2.1 * a->q)
        b++;
    double span = pow(fmax(b->q, 1.5 * a->q), power) - pow(a->q, power);
    double change = fabs(b->value - a->value) - fmax(hypot(a->error, b->error), 0);
    return change / (fabs(a->value) * span);
}

/* A branch may be flat only because that term and the lattice's dispersion cancel. So its likely
 * size is taken from the steepest branch that measures the same. */
static hs_prior prior_of(const hs_branch_limits *limits, size_t at)
{
    unsigned measures = limits->labels[at].measures;
    double power = odd_power(measures), most = 0;
    for (size_t i = 0; i < limits->rows.count; i++)
        if (limits->labels[i].measures == measures)
            most = fmax(most, relative_change(&limits->rows.at[i].points, power));
    double width = most * fabs(limits->rows.at[at].points.at[0].value);
    return (hs_prior){.coupling = {power, .width = isfinite(width) ? width : 0}};
}

/* Without this, the precise points of a small box would bend the curve to their own offset. */
static void allow_for_size(hs_points *points)
{
    for (hs_point *p = points->at; p < points->at + points->count; p++)
        if (p->particles > 0) {
            p->tail = SIZE_TERM * fabs(p->value) / p->particles;
            p->error = hypot(p->error, p->tail);
        }
}

static bool find_limit(const hs_limit_study *study, hs_prior prior, hs_limit_row *row)
{
    const hs_header *header = &study->boxes->header;
    hs_points *points = &row->points;
    if (study->method == HS_LIMITS_BY_PAPER ? !hs_paper_line(points, &row->limit)
                                            : !hs_average_curves(points, prior, &row->limit))
        return false;
    hs_limit_judge(row, header, 3, HARMLESS);
    hs_limit_check_reach(row, header);
    hs_limit_forget_if_loose(row);
    hs_limit_doubt(row, header, "phonons shear_modes sound_modes");
    return true;
}

static bool add_branch(const hs_limit_study *study, hs_boxes *boxes, size_t kind, const int n[3],
                       hs_branch_limits *limits)
{
    bool digits = abs(n[0]) < 10 && abs(n[1]) < 10 && abs(n[2]) < 10;
    const char *gap = digits ? "" : "_";
    HS_AUTO char *name = hs_format("%s_%d%s%d%s%d", kinds[kind].name, n[0], gap, n[1], gap, n[2]);
    const hs_column *column = NULL;
    for (size_t i = 0; i < boxes->count; i++)
        if (!name || !(column = single_out(&boxes->results[i].table, kinds[kind].name, n, name)))
            return false;
    size_t at = limits->rows.count;
    hs_limit_row *row = column ? hs_limit_rows_add(&limits->rows, column->name.text) : NULL;
    if (!row || !hs_reserve(&limits->labels, &limits->capacity, at + 1, sizeof *limits->labels))
        return false;
    hs_points_gather(&row->points, boxes, row->name, study->most_q);
    allow_for_size(&row->points);
    limits->labels[at] =
        (hs_branch_label){{n[0], n[1], n[2]}, kinds[kind].polarization, kinds[kind].measures};
    limits->rows.count -= row->points.count == 0;
    return true;
}

bool hs_find_branch_limits(const hs_limit_study *study, hs_boxes *boxes, hs_branch_limits *limits)
{
    int directions[MOST_DIRECTIONS][3];
    size_t count = 0;
    if (!list_directions(boxes, directions, &count))
        return false;
    for (size_t kind = 0; kind < HS_COUNT(kinds); kind++)
        for (size_t d = 0; d < count; d++)
            if (!(kinds[kind].polarization == 2 && repeats_twin(boxes, kind, directions[d])) &&
                !add_branch(study, boxes, kind, directions[d], limits))
                return false;
    for (size_t i = 0; i < limits->rows.count; i++)
        if (!find_limit(study, prior_of(limits, i), &limits->rows.at[i]))
            return false;
    return limits->rows.count > 0 ||
           hs_fail("the phonons have no modulus, viscosity or D_heat; see what hs-polefit says");
}
