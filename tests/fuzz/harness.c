#include "harness.h"

#include "base/memory.h"
#include "stream/trajectory.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <sanitizer/common_interface_defs.h>
#include <signal.h>
#include <stdio.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);

/* libFuzzer ends in good order on SIGUSR1, so `ulimit -S -t` can count CPU time for it. */
static void time_is_up(int signal_number)
{
    signal(signal_number, SIG_IGN);
    raise(SIGUSR1);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    gsl_set_error_handler_off(); /* as hs_tool_main() does */
    signal(SIGXCPU, time_is_up);
    return 0;
}

void broken(const char *fact, const char *file, int line)
{
    char text[1400];
    snprintf(text, sizeof text, "%s:%d: not true: %s (last message: %s)", file, line, fact,
             hs_error());
    __sanitizer_report_error_summary(text);
    abort();
}

bool explained(bool ok)
{
    INSIST(ok || *hs_error());
    hs_set_error("%s", "");
    return ok;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    (void)header;
    (void)first;
    *(const hs_system **)context = system;
    for (size_t i = 0; system->masses && i < system->particles; i++)
        INSIST(system->masses[i] > 0);
    for (size_t i = 0; system->species && i < system->particles; i++)
        INSIST(system->species[i].text[0]);
    return true;
}

static bool visit(void *context, const hs_run *run, const hs_frame *frame)
{
    const hs_system *system = *(const hs_system **)context;
    INSIST(run->slot < HS_MAX_OPEN_RUNS && isfinite(frame->t));
    for (int k = 0; k < 6; k++) {
        const void *array = k < 3 ? frame->position[k] : frame->velocity[k - 3];
        for (size_t i = 0; array && i < system->particles; i++)
            INSIST(isfinite(hs_frame_item(frame, array, i)));
    }
    return true;
}

bool read_trajectories(bytes input)
{
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_memory(input.data, input.size);
    int got = reader ? 1 : -1;
    while (got > 0) {
        HS_SCOPED(hs_header_free) hs_header header = {0};
        HS_SCOPED(hs_origin_free) hs_origin origin = {0};
        const hs_system *system = NULL;
        got = hs_trajectory_read(reader, &(hs_visitor){begin, visit, NULL}, &system, &header,
                                 &origin);
    }
    return got == 0;
}
