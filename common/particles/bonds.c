#include "particles/bonds.h"

#include "base/dot.h"

#include <math.h>

#define MOST_STRETCH 1e-3 /* the bond of nitrogen changes by 3e-3 at 20 K */
#define LEAST_TURN 0.05
#define MOST_GROWTH 4 /* of the longest link in a molecule */

enum { FEWEST_FRAMES = 8, FRAMES_TO_A_LOOK = 16 };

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

static void follow_pairs(hs_bonds *bonds, const hs_motion *m, const hs_phase *phase)
{
    size_t count = m->roster->count;
    for (size_t p = 0; p < HS_PAIRS_FOLLOWED; p++) {
        hs_pair *pair = &bonds->pairs[p];
        if (bonds->frames == 0) /* an even spacing might meet only one site of the molecules */
            *pair = nearest_pair(m, phase, (p * count / HS_PAIRS_FOLLOWED + p % 3) % count);
        double now[3], length = sqrt(hs_dot3(pair->first, pair->first));
        pair->stretch =
            fmax(pair->stretch, fabs(separation(m, phase, pair->atom, now) / length - 1));
        for (int k = 0; k < 3; k++)
            now[k] -= pair->first[k];
        pair->turn = fmax(pair->turn, sqrt(hs_dot3(now, now)) / length);
    }
}

/* Among unrelated atoms, some pair is over half the box apart. */
static void follow_links(hs_bonds *bonds, const hs_motion *m, const hs_molecules *molecules,
                         const hs_phase *phase)
{
    double longest = 0, vector[3];
    for (size_t i = 0; i < m->roster->count; i++) {
        size_t anchor = molecules->anchor[i];
        longest = fmax(longest, separation(m, phase, (size_t[]){i, anchor}, vector));
        for (int k = 0; k < 3; k++)
            bonds->broken |= vector[k] != phase->position[k][anchor] - phase->position[k][i];
    }
    double side = cbrt(hs_box_volume(m->box)), spacing = side / cbrt((double)m->roster->count);
    if (bonds->frames == 0) /* a shell may start on its core */
        bonds->first_link = fmax(longest, spacing / 2);
    else
        bonds->parted |= longest > fmin(MOST_GROWTH * bonds->first_link, side / 2);
}

void hs_bonds_add(hs_bonds *bonds, const hs_motion *m, const hs_molecules *molecules,
                  const hs_phase *phase)
{
    if (!m->has_positions)
        return;
    if (m->task->facts.writers & (HS_ASE | HS_CP2K | HS_IPI))
        follow_pairs(bonds, m, phase);
    if (molecules->bound && bonds->frames % FRAMES_TO_A_LOOK == 0)
        follow_links(bonds, m, molecules, phase);
    bonds->frames++;
}

static bool are_rigid(const hs_bonds *bonds)
{
    for (size_t p = 0; bonds->frames >= FEWEST_FRAMES && p < HS_PAIRS_FOLLOWED; p++)
        if (bonds->pairs[p].stretch < MOST_STRETCH && bonds->pairs[p].turn > LEAST_TURN)
            return true;
    return false;
}

bool hs_doubt_constraints(hs_task *task, const char *witness)
{
    return (!(task->facts.writers & (HS_ASE | HS_IPI)) || !task->joint ||
            hs_task_doubt(task, "form", "p eta zeta",
                          "the %s show constraints, whose forces ASE and i-PI leave out of the "
                          "stress; run without them",
                          witness)) &&
           (!(task->facts.writers & HS_IPI) || task->temperature > 0 ||
            hs_task_doubt(task, "temperature", HS_OF_FLUXES " sound_modes",
                          "the %s show constraints, for which i-PI's temperature does not allow; "
                          "give the true --temperature",
                          witness));
}

bool hs_bonds_judge(const hs_bonds *bonds, const hs_motion *m, bool joined)
{
    hs_task *task = m->task;
    if (bonds->parted && (joined || m->roster->mixture) &&
        !hs_task_doubt(task, "species",
                       joined ? HS_OF_MOTION " kappa structure" : "kappa D_MS sigma",
                       "atoms of one molecule are too far apart to be bound; give each molecule "
                       "and each free ion a number of its own"))
        return false;
    return !are_rigid(bonds) ||
           (hs_doubt_constraints(task, "positions") &&
            (!(task->facts.writers & HS_CP2K && task->joint && bonds->broken) ||
             hs_task_doubt(task, "form", "p eta zeta",
                           "rigid bonds cross the box, and CP2K then gets their stress wrong; "
                           "start from whole molecules")));
}
