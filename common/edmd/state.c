#include "edmd/engine.h"

#include "base/memory.h"
#include "edmd/overlap.h"

bool hs_edmd_accepts(size_t count, double side, const hs_blend *blend)
{
    if (count < 2 || count > HS_EDMD_MAX_SPHERES)
        return hs_fail("the number of spheres must be from 2 to %d", HS_EDMD_MAX_SPHERES);
    double density = (double)count / (side * side * side);
    double largest = hs_blend_extremes(blend).largest, least_side = HS_EDMD_MIN_SIDE * largest;
    double least = HS_EDMD_MIN_DENSITY / pow(largest, 3),
           most = M_SQRT2 / hs_blend_moment(blend, 3);
    if (!(density >= least * (1 - 1e-9) && density < most))
        return hs_fail("the density must be at least %g and below close packing, %.6g", least,
                       most);
    if (side < least_side)
        return hs_fail("a box of side %.3g is too small: below %g a sphere could touch two images "
                       "of another; at this density take at least %.0f spheres",
                       side, least_side, ceil(density * pow(least_side, 3)));
    return true;
}

bool hs_edmd_state_init(hs_edmd_state *state, size_t count, double side, const hs_blend *blend)
{
    *state = (hs_edmd_state){.count = count, .side = side, .blend = *blend};
    if (!hs_edmd_accepts(count, side, blend))
        return false;
    state->kind = hs_alloc(count, sizeof *state->kind);
    state->origin = hs_alloc(count, sizeof *state->origin);
    state->velocity = hs_alloc(count, sizeof *state->velocity);
    state->image = hs_alloc(count, sizeof *state->image);
    for (size_t kind = 1; state->kind && kind < blend->count; kind++) {
        size_t first = hs_blend_first(blend, kind, count);
        memset(state->kind + first, (int)kind, count - first);
    }
    return state->kind && state->origin && state->velocity && state->image;
}

void hs_edmd_state_free(hs_edmd_state *state)
{
    hs_release(&state->kind);
    hs_release(&state->origin);
    hs_release(&state->velocity);
    hs_release(&state->image);
    state->ledger = (hs_edmd_ledger){0};
}

double hs_edmd_state_time(const hs_edmd_state *state)
{
    return (double)state->ledger.epoch * state->ledger.epoch_length + state->ledger.now;
}

/* Time for some 64 events a sphere: collisions, at about Enskog's rate, and changes of cell. */
static double epoch_length(const hs_edmd_state *state)
{
    double density = (double)state->count / (state->side * state->side * state->side);
    double vacant = 1 - density * M_PI / 6;
    double rate = 3.5 * density * (1 + vacant) / (vacant * vacant * vacant) + cbrt(density);
    if (!hs_blend_is_pure(&state->blend))
        rate = hs_blend_collision_rate(&state->blend, density) +
               cbrt(density) / sqrt(hs_blend_extremes(&state->blend).lightest);
    return ldexp(1, ilogb(96 / rate));
}

void hs_edmd_state_begin(hs_edmd_state *state)
{
    hs_moment_set flux = {0};
    for (size_t i = 0; i < state->count; i++) {
        const double *v = state->velocity[i];
        hs_add_flux(&flux, (hs_vec3){v[0], v[1], v[2]}, hs_edmd_kind(state, i)->mass);
        for (int axis = 0; axis < 3; axis++) {
            double x = state->origin[i][axis] + v[axis] * state->ledger.now;
            state->origin[i][axis] = x - state->side * floor(x / state->side);
            state->image[i][axis] = 0;
        }
    }
    state->ledger = (hs_edmd_ledger){.epoch_length = epoch_length(state)};
    hs_store_moments(state->ledger.flux, &flux);
}

static bool ledger_is_sound(const hs_edmd_state *state)
{
    const hs_edmd_ledger *ledger = &state->ledger;
    double usual = epoch_length(state), length = ledger->epoch_length;
    bool sound = (length == usual || length == usual / 2 || length == usual * 2) &&
                 ledger->now >= 0 && ledger->now < length && ledger->epoch >= 0 &&
                 ledger->epoch < INT64_C(1) << 50 && ledger->collisions >= 0 &&
                 ledger->collisions < INT64_MAX / 2;
    for (int k = 0; k < HS_EDMD_MOMENTS; k++)
        sound = sound && isfinite(ledger->settled[k] + ledger->offset[k] + ledger->flux[k]);
    return sound;
}

bool hs_edmd_state_check(const hs_edmd_state *state)
{
    if (!hs_edmd_accepts(state->count, state->side, &state->blend))
        return false;
    if (!ledger_is_sound(state))
        return hs_fail("its clock or its moments are out of range");
    double twice_energy = 0, thermal = 1 / sqrt(hs_blend_extremes(&state->blend).lightest);
    double farthest = 2 * state->side + 100 * thermal * state->ledger.epoch_length;
    for (size_t i = 0; i < state->count; i++)
        for (int axis = 0; axis < 3; axis++) {
            if (!(fabs(state->origin[i][axis]) < farthest))
                return hs_fail("sphere %zu is far outside the box", i);
            twice_energy +=
                hs_edmd_kind(state, i)->mass * state->velocity[i][axis] * state->velocity[i][axis];
        }
    double kT = twice_energy / (3 * (double)state->count), closest;
    if (!(fabs(kT - 1) < 1e-6))
        return hs_fail("its temperature is %g, not 1", kT);
    if (!hs_closest_distance(state, &closest))
        return false;
    return closest > 1 - 1e-9 ||
           hs_fail("two spheres overlap, at %.9g of their distance at contact", closest);
}
