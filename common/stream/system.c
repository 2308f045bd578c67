#include "stream/system.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/number.h"
#include "stream/species.h"

#include <math.h>
#include <string.h>

double hs_box_volume(const double box[3][3])
{
    const double *a = box[0], *b = box[1], *c = box[2];
    return fabs(a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
                a[2] * (b[0] * c[1] - b[1] * c[0]));
}

static bool set_known(hs_header *header, const char *key, double value)
{
    return !(value > 0 && isfinite(value)) || hs_header_set_number(header, key, value);
}

static bool set_names(hs_header *header, const char *key, const hs_word *names, size_t count)
{
    char list[HS_MAX_CURRENTS * (HS_MAX_NAME + 1)] = "", *end = list;
    for (size_t i = 0; i < count; i++) {
        if (i == HS_MAX_CURRENTS || !hs_species_name_is_valid(names[i].text))
            return hs_fail("'%s' cannot name a current: there may be %d, each of up to %d letters "
                           "and digits",
                           names[i].text, HS_MAX_CURRENTS, HS_MAX_NAME);
        end = stpcpy(stpcpy(end, i ? " " : ""), names[i].text);
    }
    return count == 0 || hs_header_set(header, key, list);
}

static bool describe_parts(const hs_system *system, hs_header *header)
{
    hs_composition composition;
    hs_composition_count(&composition, system);
    return (!system->breathes || hs_header_set(header, "box_changes", "yes")) &&
           hs_composition_describe(&composition, header) &&
           set_names(header, "currents", system->currents, system->current_count) &&
           set_known(header, "flux_dt", system->flux_dt) &&
           set_names(header, "flux_currents", system->flux_currents, system->flux_current_count);
}

bool hs_system_describe(const hs_system *system, hs_header *header)
{
    double particles = (double)system->particles, mass = 0, box[9];
    double cell = hs_box_volume(system->box);
    double volume = system->volume > 0 ? system->volume : cell;
    for (size_t i = 0; system->masses && i < system->particles; i++)
        mass += system->masses[i];
    for (int i = 0; i < 9; i++)
        box[i] = system->box[i / 3][i % 3];
    if (!isfinite(volume + mass + system->kT + system->dt))
        return hs_fail("the volume, mass, kT or dt is too large for a number; check the units");
    return hs_header_set(header, "kind", "trajectory") &&
           set_known(header, "particles", particles) &&
           set_known(header, "density", hs_round_digits(particles / volume, 13)) &&
           (cell == 0 || hs_header_set_numbers(header, "box", box, 9)) &&
           set_known(header, "volume", volume) &&
           set_known(header, "mass", hs_round_digits(mass / particles, 12)) &&
           set_known(header, "kT", system->kT) && set_known(header, "dt", system->dt) &&
           (cell == 0 ||
            hs_header_set(header, "positions", system->unwrapped ? "unwrapped" : "wrapped")) &&
           describe_parts(system, header);
}

/* A number that may be absent, and is then 0. */
static bool optional(const hs_header *header, const char *key, double *value)
{
    *value = 0;
    return !hs_header_get(header, key) || hs_header_need(header, key, value);
}

bool hs_system_read(const hs_header *header, hs_system *system)
{
    double particles, box[9] = {0};
    if (!optional(header, "particles", &particles) || !optional(header, "kT", &system->kT) ||
        !optional(header, "volume", &system->volume) || !optional(header, "dt", &system->dt) ||
        !optional(header, "flux_dt", &system->flux_dt))
        return false;
    if (particles > HS_MAX_PARTICLES || particles != floor(particles))
        return hs_fail("the header's particles is %g, not a count within the limit of %d",
                       particles, HS_MAX_PARTICLES);
    system->particles = (size_t)particles;
    system->unwrapped = hs_header_is(header, "positions", "unwrapped");
    system->breathes = hs_header_is(header, "box_changes", "yes");
    bool boxed = hs_header_get(header, "box");
    bool numbers = hs_header_numbers(header, "box", box, 9);
    memcpy(system->box, box, sizeof box);
    double cell = hs_box_volume(((const hs_system *)system)->box);
    if (boxed && !(numbers && isnormal(cell)))
        return hs_fail("the header's box is not nine numbers that span a volume");
    if (system->volume == 0)
        system->volume = cell;
    return true;
}

bool hs_system_check_masses(const hs_system *system)
{
    for (size_t i = 0; system->masses && i < system->particles; i++)
        if (!(system->masses[i] > 0 && isfinite(system->masses[i])))
            return hs_fail("the mass of particle %zu is %g", i + 1, system->masses[i]);
    return true;
}
