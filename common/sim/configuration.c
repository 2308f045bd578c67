#include "sim/configuration.h"

#include "base/memory.h"
#include "edmd/overlap.h"
#include "edmd/start.h"
#include "io/number.h"
#include "sim/blend_keys.h"
#include "sim/checkpoint.h"

#include <math.h>

/* In the file's own unit of length. */
typedef struct {
    size_t count;
    double side, (*position)[3];
    bool in_metres;
    hs_blend blend; /* hs_pure, unless hs-sim made it as a mixture */
} configuration;

static void configuration_free(configuration *c)
{
    free(c->position);
}

static bool from_checkpoint(hs_reader *reader, configuration *c)
{
    HS_SCOPED(hs_checkpoint_free) hs_checkpoint checkpoint = {0};
    if (!hs_checkpoint_read(reader, &checkpoint))
        return false;
    hs_edmd_state *state = NULL;
    for (size_t k = 0; k < checkpoint.count; k++)
        if (checkpoint.runs[k].state.origin)
            state = &checkpoint.runs[k].state;
    if (!state)
        return hs_fail("%s was saved before any run began", hs_reader_name(reader));
    hs_edmd_state_begin(state);
    *c = (configuration){.count = state->count,
                         .side = state->side,
                         .position = state->origin,
                         .blend = state->blend};
    state->origin = NULL;
    return true;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    configuration *c = context;
    if (!first->position[0])
        return hs_fail("it holds no positions to start from");
    *c = (configuration){.count = system->particles,
                         .side = system->box[0][0],
                         .in_metres = hs_header_is(header, "units", "si")};
    for (int k = 0; k < 9; k++)
        if (!(fabs(system->box[k / 3][k % 3] / fabs(c->side) - (k % 4 == 0)) < 1e-6))
            return hs_fail("its box is not a cube, and hs-sim runs no other");
    return hs_blend_from_header(&c->blend, header) &&
           (c->position = hs_alloc(c->count, sizeof *c->position)) != NULL;
}

static bool keep_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    (void)run;
    configuration *c = context;
    for (size_t i = 0; i < c->count; i++)
        for (int axis = 0; axis < 3; axis++)
            c->position[i][axis] = hs_frame_item(frame, frame->position[axis], i);
    return true;
}

static bool read_configuration(const char *path, configuration *c)
{
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_open(&path, 1, NULL);
    if (!reader || hs_reader_next(reader) <= 0)
        return false;
    hs_reader_again(reader);
    if (hs_header_is(hs_reader_header(reader), "kind", "checkpoint"))
        return from_checkpoint(reader, c);
    HS_SCOPED(hs_header_free) hs_header header = {0};
    HS_SCOPED(hs_origin_free) hs_origin origin = {0};
    hs_visitor visitor = {.begin = begin, .frame = keep_frame};
    return hs_trajectory_read(reader, &visitor, c, &header, &origin) > 0 && hs_reader_last(reader);
}

static bool same_numbers(const hs_blend *a, const hs_blend *b, size_t spheres)
{
    bool same = a->count == b->count;
    for (size_t kind = 1; same && kind < a->count; kind++)
        same = hs_blend_first(a, kind, spheres) == hs_blend_first(b, kind, spheres);
    return same;
}

static bool place(const configuration *c, hs_plan *plan, hs_edmd_state *state)
{
    static const char remedy[] = "give lengths in sphere diameters, or -n to scale the box";
    bool scaled = !isnan(plan->density) || plan->packing > 0, parted = false;
    if (plan->particles > 0 && (size_t)plan->particles != c->count)
        return hs_fail("it has %zu particles, not %ld; leave out -N", c->count, plan->particles);
    if (!scaled && c->in_metres)
        return hs_fail("its lengths are in metres; %s", remedy);
    plan->particles = (long)c->count;
    if (plan->blend.count == 0)
        plan->blend = c->blend;
    if (!hs_plan_settle_state(plan))
        return false;
    double side = scaled ? hs_plan_side(c->count, plan->density) : c->side, closest;
    if (!hs_edmd_state_init(state, c->count, side, &plan->blend))
        return scaled ? false : hs_fail("%s; %s", hs_error(), remedy);
    for (size_t i = 0; i < c->count; i++)
        for (int axis = 0; axis < 3; axis++)
            state->origin[i][axis] = fmod(c->position[i][axis], c->side) * (side / c->side);
    hs_edmd_state_begin(state);
    if (!same_numbers(&c->blend, &plan->blend, c->count) && !hs_start_mixing(state, plan->seed))
        return false;
    if (!hs_closest_distance(state, &closest))
        return false;
    if (!scaled && closest < 0.8)
        return hs_fail("two particles are only %.3g diameters apart; %s", closest, remedy);
    if (!hs_push_apart(state, &parted))
        return false;
    return parted || hs_fail("its spheres overlap, and are too crowded to be parted; lower -n");
}

bool hs_configuration_load(const char *path, hs_plan *plan, hs_edmd_state *state)
{
    HS_SCOPED(configuration_free) configuration c = {0};
    if (!read_configuration(path, &c))
        return false;
    if (!place(&c, plan, state))
        return hs_fail("%s: %s", path, hs_error());
    plan->start = state;
    if (isnan(plan->density))
        plan->density = hs_round_digits((double)c.count / (c.side * c.side * c.side), 13);
    return true;
}
