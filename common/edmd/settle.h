/* Finishes predictions. Merging the lanes of one is a long chain of dependent steps, and the open
 * window seldom needs the result. So drafts are kept, and their chains then run side by side. */
#ifndef HS_EDMD_SETTLE_H
#define HS_EDMD_SETTLE_H

#include "edmd/predict.h"

/* From edmd/by_cells.h or edmd/by_lists.h. A place may have changed hands since the draft was made,
 * but only to a sphere that has predicted later, and so is no target. */
static inline int32_t sphere_at(const hs_edmd *engine, const hs_draft *draft, uint32_t place);
typedef struct preview preview;
static podium predict_exactly(const hs_edmd *engine, const hs_draft *draft, const preview *seen,
                              size_t lane);

/* Starts the prediction of a sphere that is in no agenda. */
HS_INLINE hs_draft *new_draft(hs_edmd *engine, int32_t index, float stay)
{
    hs_draft *draft = &engine->drafts[engine->draft_count++];
    draft->sphere = index;
    draft->stay = stay;
    draft->tick = hs_tick(engine, engine->now) - 1;
    return draft;
}

/* Stores the bounds, and tells whether the open window may need them. */
HS_INLINE bool is_urgent(hs_edmd *engine, hs_draft *draft, const hs_floats least[2])
{
    draft->serial = engine->spheres[draft->sphere].serial = ++engine->serial;
    engine->queue.due[draft->sphere] = INT32_MAX;
    *(hs_floats *)draft->least[0] = least[0];
    *(hs_floats *)draft->least[1] = least[1];
    float left = (float)(engine->queue.end + 2 - draft->tick) * engine->ample_tick;
    return hs_any_less(hs_lesser(hs_splat(draft->stay), least[0]), hs_splat(left));
}

typedef struct {
    hs_floats first, second;
} least_two;

HS_INLINE least_two merge(least_two a, least_two b)
{
    return (least_two){hs_lesser(a.first, b.first),
                       hs_lesser(hs_greater(a.first, b.first), hs_lesser(a.second, b.second))};
}

/* Each halves the lanes of a and of b, and puts them side by side. */
HS_INLINE least_two fold_far(least_two a, least_two b)
{
    return merge((least_two){HS_PICK(a.first, b.first, 0, 1), HS_PICK(a.second, b.second, 0, 1)},
                 (least_two){HS_PICK(a.first, b.first, 2, 3), HS_PICK(a.second, b.second, 2, 3)});
}

HS_INLINE least_two fold_near(least_two a, least_two b)
{
    return merge((least_two){HS_PICK(a.first, b.first, 0, 2), HS_PICK(a.second, b.second, 0, 2)},
                 (least_two){HS_PICK(a.first, b.first, 1, 3), HS_PICK(a.second, b.second, 1, 3)});
}

HS_INLINE hs_ints ticks_until(const hs_edmd *engine, hs_floats bound, hs_floats stay)
{
    hs_floats time = hs_lesser(hs_greater(bound, hs_splat(0)), stay);
    return __builtin_convertvector(time * ((float)engine->ticks_per_time * caution), hs_ints);
}

/* The first four lanes hold what four drafts come to. */
typedef struct {
    hs_ints due, expiry, place; /* the place is negative if there is no target */
} verdicts;

/* For four drafts that are `step` apart. */
HS_INLINE verdicts conclude(const hs_edmd *engine, const hs_draft *drafts, size_t step)
{
    least_two each[4];
    hs_floats rest[4]; /* the stay and the tick */
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
        const hs_draft *draft = &drafts[k * step];
        each[k] =
            (least_two){*(const hs_floats *)draft->least[0], *(const hs_floats *)draft->least[1]};
        rest[k] = hs_pieces((const void *[]){&draft->stay}, 0, 0);
    }
    least_two all = fold_near(fold_far(each[0], each[1]), fold_far(each[2], each[3]));
#pragma GCC unroll 2
    for (int distance = 4; distance < HS_WIDTH; distance *= 2)
        all = merge(all, (least_two){hs_swap_lanes(all.first, distance),
                                     hs_swap_lanes(all.second, distance)});

    hs_floats front = HS_PICK(rest[0], rest[1], 0, 1), back = HS_PICK(rest[2], rest[3], 0, 1);
    hs_floats stay = hs_lesser(HS_PICK(front, back, 0, 2), hs_splat((float)engine->epoch_length));
    hs_ints tick = (hs_ints)HS_PICK(front, back, 1, 3);
    return (verdicts){tick + ticks_until(engine, all.first, stay),
                      tick + ticks_until(engine, all.second, stay),
                      ((hs_ints)all.first & PLACE_MASK) | ((all.first >= stay) & INT32_MIN)};
}

HS_INLINE void record(hs_edmd *engine, const hs_draft *draft, const verdicts *v, int lane)
{
    int32_t index = draft->sphere, place = v->place[lane];
    hs_sphere *sphere = &engine->spheres[index];
    sphere->target = hs_choose(place < 0, index, sphere_at(engine, draft, place & PLACE_MASK));
    sphere->expiry = v->expiry[lane];
    engine->queue.due[index] = v->due[lane];
}

static __attribute__((noinline)) void settle_drafts(hs_edmd *engine)
{
    verdicts all[HS_MOST_DRAFTS / 4];
    size_t count = engine->draft_count;
    for (size_t k = 0; k < count; k += 4)
        all[k / 4] = conclude(engine, &engine->drafts[k], 1);
    for (size_t k = 0; k < count; k++) {
        const hs_draft *draft = &engine->drafts[k];
        if (draft->serial == engine->spheres[draft->sphere].serial) /* it is still the latest */
            record(engine, draft, &all[k / 4], k % 4);
    }
    engine->draft_count = 0;
}

/* For the newest draft. It is incomplete if it could not list all those nearby. */
static __attribute__((noinline)) void settle_now(hs_edmd *engine, const preview *seen, size_t lane,
                                                 bool complete)
{
    const hs_draft *draft = &engine->drafts[--engine->draft_count];
    hs_sphere *sphere = &engine->spheres[draft->sphere];
    int32_t *due = &engine->queue.due[draft->sphere];
    verdicts verdict = conclude(engine, draft, 0);
    record(engine, draft, &verdict, 0);
    if (!complete || sphere->expiry <= engine->queue.end) {
        podium best = predict_exactly(engine, draft, seen, lane);
        sphere->target = best.target;
        sphere->expiry = hs_tick(engine, best.second);
        *due = hs_tick(engine, best.first);
    }
    if (*due < engine->queue.end)
        add_to_agenda(engine, draft->sphere);
}

HS_INLINE void make_room_for_drafts(hs_edmd *engine)
{
    if (HS_RARELY(engine->draft_count > HS_MOST_DRAFTS - 2))
        settle_drafts(engine);
}

#endif
