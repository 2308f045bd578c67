/* Any bytes as a checkpoint. What is accepted must be safe to run, and to save again. */
#include "sim/checkpoint.h"
#include "base/memory.h"
#include "harness.h"

static bool read_checkpoint(bytes input, hs_checkpoint *checkpoint)
{
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_memory(input.data, input.size);
    return reader && hs_checkpoint_read(reader, checkpoint);
}

static void run_on(const hs_edmd_state *state)
{
    HS_SCOPED(hs_edmd_free) hs_edmd *engine = hs_edmd_new(state, HS_SCALAR);
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state later = {0};
    INSIST(engine);
    hs_edmd_advance(engine, hs_edmd_time(engine) + state->ledger.epoch_length / 8);
    INSIST(hs_edmd_save(engine, &later));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    HS_SCOPED(hs_checkpoint_free) hs_checkpoint checkpoint = {0}, again = {0};
    if (!explained(read_checkpoint((bytes){(const char *)data, size}, &checkpoint)))
        return 0;
    hs_output output = capture_start(AS_BINARY);
    INSIST(hs_checkpoint_write(&checkpoint, &output));
    HS_SCOPED(bytes_free) bytes written = capture_end();
    INSIST(read_checkpoint(written, &again));
    for (size_t k = 0; k < checkpoint.count; k++)
        if (checkpoint.runs[k].state.origin)
            run_on(&checkpoint.runs[k].state);
    return 0;
}
