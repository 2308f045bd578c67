#include "helfand/channels.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define BOLTZMANN 1.380649e-23 /* J/K */

const char *const hs_square_names[] = {"shear_square", "trace_square", "heat_square",
                                       "displacement_square"};

enum { LIST_SIZE = 64 };

bool hs_channels_declare(hs_header *header, const double moments[HS_MOMENTS])
{
    char list[LIST_SIZE] = "none";
    int length = 0;
    for (size_t m = 0; m < HS_MOMENTS; m++)
        if (!isnan(moments[m]))
            length += snprintf(list + length, sizeof list - length, "%s%s", length ? " " : "",
                               hs_moment_names[m]);
    return hs_header_set(header, "moments", list);
}

static bool listed(const char *list, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = strstr(list, name); at; at = strstr(at + 1, name))
        if (at[length] == ' ' || at[length] == '\0')
            return true;
    return false;
}

static void count_walks(hs_channels *c, const char *list, double particles)
{
    for (size_t m = 0; m < HS_MOMENTS; m++) {
        c->present[m] = listed(list, hs_moment_names[m]);
        if (m <= HS_G_ZZ)
            c->diagonal += c->present[m];
        else
            c->count[m <= HS_G_YZ ? HS_SHEAR : HS_HEAT] += c->present[m];
    }
    c->count[HS_TRACE] = c->diagonal > 0;
    c->count[HS_SHEAR] += c->diagonal - c->count[HS_TRACE];
    c->count[HS_DISPLACEMENT] = particles >= 1 ? 3 * (size_t)fmin(particles, HS_MOST_FOLLOWED) : 0;
}

bool hs_channels_read(hs_channels *channels, const hs_header *header)
{
    const char *list = hs_header_get(header, "moments");
    if (!list)
        return hs_fail("the header has no key 'moments'; pool only results of the same moments");
    double particles = hs_header_number(header, "particles");
    hs_channels c = {.scale[HS_DISPLACEMENT] = 0.5,
                     .exact = hs_header_is(header, "model", "hard-spheres")};
    count_walks(&c, list, particles);
    if (!hs_header_need(header, "dt", &c.dt))
        return false;
    c.volume = hs_header_number(header, "volume");
    c.kT = hs_header_number(header, "kT");
    if (c.count[HS_SHEAR] + c.count[HS_TRACE] + c.count[HS_HEAT] > 0) {
        if (!hs_header_need(header, "volume", &c.volume) || !hs_header_need(header, "kT", &c.kT))
            return false;
        double temperature = hs_header_is(header, "units", "si") ? c.kT / BOLTZMANN : c.kT;
        c.scale[HS_SHEAR] = c.scale[HS_TRACE] = 1 / (2 * c.kT * c.volume);
        c.scale[HS_HEAT] = c.scale[HS_SHEAR] / temperature;
        c.ideal_drift = particles > 0 ? particles * c.kT : 0;
    }
    *channels = c;
    return true;
}

void hs_channels_project(const hs_channels *channels, const double moments[HS_MOMENTS],
                         double elapsed, double *walks)
{
    /* Helmert's contrasts of the diagonal, scaled to the variance of an off-diagonal moment. */
    double sum = 0, seen = 0;
    for (size_t m = HS_G_XX; m <= HS_G_ZZ; m++) {
        if (!channels->present[m])
            continue;
        if (seen > 0)
            *walks++ = (sum - seen * moments[m]) / sqrt(2 * seen * (seen + 1));
        sum += moments[m];
        seen++;
    }
    for (size_t m = HS_G_XY; m < HS_MOMENTS; m++) {
        if (m == HS_G_X && seen > 0)
            *walks++ = sum / seen - channels->ideal_drift * elapsed;
        if (channels->present[m])
            *walks++ = moments[m];
    }
}

double hs_channels_shear_in_trace(const hs_channels *channels)
{
    return channels->diagonal ? 2.0 / (double)channels->diagonal - 2.0 / 3 : 0;
}

double hs_cube_side(const hs_header *header)
{
    double box[9];
    if (!hs_header_numbers(header, "box", box, 9))
        return NAN;
    for (size_t i = 0; i < 9; i++)
        if (fabs(box[i] / box[0] - (i % 4 == 0)) > 1e-6)
            return NAN;
    return box[0];
}
