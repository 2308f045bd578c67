#include "sim/rota.h"

#include "base/memory.h"
#include "base/progress.h"

#include <pthread.h>
#include <stdio.h>

/* Fewer runs are open at once where they would hold more spheres than this. */
enum { OPEN_SPHERES = 8000000 };

typedef struct {
    hs_sim_run *run, own; /* `own` is the run, unless the caller keeps them */
    hs_batch *batch;
    double advance; /* the time that its latest turn covered */
    bool done;      /* with that turn, which waits to be written */
} seat;

struct hs_rota {
    const hs_plan *plan;
    hs_isa isa;
    hs_sim_run **waiting; /* the kept runs that are unfinished, in order; or NULL */
    size_t run_count, seated, seat_count;
    seat seats[HS_MAX_OPEN_RUNS], *ring[HS_MAX_OPEN_RUNS];
    hs_batch batches[HS_MAX_OPEN_RUNS];
    hs_batch *idle[HS_MAX_OPEN_RUNS]; /* a stack, so that the next one is still in the cache */
    size_t idle_count;
    int64_t written, begun, queued; /* tickets: turns that have got so far */
    double time_done, time_to_do;

    hs_writer *writer;
    const hs_system *system;
    bool (*pause)(void *context);
    void *context;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool writing, paused, failed;
    bool doubted; /* a change of phase has been reported */
    char error[512];
};

static void enqueue(hs_rota *rota, seat *place)
{
    place->done = false;
    place->run->ticket = rota->queued;
    rota->ring[rota->queued++ % HS_MAX_OPEN_RUNS] = place;
}

static void seat_next_run(hs_rota *rota, seat *place)
{
    if (rota->seated == rota->run_count)
        return;
    place->own = (hs_sim_run){.number = rota->plan->first_run + (int64_t)rota->seated};
    place->run = rota->waiting ? rota->waiting[rota->seated] : &place->own;
    rota->seated++;
    enqueue(rota, place);
}

static int by_ticket(const void *left, const void *right)
{
    const hs_sim_run *a = *(hs_sim_run *const *)left, *b = *(hs_sim_run *const *)right;
    if (a->ticket != b->ticket)
        return a->ticket < b->ticket ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static bool line_up(hs_rota *rota, hs_sim_run *kept)
{
    const hs_plan *plan = rota->plan;
    if (!(rota->waiting = hs_alloc(plan->runs, sizeof(hs_sim_run *))))
        return false;
    rota->run_count = 0;
    for (hs_sim_run *run = kept; run < kept + plan->runs; run++) {
        if (run->frames < plan->frames) {
            rota->waiting[rota->run_count++] = run;
            rota->time_to_do -= hs_run_age(run, plan);
        }
    }
    qsort(rota->waiting, rota->run_count, sizeof(hs_sim_run *), by_ticket);
    for (size_t k = 0; k < rota->run_count; k++)
        rota->waiting[k]->ticket = INT64_MAX;
    return true;
}

hs_rota *hs_rota_new(const hs_plan *plan, hs_isa isa, hs_sim_run *kept)
{
    hs_rota *rota = hs_alloc(1, sizeof *rota);
    if (!rota)
        return NULL;
    *rota = (hs_rota){.plan = plan,
                      .isa = isa,
                      .run_count = plan->runs,
                      .lock = PTHREAD_MUTEX_INITIALIZER,
                      .changed = PTHREAD_COND_INITIALIZER};
    bool ok = !kept || line_up(rota, kept);
    rota->time_to_do += (double)rota->run_count * (plan->equilibration + plan->time);
    size_t room = HS_MAX(2, HS_MIN(OPEN_SPHERES / plan->particles, HS_MAX_OPEN_RUNS));
    while (ok && rota->seat_count < HS_MIN(room, rota->run_count)) {
        hs_batch *batch = rota->idle[rota->idle_count++] = &rota->batches[rota->seat_count];
        ok = hs_batch_init(batch, plan);
        seat_next_run(rota, &rota->seats[rota->seat_count++]);
    }
    if (!ok)
        hs_rota_free(&rota);
    return rota;
}

void hs_rota_free(hs_rota **rota)
{
    if (!*rota)
        return;
    for (size_t k = 0; k < (*rota)->seat_count; k++) {
        hs_run_free(&(*rota)->seats[k].own);
        hs_batch_free(&(*rota)->batches[k]);
    }
    free((*rota)->waiting);
    hs_release(rota);
}

bool hs_rota_finished(const hs_rota *rota)
{
    return rota->written == rota->queued;
}

/* Takes the lock back after work that was done without it, and keeps the first failure. */
static void report(hs_rota *rota, bool ok)
{
    pthread_mutex_lock(&rota->lock);
    if (!ok && !rota->failed)
        snprintf(rota->error, sizeof rota->error, "%s", hs_error());
    rota->failed |= !ok;
}

static void take_turn(hs_rota *rota)
{
    seat *place = rota->ring[rota->begun++ % HS_MAX_OPEN_RUNS];
    place->batch = rota->idle[--rota->idle_count];
    pthread_mutex_unlock(&rota->lock);
    double age = hs_run_age(place->run, rota->plan);
    bool ok = hs_run_turn(place->run, rota->plan, rota->isa, place->batch);
    place->advance = hs_run_age(place->run, rota->plan) - age;
    report(rota, ok);
    place->done = true;
}

static bool write_batch(hs_rota *rota, seat *place)
{
    for (size_t k = 0; k < place->batch->count; k++)
        if (!hs_trajectory_write(rota->writer, rota->system, &place->batch->frames[k]))
            return false;
    if (place->run->phase.changed > 0 && !rota->doubted) {
        rota->doubted = true;
        if (!hs_phase_report(&place->run->phase, rota->plan, place->run->number, rota->writer))
            return false;
    }
    rota->time_done += place->advance;
    hs_progress("simulating", rota->time_to_do > 0 ? rota->time_done / rota->time_to_do : 0);
    if (place->run->frames < rota->plan->frames)
        return true;
    hs_run_free(&place->own);
    return hs_trajectory_end_run(rota->writer, place->run->number) && hs_run_rest(place->run);
}

static void write_turn(hs_rota *rota, seat *place)
{
    rota->writing = true;
    pthread_mutex_unlock(&rota->lock);
    report(rota, write_batch(rota, place));
    rota->writing = false;
    rota->written++;
    rota->idle[rota->idle_count++] = place->batch;
    if (place->run->frames < rota->plan->frames)
        enqueue(rota, place);
    else
        seat_next_run(rota, place);
    pthread_cond_broadcast(&rota->changed);
}

static void *work(void *argument)
{
    hs_rota *rota = argument;
    pthread_mutex_lock(&rota->lock);
    while (!rota->failed && rota->written < (rota->paused ? rota->begun : rota->queued)) {
        seat *oldest = rota->ring[rota->written % HS_MAX_OPEN_RUNS];
        if (oldest->done && !rota->writing)
            write_turn(rota, oldest);
        else if (rota->paused || rota->begun == rota->queued)
            pthread_cond_wait(&rota->changed, &rota->lock);
        else if (!(rota->paused = rota->pause(rota->context)))
            take_turn(rota);
    }
    pthread_cond_broadcast(&rota->changed);
    pthread_mutex_unlock(&rota->lock);
    return NULL;
}

bool hs_rota_run(hs_rota *rota, size_t threads, hs_writer *writer, const hs_system *system,
                 bool (*pause)(void *context), void *context)
{
    rota->writer = writer;
    rota->system = system;
    rota->pause = pause;
    rota->context = context;
    rota->paused = false;
    /* If the system grants fewer threads, the same work takes longer. */
    pthread_t helpers[HS_MAX_OPEN_RUNS];
    size_t count = 0;
    while (count + 1 < HS_MIN(threads, rota->seat_count) &&
           pthread_create(&helpers[count], NULL, work, rota) == 0)
        count++;
    work(rota);
    while (count > 0)
        pthread_join(helpers[--count], NULL);
    return !rota->failed || hs_fail("%s", rota->error);
}
