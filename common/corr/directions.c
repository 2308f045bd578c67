#include "corr/directions.h"

#include "base/dot.h"
#include "base/memory.h"
#include "structure/bragg.h"

#include <math.h>
#include <string.h>

/* The turns and reflections of a cube: each order of the axes, with each choice of signs. */
enum { TURNS = 48, FLUID_MULTIPLES = 10, MOST_COMPONENT = 99 };

/* Boxes read from text are exact only to their last digit. */
static const double SLACK = 1e-4;

/* One direction: the shortest wave along it and its images, of each pair q and -q one. */
typedef struct {
    hs_branch branch;
    hs_wave waves[TURNS / 2];
    size_t count, multiples;
} star;

typedef struct {
    const hs_cell *cell;
    hs_bragg bragg;
    bool symmetric[TURNS];
} crystal;

bool hs_directions_add(hs_directions *directions, const char *text)
{
    long n[3], common = 1;
    const char *at = text;
    for (int k = 0; k < 3; k++) {
        char *end;
        n[k] = strtol(at, &end, 10);
        if (end == at || *end != (k < 2 ? ',' : 0) || n[k] < -MOST_COMPONENT ||
            n[k] > MOST_COMPONENT)
            return hs_fail("--along takes three whole numbers up to %d, such as 1,1,0, not '%.40s'",
                           MOST_COMPONENT, text);
        at = end + 1;
    }
    if (!(n[0] || n[1] || n[2]))
        return hs_fail("--along 0,0,0 is no direction");
    if (directions->count == HS_MAX_DIRECTIONS)
        return hs_fail("--along may be given %d times at most", HS_MAX_DIRECTIONS);
    for (long d = 2; d <= MOST_COMPONENT; d++)
        common = n[0] % d || n[1] % d || n[2] % d ? common : d;
    for (int k = 0; k < 3; k++)
        directions->along[directions->count][k] = (int)(n[k] / common);
    directions->count++;
    return true;
}

static void turn(int which, const double from[3], double to[3])
{
    static const int orders[6][3] = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1},
                                     {1, 0, 2}, {0, 2, 1}, {2, 1, 0}};
    for (int k = 0; k < 3; k++)
        to[k] = (which >> k & 1 ? -1 : 1) * from[orders[which / 8][k]];
}

/* Whether the wave fits the box; if so, its indices. */
static bool indices_of(const hs_cell *cell, const double q[3], int n[3])
{
    for (int a = 0; a < 3; a++) {
        double index = hs_dot3(q, cell->edge[a]) / (2 * M_PI);
        double size = sqrt(hs_dot3(q, q) * hs_dot3(cell->edge[a], cell->edge[a])) / (2 * M_PI);
        if (!(fabs(index - rint(index)) <= SLACK * size && fabs(index) < 1e6))
            return false;
        n[a] = (int)rint(index);
    }
    return true;
}

/* A fluid has every symmetry. */
static bool keeps_lattice(const crystal *c, int which)
{
    for (int a = 0; hs_bragg_is_crystal(&c->bragg) && a < 3; a++) {
        const long *row = c->bragg.basis[a];
        int n[3] = {(int)row[0], (int)row[1], (int)row[2]};
        double g[3], image[3];
        hs_cell_wave(c->cell, n, g);
        turn(which, g, image);
        if (!indices_of(c->cell, image, n) || !hs_bragg_holds(&c->bragg, n))
            return false;
    }
    return true;
}

static void normalize(double v[3])
{
    double length = sqrt(hs_dot3(v, v));
    for (int k = 0; k < 3; k++)
        v[k] /= length;
}

/* The first polarization is the part across q of the axis that is furthest from q, or of the last
 * of several such. For h,k,0 that is z, and for h,h,l both are those of the mirror plane. */
static void set_polarizations(hs_wave *wave, const int along[3])
{
    int apart = 2;
    for (int k = 1; k >= 0; k--)
        apart = abs(along[k]) < abs(along[apart]) ? k : apart;
    for (int k = 0; k < 3; k++)
        if (along[(k + 1) % 3] != 0 && abs(along[(k + 1) % 3]) == abs(along[(k + 2) % 3]))
            apart = k;
    double(*axes)[3] = wave->axes;
    for (int k = 0; k < 3; k++)
        axes[1][k] = (k == apart) - axes[0][apart] * axes[0][k];
    normalize(axes[1]);
    hs_cross(axes[0], axes[1], axes[2]);
}

static bool shortest_wave(const hs_cell *cell, const int along[3], hs_wave *wave)
{
    double *unit = wave->axes[0], longest = 0, q[3];
    for (int k = 0; k < 3; k++)
        unit[k] = along[k];
    normalize(unit);
    set_polarizations(wave, along);
    for (int a = 0; a < 3; a++)
        longest = fmax(longest, fabs(hs_dot3(unit, cell->edge[a])));
    for (int index = 1; index <= HS_MAX_INDEX; index++) {
        wave->q = 2 * M_PI * index / longest;
        for (int k = 0; k < 3; k++)
            q[k] = wave->q * unit[k];
        if (indices_of(cell, q, wave->n))
            return true;
    }
    return hs_fail("no wave along %d,%d,%d fits this box; give a direction in which it repeats",
                   along[0], along[1], along[2]);
}

static bool is_parallel(const double a[3], const double b[3])
{
    return fabs(hs_dot3(a, b)) > 1 - 1e-12;
}

static bool star_has(const star *s, const hs_wave *wave)
{
    for (size_t i = 0; i < s->count; i++)
        if (is_parallel(s->waves[i].axes[0], wave->axes[0]))
            return true;
    return false;
}

static bool make_star(const crystal *c, const int along[3], size_t most, star *s)
{
    *s = (star){.branch.along = {along[0], along[1], along[2]}};
    hs_wave first;
    if (!shortest_wave(c->cell, along, &first))
        return false;
    for (int which = 0; which < TURNS; which++) {
        hs_wave image = {.q = first.q};
        double q[3];
        for (int k = 0; k < 3; k++)
            turn(which, first.axes[k], image.axes[k]);
        for (int k = 0; k < 3; k++)
            q[k] = image.q * image.axes[0][k];
        if (!c->symmetric[which] || !indices_of(c->cell, q, image.n))
            continue;
        if (is_parallel(image.axes[0], first.axes[0]))
            s->branch.degenerate |= !is_parallel(image.axes[1], first.axes[1]);
        if (!star_has(s, &image))
            s->waves[s->count++] = image;
    }
    s->multiples = hs_bragg_is_crystal(&c->bragg) ? hs_bragg_multiples(&c->bragg, c->cell, first.n)
                   : most                         ? most
                                                  : FLUID_MULTIPLES;
    s->multiples = most ? HS_MIN(s->multiples, most) : s->multiples;
    for (size_t i = 0; i < 3 * s->count; i++)
        if (abs(s->waves[i / 3].n[i % 3]) * s->multiples > HS_MAX_INDEX)
            return hs_fail("the waves along %d,%d,%d reach past the limit of %d along an edge; ask "
                           "for fewer with --shells",
                           along[0], along[1], along[2], HS_MAX_INDEX);
    return s->multiples > 0 ||
           hs_fail("the shortest wave along %d,%d,%d lies outside the Brillouin zone; use a larger "
                   "box, or leave that direction out",
                   along[0], along[1], along[2]);
}

static void add_shell(hs_shells *shells, const star *s, size_t multiple)
{
    hs_wave *wave = shells->waves + shells->first[shells->count];
    for (size_t i = 0; i < s->count; i++) {
        wave[i] = s->waves[i];
        wave[i].q *= (double)multiple;
        for (int a = 0; a < 3; a++)
            wave[i].n[a] *= (int)multiple;
    }
    shells->branches[shells->count] = s->branch;
    shells->first[shells->count + 1] = shells->first[shells->count] + s->count;
    shells->count++;
}

/* Later stages tell the rows apart by q, so no two shells may have one length. */
static bool merge_stars(hs_shells *shells, const star *stars, size_t count)
{
    size_t total = 0, taken[HS_MAX_DIRECTIONS] = {0};
    for (size_t d = 0; d < count; d++)
        total += stars[d].multiples;
    if (!(shells->first = hs_alloc(total + 1, sizeof(size_t))) ||
        !(shells->branches = hs_alloc(total, sizeof(hs_branch))) ||
        !(shells->waves = hs_alloc(total * TURNS / 2, sizeof(hs_wave))))
        return false;
    for (double last = 0; shells->count < total;) {
        size_t next = 0;
        double least = INFINITY;
        for (size_t d = 0; d < count; d++) {
            double q = stars[d].waves[0].q * (double)(taken[d] + 1);
            if (taken[d] < stars[d].multiples && q < least) {
                least = q;
                next = d;
            }
        }
        if (least <= last * (1 + 1e-8)) {
            const int *a = shells->branches[shells->count - 1].along, *b = stars[next].branch.along;
            return hs_fail("%d,%d,%d and %d,%d,%d have waves of one length, which one table cannot "
                           "hold; give each to an hs-corr of its own",
                           a[0], a[1], a[2], b[0], b[1], b[2]);
        }
        add_shell(shells, &stars[next], ++taken[next]);
        last = least;
    }
    return true;
}

bool hs_shells_along(hs_shells *shells, const hs_directions *directions, size_t most,
                     const hs_cell *cell, const hs_system *system, const hs_frame *frame,
                     const char **lattice)
{
    *shells = (hs_shells){0};
    crystal c = {.cell = cell};
    HS_AUTO star *stars = hs_alloc(directions->count, sizeof *stars);
    if (!stars || !hs_bragg_find(&c.bragg, cell, system, frame))
        return false;
    bool cubic = true;
    for (int which = 0; which < TURNS; which++)
        cubic &= c.symmetric[which] = keeps_lattice(&c, which);
    *lattice = !hs_bragg_is_crystal(&c.bragg) ? "none" : cubic ? "cubic" : "other";
    size_t count = 0;
    for (size_t d = 0; d < directions->count; d++) {
        if (!make_star(&c, directions->along[d], most, &stars[count]))
            return false;
        bool known = false;
        for (size_t earlier = 0; earlier < count; earlier++)
            known |= star_has(&stars[earlier], &stars[count].waves[0]);
        count += !known;
    }
    return merge_stars(shells, stars, count);
}
