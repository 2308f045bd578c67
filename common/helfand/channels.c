#include "helfand/channels.h"

#include "base/memory.h"
#include "base/words.h"
#include "theory/eos.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const hs_interval_prefixes[] = {"", "flux_"};

enum { LIST_SIZE = 64, FEWEST_FOLLOWED = 512 };

hs_word hs_interval_name(size_t interval, const char *name)
{
    hs_word word = {0};
    snprintf(word.text, sizeof word.text, "%s%s", hs_interval_prefixes[interval], name);
    return word;
}

bool hs_channels_declare(hs_header *header, size_t interval, const double moments[HS_MOMENTS])
{
    char list[LIST_SIZE] = "none";
    int length = 0;
    for (size_t m = 0; m < HS_MOMENTS; m++)
        if (!isnan(moments[m]))
            length += snprintf(list + length, sizeof list - length, "%s%s", length ? " " : "",
                               hs_moment_names[m]);
    return hs_header_set(header, hs_interval_name(interval, "moments").text, list);
}

/* Of three values, those whose moments, from `first` on, are present. */
static double *place_present(const hs_channels *c, hs_moment first, const double *three,
                             double *walks)
{
    for (size_t axis = 0; axis < 3; axis++)
        if (c->present[first + axis])
            *walks++ = three[axis];
    return walks;
}

/* Helmert's contrasts of the diagonal, scaled to the variance of an off-diagonal moment. */
static void place_stretch(const hs_channels *c, const hs_frame *frame, double elapsed,
                          double *walks)
{
    (void)elapsed;
    double sum = 0, seen = 0;
    for (size_t m = HS_G_XX; m <= HS_G_ZZ; m++) {
        if (!c->present[m])
            continue;
        if (seen > 0)
            *walks++ = (sum - seen * frame->moments[m]) / sqrt(2 * seen * (seen + 1));
        sum += frame->moments[m];
        seen++;
    }
}

static void place_slide(const hs_channels *c, const hs_frame *frame, double elapsed, double *walks)
{
    (void)elapsed;
    place_present(c, HS_G_XY, frame->moments + HS_G_XY, walks);
}

static size_t contrasts(const hs_channels *c)
{
    return c->diagonal ? c->diagonal - 1 : 0;
}

static void place_shear(const hs_channels *c, const hs_frame *frame, double elapsed, double *walks)
{
    place_stretch(c, frame, elapsed, walks);
    place_slide(c, frame, elapsed, walks + contrasts(c));
}

static void place_trace(const hs_channels *c, const hs_frame *frame, double elapsed, double *walks)
{
    double sum = 0;
    for (size_t m = HS_G_XX; m <= HS_G_ZZ; m++)
        sum += c->present[m] ? frame->moments[m] : 0;
    *walks = sum / (double)c->diagonal - c->ideal_drift * elapsed;
}

static void place_vectors(const hs_channels *c, const hs_frame *frame, double elapsed,
                          double *walks)
{
    (void)elapsed;
    walks = place_present(c, HS_G_X, frame->moments + HS_G_X, walks);
    for (size_t i = 0; i < c->current_count; i++) {
        const double *current = frame->currents + 3 * c->currents[i].index;
        if (c->heat)
            walks = place_present(c, HS_G_X, current, walks);
        else
            memcpy(walks + 3 * i, current, 3 * sizeof *current);
    }
}

static void add_group(hs_channels *c, hs_group group)
{
    if (group.members > 0 && group.components > 0)
        c->groups[c->count++] = group;
}

static void list_groups(hs_channels *c, const hs_header *header)
{
    add_group(c, (hs_group){"shear", 1, contrasts(c) + c->off_diagonal, .place = place_shear});
    add_group(c, (hs_group){"trace", 1, c->diagonal > 0, .drifts = true, .place = place_trace});
    if (c->heat)
        add_group(c, (hs_group){"heat", 1 + c->current_count, c->heat, .place = place_vectors});
    else
        add_group(c, (hs_group){"current", c->current_count, 3, .place = place_vectors});
    if (hs_header_is(header, "symmetry", "cubic")) {
        add_group(c, (hs_group){"stretch", 1, contrasts(c), .place = place_stretch});
        add_group(c, (hs_group){"slide", 1, c->off_diagonal, .place = place_slide});
    }
    double particles = hs_header_number(header, "particles");
    if (c->interval > 0 || !(particles >= 1))
        return;
    size_t all = (size_t)fmin(particles, HS_MOST_FOLLOWED), kinds = c->composition.count;
    add_group(c, (hs_group){"displacement", 1, 3 * all, .species = -1});
    for (size_t s = 0; kinds > 1 && s < kinds; s++) {
        size_t most = HS_MAX(HS_MOST_FOLLOWED / kinds, FEWEST_FOLLOWED);
        hs_group group = {.members = 1,
                          .components = 3 * HS_MIN(c->composition.species[s].particles, most),
                          .species = (int)s};
        snprintf(group.name, sizeof group.name, "displacement%d", group.species + 1);
        add_group(c, group);
    }
}

static void list_currents(hs_channels *c, const char *names)
{
    size_t count = 0, index = 0;
    const char *list = names;
    for (size_t length; (length = hs_words_next(&list)); list += length)
        count++;
    c->too_many_currents = count > HS_MOST_CURRENTS;
    for (size_t length; (length = hs_words_next(&names)); names += length, index++) {
        hs_word name = {0};
        snprintf(name.text, sizeof name.text, "%.*s", (int)HS_MIN(length, HS_MAX_NAME), names);
        if (c->too_many_currents && (c->current_count || strcmp(name.text, HS_CHARGE_CURRENT) != 0))
            continue;
        c->currents[c->current_count].name = name;
        c->currents[c->current_count++].index = index;
    }
}

bool hs_channels_read(hs_channels *c, size_t interval, const hs_header *header)
{
    const char *list = hs_header_get(header, hs_interval_name(interval, "moments").text);
    if (!list)
        return hs_fail("the header has no key 'moments'; pool only results of the same moments");
    *c = (hs_channels){.interval = interval,
                       .volume = hs_header_number(header, "volume"),
                       .kT = hs_header_number(header, "kT"),
                       .exact = hs_header_is(header, "model", "hard-spheres") ||
                                hs_header_is(header, "model", "hard-sphere-mixture")};
    for (size_t m = 0; m < HS_MOMENTS; m++) {
        c->present[m] = hs_words_have(list, hs_moment_names[m]);
        *(m <= HS_G_ZZ   ? &c->diagonal
          : m <= HS_G_YZ ? &c->off_diagonal
                         : &c->heat) += c->present[m];
    }
    list_currents(c, hs_header_get(header, hs_interval_name(interval, "currents").text));
    if (!hs_header_need(header, hs_interval_name(interval, "dt").text, &c->dt) ||
        !hs_composition_read(&c->composition, header))
        return false;
    if (hs_channels_have_moments(c)) {
        if (!hs_header_need(header, "volume", &c->volume) || !hs_header_need(header, "kT", &c->kT))
            return false;
        double particles = hs_header_number(header, "particles");
        c->ideal_drift = particles > 0 ? particles * c->kT : 0;
    }
    list_groups(c, header);
    return true;
}

bool hs_channels_have_moments(const hs_channels *channels)
{
    return channels->diagonal + channels->off_diagonal + channels->heat > 0;
}

const hs_group *hs_channels_group(const hs_channels *channels, const char *name)
{
    for (size_t g = 0; g < channels->count; g++)
        if (strcmp(channels->groups[g].name, name) == 0)
            return &channels->groups[g];
    return NULL;
}

int hs_channels_member(const hs_channels *channels, const char *current)
{
    for (size_t i = 0; i < channels->current_count; i++)
        if (strcmp(channels->currents[i].name.text, current) == 0)
            return (int)i + (channels->heat > 0);
    return -1;
}

hs_word hs_product_name(const hs_group *group, size_t first, size_t second)
{
    hs_word word = {0};
    if (first + second == 0)
        snprintf(word.text, sizeof word.text, "%s_square", group->name);
    else
        snprintf(word.text, sizeof word.text, "%s_%d_%d", group->name, (int)HS_MIN(first, second),
                 (int)HS_MAX(first, second));
    return word;
}

hs_word hs_mean_name(const hs_group *group)
{
    hs_word word = {0};
    snprintf(word.text, sizeof word.text, "%s_mean", group->name);
    return word;
}

bool hs_spheres_are_crystal(const hs_header *header)
{
    bool started = hs_header_is(header, "start", "crystal");
    if (hs_header_is(header, "model", "hard-sphere-mixture"))
        return started;
    return hs_header_is(header, "model", "hard-spheres") &&
           hs_header_number(header, "density") >
               (started ? HS_FREEZING_DENSITY : HS_MELTING_DENSITY);
}

double hs_cube_side(const hs_header *header)
{
    double box[9];
    if (!hs_header_numbers(header, "box", box, 9))
        return NAN;
    for (size_t i = 0; i < 9; i++)
        if (fabs(box[i] / box[0] - (i % 4 == 0)) > 1e-6)
            return NAN;
    return hs_header_get(header, "box_changes") ? cbrt(hs_header_number(header, "volume")) : box[0];
}
