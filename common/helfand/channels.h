/* What is made of the Helfand moments, currents and particles that a trajectory has: a list of
 * groups of random walks. The tally and the estimators go through that list, and know nothing of
 * what is in it. A trajectory has channels for its frames, and again for its fluxes if these come
 * at an interval of their own. */
#ifndef HS_HELFAND_CHANNELS_H
#define HS_HELFAND_CHANNELS_H

#include "stream/trajectory.h"

/* "" for the frames and "flux_" for the fluxes: it starts their keys and their annexes' names. */
enum { HS_INTERVALS = 2 };
extern const char *const hs_interval_prefixes[HS_INTERVALS];

/* The name of a key or an annex, with that prefix. */
hs_word hs_interval_name(size_t interval, const char *name);

enum { HS_MOST_FOLLOWED = 4096 }; /* particles in a group */
enum { HS_MOST_CURRENTS = 32, HS_MOST_MEMBERS = HS_MOST_CURRENTS + 1 };

typedef struct hs_channels hs_channels;

/* Walks whose steps are multiplied by each other. Each member has the same number of components,
 * which are independent and equivalent, as x, y and z are. The groups are:
 *
 *     shear           the off-diagonal moments, and the traceless part of the diagonal ones
 *     trace           the mean of the diagonal ones
 *     stretch, slide  in a cubic crystal: that traceless part, and the off-diagonal moments
 *     heat            the heat moment and then the currents; `current` if there is no heat moment
 *     displacement    the coordinates of the particles; displacement1 and so on for each species */
typedef struct {
    char name[24];
    size_t members, components;
    bool drifts; /* its steps have a mean; elsewhere symmetry makes that zero */
    /* Gives the walks, member after member. NULL for particles. `elapsed` is a time. */
    void (*place)(const hs_channels *channels, const hs_frame *frame, double elapsed,
                  double *walks);
    int species; /* of the particles, or -1 for all */
} hs_group;

struct hs_channels {
    size_t interval;
    double dt, volume, kT;
    bool exact; /* hard spheres: every run keeps one energy, so p cannot drift */
    bool present[HS_MOMENTS];
    size_t diagonal, off_diagonal, heat; /* how many of each three moments are present */
    double ideal_drift; /* N kT, or 0 if N is unknown: taken out of the trace, to keep digits */
    hs_composition composition;
    struct {
        hs_word name;
        size_t index; /* among the frame's */
    } currents[HS_MOST_CURRENTS];
    size_t current_count; /* of more than HS_MOST_CURRENTS, only that of the charge is taken */
    bool too_many_currents;
    hs_group groups[6 + HS_MAX_SPECIES];
    size_t count;
};

/* Lists the moments that are not NaN in the header's key `moments`. */
bool hs_channels_declare(hs_header *header, size_t interval, const double moments[HS_MOMENTS]);

/* From that key, `currents`, `symmetry`, the species and the state. */
bool hs_channels_read(hs_channels *channels, size_t interval, const hs_header *header);

bool hs_channels_have_moments(const hs_channels *channels);

/* The group of that name, or NULL. */
const hs_group *hs_channels_group(const hs_channels *channels, const char *name);

/* The member of `heat` or `current` that is the current of that name, or -1. */
int hs_channels_member(const hs_channels *channels, const char *current);

/* The columns of the annex "moments": the mean product of the steps of two members, and the mean
 * step of a group that drifts. */
hs_word hs_product_name(const hs_group *group, size_t first, size_t second);
hs_word hs_mean_name(const hs_group *group);

/* Whether the header is that of hard spheres that form a crystal. */
bool hs_spheres_are_crystal(const hs_header *header);

/* The side of the header's box if that is a cube, or NaN. */
double hs_cube_side(const hs_header *header);

#endif
