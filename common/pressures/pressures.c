#include "pressures/pressures.h"

#include "base/memory.h"
#include "result/list.h"
#include "result/result.h"
#include "sim/blend_keys.h"
#include "stream/doubt.h"
#include "theory/eos.h"

#include <math.h>

void hs_pressures_free(hs_pressures *pressures)
{
    hs_header_free(&pressures->header);
    hs_origin_free(&pressures->origin);
}

/* From the column of that name, or else from the header. */
static bool add_row(hs_pressures *all, const hs_result *input, size_t row, double particles)
{
    hs_pressure point = {hs_result_number(input, "density", row), hs_result_number(input, "p", row),
                         hs_result_number(input, "p_err", row),
                         hs_result_number(input, "particles", row)};
    double kT = hs_result_number(input, "kT", row);
    if (isnan(point.particles))
        point.particles = particles;
    if (fabs(kT - 1) > 1e-6)
        return hs_fail("kT is %g; give p in units of kT", kT);
    if (!(point.density > 0 && point.density * hs_blend_moment(&all->blend, 3) < HS_CLOSE_PACKING))
        return hs_fail("the density is %g; it must lie between 0 and close packing", point.density);
    if (!(point.p > point.density && isfinite(point.p)))
        return hs_fail("p is %g, but for hard spheres it exceeds the density, %g", point.p,
                       point.density);
    if (point.error < 0 || isinf(point.error) || point.particles < 2)
        return hs_fail("p_err (%g) or particles (%g) is out of range", point.error,
                       point.particles);
    if (all->count == HS_MAX_PRESSURES)
        return hs_fail("there are more than %d pressures; pool those of one state with hs-merge",
                       HS_MAX_PRESSURES);
    for (const hs_pressure *seen = all->points; seen < all->points + all->count; seen++)
        if (seen->density == point.density && seen->p == point.p && seen->error == point.error)
            return hs_fail("this pressure came before, and twice would fake a smaller error");
    all->points[all->count++] = point;
    return true;
}

static bool add_result(hs_pressures *all, const hs_result *input, double particles)
{
    const char *units = hs_header_get(&input->header, "units");
    if (units && !hs_header_is(&input->header, "units", "hs"))
        return hs_fail("the units are '%.20s', but these formulas hold for hard spheres alone",
                       units);
    hs_blend blend;
    if (!hs_blend_from_header(&blend, &input->header))
        return false;
    if (all->count > 0 && !hs_blend_equals(&blend, &all->blend))
        return hs_fail("its species are not those of the pressures before it");
    all->blend = blend;
    if (!hs_table_need(&input->table, "p") ||
        (!hs_header_get(&input->header, "density") && !hs_table_need(&input->table, "density")))
        return false;
    for (size_t row = 0; row < input->table.rows; row++)
        if (!add_row(all, input, row, particles))
            return hs_fail("row %zu: %s", row + 1, hs_error());
    return hs_header_add_commands(&all->header, &input->header) &&
           hs_doubts_merge(&all->header, &input->header) &&
           hs_origin_add(&all->origin, input->origin.spans, input->origin.count);
}

bool hs_pressures_read(hs_reader *reader, double particles, hs_pressures *pressures)
{
    for (;;) {
        HS_SCOPED(hs_result_free) hs_result input = {0};
        int got = hs_result_read(reader, "transport", &input);
        if (got <= 0)
            return got == 0 && (pressures->count > 0 || hs_fail("the input has no rows"));
        if (!add_result(pressures, &input, particles))
            return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    }
}

double hs_pressure_infinite(const hs_pressure *point)
{
    static const hs_eos best = {.model = HS_MKLM};
    return point->p - hs_eos_finite_size(&best, point->density, point->particles);
}

double hs_pressure_correction_error(const hs_pressure *point)
{
    return fabs(hs_pressure_infinite(point) - point->p) / 10;
}

bool hs_pressures_correct(hs_pressures *pressures, bool always)
{
    hs_pressure *first = pressures->points, *end = first + pressures->count;
    bool mixed = false;
    for (const hs_pressure *point = first; point < end; point++)
        mixed |= point->particles != first->particles &&
                 !(isnan(point->particles) && isnan(first->particles));
    if (mixed && !always)
        hs_note("the boxes differ in size, so every pressure is corrected to infinite N");
    for (hs_pressure *point = first; (mixed || always) && point < end; point++) {
        if (isnan(point->particles))
            return hs_fail("the size of the box at density %g is unknown; give --particles",
                           point->density);
        point->error = hypot(point->error, hs_pressure_correction_error(point));
        point->p = hs_pressure_infinite(point);
        point->particles = INFINITY;
    }
    return true;
}
