#include "sim/simulate.h"

#include "base/memory.h"
#include "base/progress.h"
#include "sim/rota.h"
#include "sim/store.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 20 };

static long long milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000LL + now.tv_nsec / 1000000 + 1;
}

static atomic_llong interrupted; /* when, or 0 */

/* A second signal ends the program, unless it comes at once: timeout(1) sends every one twice. */
static void interrupt(int number)
{
    long long first = 0, now = milliseconds();
    if (!atomic_compare_exchange_strong(&interrupted, &first, now) && now - first > 1000) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void catch_interrupts(void)
{
    struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static bool time_to_pause(void *deadline)
{
    return interrupted || (double)milliseconds() > *(const double *)deadline;
}

static size_t processors(void)
{
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    return HS_MAX(count, 1);
}

typedef struct {
    const hs_plan *plan;
    const hs_execution *execution;
    hs_system system;
    hs_word names[HS_MAX_KINDS], *species;
    double *masses;
    hs_checkpoint checkpoint;
    hs_store store;
    hs_rota *rota;
    hs_writer *writer;
} simulation;

static void simulation_free(simulation *s)
{
    hs_writer_close(&s->writer);
    hs_rota_free(&s->rota);
    hs_checkpoint_free(&s->checkpoint);
    hs_store_close(&s->store);
    free(s->species);
    free(s->masses);
}

/* The kinds are named A, B and so on. */
static bool name_species(simulation *s)
{
    const hs_blend *blend = &s->plan->blend;
    size_t count = s->system.particles;
    s->system.species = s->species = hs_alloc(count, sizeof *s->species);
    s->system.masses = s->masses = hs_alloc(count, sizeof *s->masses);
    if (!s->species || !s->masses)
        return false;
    for (size_t kind = 0, i = 0; kind < blend->count; kind++) {
        hs_word_set(&s->names[kind], (char[]){(char)('A' + kind), 0});
        for (size_t end = hs_blend_first(blend, kind + 1, count); i < end; i++) {
            s->species[i] = s->names[kind];
            s->masses[i] = blend->of[kind].mass;
        }
    }
    s->system.currents = s->names;
    s->system.current_count = hs_current_count(s->plan);
    return true;
}

static bool open_trajectory(simulation *s)
{
    const hs_execution *execution = s->execution;
    HS_SCOPED(hs_header_free) hs_header header = {0};
    if ((!hs_blend_is_pure(&s->plan->blend) && !name_species(s)) ||
        !hs_plan_describe(s->plan, &header) ||
        !hs_header_set(&header, "command", execution->command))
        return false;
    (void)fcntl(execution->output->fd, F_SETPIPE_SZ, PIPE_BYTES); /* fails unless it is a pipe */
    return (s->writer = hs_trajectory_open(execution->output, &s->system, &header)) != NULL;
}

static void note_resumption(const simulation *s, double output_bytes)
{
    int64_t frames = 0;
    for (size_t k = 0; k < s->checkpoint.count; k++)
        frames += s->checkpoint.runs[k].frames;
    if (frames == s->plan->frames * s->plan->runs)
        hs_note("the runs in %s are finished, so there are no frames to write; raise --time or "
                "--runs to extend them",
                s->store.name);
    else if (frames > 0)
        hs_note("resuming from %s: the output holds what follows its %lld frames", s->store.name,
                (long long)frames);
    if (frames > 0 && output_bytes > 0)
        hs_note("the earlier output was cut; 'head -c %.0f FILE | hs-cat --salvage' keeps the part "
                "that this one does not repeat",
                output_bytes);
}

static bool resume(simulation *s)
{
    const char *name = s->execution->checkpoint;
    if (!hs_store_open(&s->store, name, &s->checkpoint))
        return hs_fail("%s; it is left as it is: name another --checkpoint", hs_error());
    double output_bytes = hs_header_number(&s->checkpoint.header, "output_bytes");
    if (!hs_checkpoint_adopt(&s->checkpoint, s->plan))
        return hs_fail("%s: %s; it is left as it is: repeat its command, or name another "
                       "--checkpoint",
                       name, hs_error());
    note_resumption(s, output_bytes);
    /* A place that cannot be written is better found now. */
    return hs_header_set(&s->checkpoint.header, "command", s->execution->command) &&
           (s->store.exists || hs_store_save(&s->store, &s->checkpoint));
}

/* For after the writer has been flushed: a checkpoint must never be ahead of the output. */
static bool save(simulation *s, bool ended)
{
    int fd = s->execution->output->fd;
    struct stat output;
    bool file = fstat(fd, &output) == 0 && S_ISREG(output.st_mode);
    if (file && fdatasync(fd) != 0)
        return hs_fail("cannot write %s: %s", s->execution->output->name, strerror(errno));
    hs_header_remove(&s->checkpoint.header, "output_bytes");
    return (ended || !file ||
            hs_header_set_number(&s->checkpoint.header, "output_bytes", (double)output.st_size)) &&
           hs_store_save(&s->store, &s->checkpoint);
}

static bool run_until_stopped(simulation *s)
{
    const hs_execution *execution = s->execution;
    size_t threads = execution->threads > 0 ? (size_t)execution->threads : processors();
    for (bool failing = false;;) {
        double deadline = (double)milliseconds() +
                          (execution->checkpoint ? 1000 * execution->checkpoint_seconds : INFINITY);
        if (!hs_rota_run(s->rota, threads, s->writer, &s->system, time_to_pause, &deadline))
            return false;
        if (interrupted || hs_rota_finished(s->rota))
            return true;
        if (!hs_writer_flush(s->writer))
            return false;
        bool saved = save(s, false);
        if (!saved && !failing)
            hs_note("%s; going on, with %s as it was", hs_error(), s->store.name);
        failing = !saved;
    }
}

static bool finish(simulation *s)
{
    bool finished = hs_rota_finished(s->rota), saving = s->execution->checkpoint;
    hs_progress_done();
    if (!hs_writer_end(s->writer, finished ? HS_COMPLETE : HS_STOPPED))
        return false;
    if (saving && !save(s, true))
        return hs_fail("%s; the trajectory is whole, but %s is as it was before", hs_error(),
                       s->store.name);
    if (!finished)
        hs_note("stopped early; %s", saving ? "the same command goes on from the checkpoint"
                                            : "the stream holds what was run");
    return true;
}

bool hs_simulate(const hs_plan *plan, const hs_execution *execution)
{
    HS_SCOPED(simulation_free)
    simulation s = {.plan = plan,
                    .execution = execution,
                    .system = {.particles = plan->particles,
                               .box = {{plan->side, 0, 0}, {0, plan->side, 0}, {0, 0, plan->side}},
                               .kT = 1,
                               .dt = plan->dt,
                               .unwrapped = true}};
    hs_isa isa;
    catch_interrupts();
    return hs_isa_choose(&isa) && (!execution->checkpoint || resume(&s)) &&
           (s.rota = hs_rota_new(plan, isa, s.checkpoint.runs)) && open_trajectory(&s) &&
           run_until_stopped(&s) && finish(&s);
}
