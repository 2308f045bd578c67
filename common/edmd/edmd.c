#include "edmd/engine.h"

#include "base/memory.h"
#include "edmd/pages.h"

enum { PREFETCH_FROM = 12000 }; /* spheres */

static void load_moments(hs_moment_set *set, const double array[HS_EDMD_MOMENTS])
{
    *set = (hs_moment_set){{array[0], array[1], array[2]},
                           {array[3], array[4], array[5]},
                           {array[6], array[7], array[8]}};
}

/* A float is off by 6e-8 of its size. A position is the sum of an origin in the box and a flight of
 * up to an epoch, and the discriminant is a difference of squares as large as the block's diagonal.
 */
static void allow_for_rounding(hs_edmd *engine)
{
    hs_extremes range = hs_blend_extremes(&engine->blend);
    double fastest = 0, thermal = 1 / sqrt(range.lightest);
    for (size_t i = 0; i < engine->count; i++) {
        hs_vec3 velocity = hs_load3(engine->spheres[i].velocity);
        fastest = HS_MAX(fastest, hs_dot(velocity, velocity));
    }
    double flight = fmax(8 * thermal, 1.3 * sqrt(fastest)) * engine->epoch_length;
    double extent = flight + engine->period.side, diagonal_squared = 0;
    for (int axis = 0; axis < 3; axis++)
        diagonal_squared += 4.0 * engine->grid.edge[axis] * engine->grid.edge[axis];
    double rounding = 6e-8 * (16 * extent * range.largest + 8 * diagonal_squared);
    for (size_t a = 0; a < engine->blend.count; a++)
        for (size_t b = 0; b < engine->blend.count; b++)
            engine->widened[a][b] = (float)(engine->touch[a][b].distance_squared *
                                                (1 + 2 * engine->by_cells->rough_error) +
                                            rounding);
    engine->receding = (float)(-1e-3 * range.largest * thermal);
}

/* Cells that are filled afresh always have room. Lists get another chance in the next epoch. */
static void fall_back(hs_edmd *engine)
{
    engine->loop = engine->by_cells;
    engine->loop->predict_all(engine);
}

static void predict_all(hs_edmd *engine)
{
    allow_for_rounding(engine);
    engine->loop = engine->lists.cells ? engine->by_lists : engine->by_cells;
    if (!engine->loop->predict_all(engine))
        fall_back(engine);
}

static void run(hs_edmd *engine, double until)
{
    while (!engine->loop->run(engine, until))
        fall_back(engine);
}

static hs_touch touch_between(const hs_kind_of_sphere *a, const hs_kind_of_sphere *b)
{
    double distance = (a->diameter + b->diameter) / 2, mean = (a->mass + b->mass) / 2;
    return (hs_touch){
        {b->mass / mean, a->mass / mean}, distance * distance, a->mass * b->mass / mean};
}

static bool allocate(hs_edmd *engine)
{
    engine->spheres = hs_alloc_pages(engine->count, sizeof *engine->spheres);
    engine->image = hs_alloc(engine->count + 1, sizeof *engine->image);
    engine->kind = hs_alloc(engine->count, sizeof *engine->kind);
    return engine->spheres && engine->image && engine->kind &&
           hs_queue_init(&engine->queue, engine->count) &&
           hs_grid_init(&engine->grid, engine->count, engine->period.side,
                        hs_blend_extremes(&engine->blend).largest) &&
           hs_lists_init(&engine->lists, engine->count, engine->period.side, &engine->blend,
                         (double)engine->count / engine->grid.cell_count);
}

hs_edmd *hs_edmd_new(const hs_edmd_state *state, hs_isa isa)
{
    hs_edmd *engine = hs_alloc_aligned(1, sizeof *engine);
    if (!engine)
        return NULL;
    const hs_edmd_ledger *ledger = &state->ledger;
    bool pure = hs_blend_is_pure(&state->blend);
    *engine = (hs_edmd){
        .count = state->count,
        .period = {state->side, 1 / state->side},
        .now = ledger->now,
        .epoch = ledger->epoch,
        .epoch_length = ledger->epoch_length,
        .ticks_per_time = HS_EPOCH_TICKS / ledger->epoch_length,
        .time_per_tick = ledger->epoch_length / HS_EPOCH_TICKS,
        .ample_tick = (float)(1.001 * ledger->epoch_length / HS_EPOCH_TICKS),
        .collisions = ledger->collisions,
        .prefetching = state->count >= PREFETCH_FROM,
        .by_cells = pure ? HS_PICK_KERNEL(hs_pure_cells, isa) : HS_PICK_KERNEL(hs_mixed_cells, isa),
        .by_lists = pure ? HS_PICK_KERNEL(hs_pure_lists, isa) : HS_PICK_KERNEL(hs_mixed_lists, isa),
        .blend = state->blend};
    if (!allocate(engine)) {
        hs_edmd_free(&engine);
        return NULL;
    }
    load_moments(&engine->settled, ledger->settled);
    load_moments(&engine->offset, ledger->offset);
    load_moments(&engine->flux, ledger->flux);
    for (size_t a = 0; a < state->blend.count; a++)
        for (size_t b = 0; b < state->blend.count; b++)
            engine->touch[a][b] = touch_between(&state->blend.of[a], &state->blend.of[b]);
    memcpy(engine->kind, state->kind, state->count);
    memcpy(engine->image, state->image, state->count * sizeof *state->image);
    for (size_t i = 0; i < state->count; i++) {
        engine->spheres[i] = (hs_sphere){0};
        memcpy(engine->spheres[i].origin, state->origin[i], sizeof *state->origin);
        memcpy(engine->spheres[i].velocity, state->velocity[i], sizeof *state->velocity);
    }
    predict_all(engine);
    return engine;
}

void hs_edmd_free(hs_edmd **engine)
{
    if (!*engine)
        return;
    hs_lists_free(&(*engine)->lists);
    hs_grid_free(&(*engine)->grid);
    hs_queue_free(&(*engine)->queue);
    free((*engine)->spheres);
    free((*engine)->image);
    free((*engine)->kind);
    hs_release(engine);
}

bool hs_edmd_save(const hs_edmd *engine, hs_edmd_state *state)
{
    if (!hs_edmd_state_init(state, engine->count, engine->period.side, &engine->blend))
        return false;
    state->ledger = (hs_edmd_ledger){.epoch_length = engine->epoch_length,
                                     .epoch = engine->epoch,
                                     .now = engine->now,
                                     .collisions = engine->collisions};
    hs_store_moments(state->ledger.settled, &engine->settled);
    hs_store_moments(state->ledger.offset, &engine->offset);
    hs_store_moments(state->ledger.flux, &engine->flux);
    memcpy(state->image, engine->image, state->count * sizeof *state->image);
    for (size_t i = 0; i < state->count; i++) {
        memcpy(state->origin[i], engine->spheres[i].origin, sizeof *state->origin);
        memcpy(state->velocity[i], engine->spheres[i].velocity, sizeof *state->velocity);
    }
    return true;
}

static void present_moments(const hs_edmd *engine, hs_moment_set *moments)
{
    const hs_moment_set *settled = &engine->settled, *offset = &engine->offset;
    moments->normal = settled->normal + (offset->normal + engine->flux.normal * engine->now);
    moments->shear = settled->shear + (offset->shear + engine->flux.shear * engine->now);
    moments->heat = settled->heat + (offset->heat + engine->flux.heat * engine->now);
}

/* Moves the origins to the present and back into the box, and sums the fluxes afresh. */
static void begin_epoch(hs_edmd *engine)
{
    present_moments(engine, &engine->settled);
    engine->offset = engine->flux = (hs_moment_set){0};
    for (size_t i = 0; i < engine->count; i++) {
        hs_sphere *sphere = &engine->spheres[i];
        hs_vec3 velocity = hs_load3(sphere->velocity);
        hs_vec3 position = hs_load3(sphere->origin) + velocity * engine->now;
        hs_vec3 boxes = hs_nearest(position * engine->period.per_side - 0.5);
        position -= boxes * engine->period.side;
        for (int axis = 0; axis < 3; axis++) {
            sphere->origin[axis] = position[axis];
            engine->image[i][axis] = (int32_t)(engine->image[i][axis] + (int64_t)boxes[axis]);
        }
        hs_add_flux(&engine->flux, velocity, engine->blend.of[engine->kind[i]].mass);
    }
    engine->epoch++;
    engine->now = 0;
    predict_all(engine);
}

void hs_edmd_advance(hs_edmd *engine, double time)
{
    while (time >= (double)(engine->epoch + 1) * engine->epoch_length) {
        run(engine, engine->epoch_length);
        begin_epoch(engine);
    }
    double until = time - (double)engine->epoch * engine->epoch_length;
    if (until > engine->now)
        run(engine, until);
}

double hs_edmd_time(const hs_edmd *engine)
{
    return (double)engine->epoch * engine->epoch_length + engine->now;
}

int64_t hs_edmd_collisions(const hs_edmd *engine)
{
    return engine->collisions;
}

void hs_edmd_moments(const hs_edmd *engine, double moments[HS_EDMD_MOMENTS])
{
    hs_moment_set set;
    present_moments(engine, &set);
    hs_store_moments(moments, &set);
}

void hs_edmd_kind_moments(const hs_edmd *engine, double *moments)
{
    for (size_t kind = 0, i = 0; kind < engine->blend.count; kind++) {
        hs_vec3 sum = {0};
        for (; i < engine->count && engine->kind[i] == kind; i++)
            sum += hs_unwrapped(engine, i);
        for (int axis = 0; axis < 3; axis++)
            moments[3 * kind + axis] = sum[axis];
    }
}

void hs_edmd_observe(const hs_edmd *engine, double *arrays)
{
    for (size_t i = 0, count = engine->count; i < count; i++) {
        hs_vec3 position = hs_unwrapped(engine, i);
        for (int axis = 0; axis < 3; axis++) {
            arrays[axis * count + i] = position[axis];
            arrays[(3 + axis) * count + i] = engine->spheres[i].velocity[axis];
        }
    }
}

void hs_edmd_observe_floats(const hs_edmd *engine, float *arrays)
{
    engine->loop->observe(engine, arrays);
}
