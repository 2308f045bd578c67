#include "sim/blend_keys.h"

#include "base/error.h"

bool hs_blend_from_header(hs_blend *blend, const hs_header *header)
{
    *blend = hs_pure;
    if (!hs_header_get(header, "blend"))
        return true;
    double numbers[3 * HS_MAX_KINDS];
    for (blend->count = 1; !hs_header_numbers(header, "blend", numbers, 3 * blend->count);)
        if (++blend->count > HS_MAX_KINDS)
            return hs_fail("its blend is not a fraction, a diameter and a mass for each species");
    for (size_t k = 0; k < blend->count; k++)
        blend->of[k] = (hs_kind_of_sphere){numbers[3 * k], numbers[3 * k + 1], numbers[3 * k + 2]};
    return hs_blend_check(blend);
}

bool hs_blend_describe(const hs_blend *blend, hs_header *header)
{
    if (hs_blend_is_pure(blend))
        return hs_header_set(header, "model", "hard-spheres");
    double numbers[3 * HS_MAX_KINDS], *next = numbers, diameters[HS_MAX_KINDS];
    for (const hs_kind_of_sphere *kind = blend->of; kind < blend->of + blend->count; kind++) {
        *next++ = kind->fraction;
        *next++ = diameters[kind - blend->of] = kind->diameter;
        *next++ = kind->mass;
    }
    return hs_header_set(header, "model", "hard-sphere-mixture") &&
           hs_header_set_numbers(header, "blend", numbers, 3 * blend->count) &&
           hs_header_set_numbers(header, "species_diameter", diameters, blend->count);
}
