#include "particles/bonds.h"

#include "base/dot.h"

#include <math.h>

#define MOST_STRETCH 1e-3 /* the bond of nitrogen changes by 3e-3 at 20 K */
#define LEAST_TURN 0.05

enum { FEWEST_FRAMES = 8 };

static double separation(const hs_motion *m, const hs_phase *phase, const size_t atom[2],
                         double vector[3])
{
    for (int k = 0; k < 3; k++)
        vector[k] = phase->position[k][atom[1]] - phase->position[k][atom[0]];
    hs_motion_shorten(m, vector);
    return sqrt(hs_dot3(vector, vector));
}

static hs_pair nearest_pair(const hs_motion *m, const hs_phase *phase, size_t atom)
{
    hs_pair best = {0};
    double least = INFINITY;
    for (size_t i = 0; i < m->roster->count; i++) {
        hs_pair pair = {.atom = {atom, i}};
        double length = separation(m, phase, pair.atom, pair.first);
        if (length > 0 && length < least) {
            least = length;
            best = pair;
        }
    }
    return best;
}

void hs_bonds_add(hs_bonds *bonds, const hs_motion *m, const hs_phase *phase)
{
    size_t count = m->roster->count;
    for (size_t p = 0; p < HS_PAIRS_FOLLOWED; p++) {
        hs_pair *pair = &bonds->pairs[p];
        if (bonds->frames == 0)
            *pair = nearest_pair(m, phase, (p * count / HS_PAIRS_FOLLOWED + p % 3) % count);
        double now[3], length = sqrt(hs_dot3(pair->first, pair->first));
        pair->stretch =
            fmax(pair->stretch, fabs(separation(m, phase, pair->atom, now) / length - 1));
        for (int k = 0; k < 3; k++)
            now[k] -= pair->first[k];
        pair->turn = fmax(pair->turn, sqrt(hs_dot3(now, now)) / length);
    }
    bonds->frames++;
}

bool hs_bonds_are_rigid(const hs_bonds *bonds)
{
    for (size_t p = 0; bonds->frames >= FEWEST_FRAMES && p < HS_PAIRS_FOLLOWED; p++)
        if (bonds->pairs[p].stretch < MOST_STRETCH && bonds->pairs[p].turn > LEAST_TURN)
            return true;
    return false;
}

double hs_longest_link(const hs_molecules *molecules, const hs_motion *m, const hs_phase *phase)
{
    double longest = 0, vector[3];
    for (size_t i = 0; i < m->roster->count; i++)
        longest = fmax(longest, separation(m, phase, (size_t[]){i, molecules->anchor[i]}, vector));
    return longest;
}
