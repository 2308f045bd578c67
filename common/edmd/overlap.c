#include "edmd/overlap.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_SWEEPS = 2000, PATIENCE = 100 };

/* Linked lists of the spheres in cells that are at least a diameter wide. */
typedef struct {
    const hs_edmd_state *state;
    int along;
    int32_t *first, *next;
    bool push;
    double closest_squared;
    size_t overlaps;
} sweep;

static void sweep_free(sweep *s)
{
    free(s->first);
    free(s->next);
}

static bool sweep_init(sweep *s, const hs_edmd_state *state, bool push)
{
    int along = (int)fmin(state->side / hs_blend_extremes(&state->blend).largest,
                          cbrt((double)state->count) + 1);
    *s = (sweep){.state = state, .along = along < 3 ? 1 : along, .push = push};
    s->first = hs_alloc((size_t)s->along * s->along * s->along, sizeof *s->first);
    s->next = hs_alloc(state->count, sizeof *s->next);
    return s->first && s->next;
}

static double position(const hs_edmd_state *state, size_t i, int axis)
{
    return state->origin[i][axis] + state->velocity[i][axis] * state->ledger.now;
}

static void meet(sweep *s, size_t i, size_t j)
{
    const hs_edmd_state *state = s->state;
    double r[3], squared = 0;
    for (int axis = 0; axis < 3; axis++) {
        r[axis] = position(state, i, axis) - position(state, j, axis);
        if (fabs(r[axis]) > state->side / 2)
            r[axis] -= state->side * rint(r[axis] / state->side);
        squared += r[axis] * r[axis];
    }
    double diameters[2] = {hs_edmd_kind(state, i)->diameter, hs_edmd_kind(state, j)->diameter};
    double contact = (diameters[0] + diameters[1]) / 2;
    if (squared >= contact * contact)
        return;
    s->overlaps++;
    s->closest_squared = fmin(s->closest_squared, squared / (contact * contact));
    if (!s->push)
        return;
    /* Going a little too far converges sooner, and leaves no pair just touching. */
    double distance = sqrt(squared), smaller = fmin(diameters[0], diameters[1]);
    double step = 0.8 * (contact - distance) + 0.003 * (double)(i % 3 + 1) * smaller;
    for (int axis = 0; axis < 3; axis++) {
        double shift = step * (distance > 0 ? r[axis] / distance : axis == 0);
        state->origin[i][axis] += shift * (diameters[1] / contact);
        state->origin[j][axis] -= shift * (diameters[0] / contact);
    }
}

/* Meets every close pair once: each sphere meets those that were listed before it. */
static void sweep_all(sweep *s)
{
    int along = s->along, span = along == 1 ? 1 : 3;
    memset(s->first, -1, (size_t)along * along * along * sizeof *s->first);
    s->closest_squared = 1;
    s->overlaps = 0;
    for (size_t i = 0; i < s->state->count; i++) {
        int near[3][3];
        for (int axis = 0, stride = 1; axis < 3; axis++, stride *= along) {
            double turns = position(s->state, i, axis) / s->state->side;
            int cell = (int)((turns - floor(turns)) * along);
            for (int k = 0; k < 3; k++)
                near[axis][k] = (cell + (k == 2 ? along - 1 : k)) % along * stride;
        }
        for (int z = 0; z < span; z++)
            for (int y = 0; y < span; y++)
                for (int x = 0; x < span; x++)
                    for (int32_t j = s->first[near[0][x] + near[1][y] + near[2][z]]; j >= 0;
                         j = s->next[j])
                        meet(s, i, j);
        int32_t *first = &s->first[near[0][0] + near[1][0] + near[2][0]];
        s->next[i] = *first;
        *first = (int32_t)i;
    }
}

bool hs_closest_distance(const hs_edmd_state *state, double *distance)
{
    HS_SCOPED(sweep_free) sweep s;
    if (!sweep_init(&s, state, false))
        return false;
    sweep_all(&s);
    *distance = sqrt(s.closest_squared);
    return true;
}

bool hs_push_apart(hs_edmd_state *state, bool *parted)
{
    HS_SCOPED(sweep_free) sweep s;
    if (!sweep_init(&s, state, true))
        return false;
    size_t fewest = SIZE_MAX;
    for (int k = 0, best = 0; k < MOST_SWEEPS && k < best + PATIENCE && fewest > 0; k++) {
        sweep_all(&s);
        if (s.overlaps < fewest) {
            fewest = s.overlaps;
            best = k;
        }
    }
    *parted = fewest == 0;
    return true;
}
