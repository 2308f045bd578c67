/* The reader of checkpoints refuses values that would be unsafe to run, behind valid checksums. */
#include "sim/checkpoint.h"
#include "../support/check.h"
#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static hs_plan plan = {
    .particles = 20, .density = 0.4, .runs = 2, .equilibration = 1, .time = 4, .dt = 2};

/* Two resting runs, each with its first frame behind it. */
static bool make(hs_checkpoint *checkpoint)
{
    HS_SCOPED(hs_batch_free) hs_batch batch = {0};
    bool ok = hs_plan_complete(&plan) && hs_checkpoint_adopt(checkpoint, &plan) &&
              hs_batch_init(&batch, &plan);
    for (size_t k = 0; ok && k < 2; k++)
        ok = hs_run_turn(&checkpoint->runs[k], &plan, HS_SCALAR, &batch) &&
             hs_run_rest(&checkpoint->runs[k]);
    return CHECK(ok);
}

static size_t encode(const hs_checkpoint *checkpoint, char *bytes, size_t room)
{
    FILE *file = tmpfile();
    if (!CHECK(file))
        return 0;
    CHECK(hs_checkpoint_write(checkpoint, &(hs_output){.fd = fileno(file), .name = "file"}));
    ssize_t size = pread(fileno(file), bytes, room, 0);
    fclose(file);
    return CHECK(size > 0 && (size_t)size < room) ? (size_t)size : 0;
}

static bool decode(const char *bytes, size_t size, hs_checkpoint *checkpoint)
{
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_memory(bytes, size);
    return reader && hs_checkpoint_read(reader, checkpoint);
}

static bool readable(const char *bytes, size_t size)
{
    HS_SCOPED(hs_checkpoint_free) hs_checkpoint checkpoint = {0};
    return decode(bytes, size, &checkpoint);
}

static void what_is_read_writes_the_same_bytes(void)
{
    static char first[8192], second[8192];
    HS_SCOPED(hs_checkpoint_free) hs_checkpoint made = {0}, back = {0};
    size_t size = make(&made) ? encode(&made, first, sizeof first) : 0;
    CHECK(decode(first, size, &back) && back.count == 2);
    CHECK(encode(&back, second, sizeof second) == size && memcmp(first, second, size) == 0);
    for (size_t at = 0; at < size; at += 13) {
        CHECK(!readable(first, at));
        first[at] ^= 0x10;
        CHECK(!readable(first, size));
        first[at] ^= 0x10;
    }
}

#define REFUSED(change, words)                                                                     \
    do {                                                                                           \
        HS_SCOPED(hs_checkpoint_free) hs_checkpoint c = {0};                                       \
        if (!make(&c))                                                                             \
            return;                                                                                \
        hs_sim_run *run = &c.runs[1];                                                              \
        (void)run;                                                                                 \
        (void)(change);                                                                            \
        CHECK(!readable(bytes, encode(&c, bytes, sizeof bytes)) && strstr(hs_error(), words));     \
    } while (0)

static void unsafe_values_are_refused(void)
{
    static char bytes[8192];
    REFUSED(run->state.origin[3][1] = NAN, "outside the box");
    REFUSED(run->state.origin[3][1] = 1e30, "outside the box");
    REFUSED(run->state.velocity[0][0] = INFINITY, "temperature");
    REFUSED(run->state.velocity[0][0] += 5, "temperature");
    REFUSED(memcpy(run->state.origin[0], run->state.origin[1], 24), "overlap");
    REFUSED(run->state.ledger.epoch_length = 0, "clock");
    REFUSED(run->state.ledger.now = -1, "clock");
    REFUSED(run->state.ledger.epoch = 7, "clock");
    REFUSED(run->state.ledger.flux[8] = NAN, "moments");
    REFUSED(run->frames = 3, "frames");
    REFUSED(run->frames = INT64_MIN, "frames");
    REFUSED(run->number = 0, "out of order");
    REFUSED(run->number = 2, "out of order");
    REFUSED(hs_header_set(&c.header, "particles", "21"), "origin");
    REFUSED(hs_header_set(&c.header, "particles", "1e18"), "particles");
    REFUSED(hs_header_set(&c.header, "runs", "1e9"), "runs");
    REFUSED(hs_header_set(&c.header, "side", "-4"), "density");
    REFUSED(hs_header_set(&c.header, "dt", "0"), "dt");
    REFUSED(hs_header_set(&c.header, "dynamics", "0"), "version");
}

int main(void)
{
    RUN(what_is_read_writes_the_same_bytes);
    RUN(unsafe_values_are_refused);
    return check_done();
}
