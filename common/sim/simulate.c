#include "sim/simulate.h"

#include "base/memory.h"
#include "base/progress.h"
#include "sim/rota.h"

#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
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

static hs_writer *open_trajectory(const hs_plan *plan, const hs_execution *execution,
                                  const hs_system *system)
{
    HS_SCOPED(hs_header_free) hs_header header = {0};
    if (!hs_plan_describe(plan, &header) || !hs_header_set(&header, "command", execution->command))
        return NULL;
    (void)fcntl(execution->output->fd, F_SETPIPE_SZ, PIPE_BYTES); /* fails unless it is a pipe */
    return hs_trajectory_open(execution->output, system, &header);
}

bool hs_simulate(const hs_plan *plan, const hs_execution *execution)
{
    hs_isa isa;
    if (!hs_isa_choose(&isa))
        return false;
    catch_interrupts();
    hs_system system = {.particles = plan->particles,
                        .box = {{plan->side, 0, 0}, {0, plan->side, 0}, {0, 0, plan->side}},
                        .kT = 1,
                        .dt = plan->dt,
                        .unwrapped = true};
    HS_SCOPED(hs_rota_free) hs_rota *rota = hs_rota_new(plan, isa, NULL);
    HS_SCOPED(hs_writer_close)
    hs_writer *writer = rota ? open_trajectory(plan, execution, &system) : NULL;
    if (!writer)
        return false;
    size_t threads = execution->threads > 0 ? (size_t)execution->threads : processors();
    double deadline = INFINITY;
    if (!hs_rota_run(rota, threads, writer, &system, time_to_pause, &deadline))
        return false;
    hs_progress_done();
    if (!hs_rota_finished(rota))
        hs_note("stopped early; the stream holds what was run");
    return hs_writer_end(writer, hs_rota_finished(rota) ? HS_COMPLETE : HS_STOPPED);
}
