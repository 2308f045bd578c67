/* Any bytes, read as records, as results and as trajectories. What is accepted must convert
 * between the forms without change, and must be accepted again once it is written. */
#include "base/memory.h"
#include "export/export.h"
#include "harness.h"
#include "result/result.h"

static void check_twins(bytes binary)
{
    HS_SCOPED(bytes_free) bytes text = bytes_convert(binary, AS_TEXT);
    INSIST(text.data);
    HS_SCOPED(bytes_free) bytes again = bytes_convert(text, AS_TEXT);
    INSIST(bytes_equal(text, again));
}

static bool read_result(bytes input, hs_result *result)
{
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_memory(input.data, input.size);
    return reader && hs_result_read_only(reader, NULL, result);
}

static void check_result(bytes input)
{
    HS_SCOPED(hs_result_free) hs_result result = {0}, again = {0};
    if (!explained(read_result(input, &result)))
        return;
    hs_output output = capture_start(AS_TEXT);
    explained(hs_result_display(&result, &output));
    output = capture_start(AS_BINARY);
    if (!explained(hs_result_write(&result, NULL, &output)))
        return;
    HS_SCOPED(bytes_free) bytes written = capture_end();
    INSIST(read_result(written, &again) && again.table.rows == result.table.rows);
}

static void check_trajectories(bytes input)
{
    if (!explained(read_trajectories(input)))
        return;
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_memory(input.data, input.size);
    hs_output output = capture_start(AS_TEXT);
    explained(reader && hs_export(reader, input.size / 8 % 2 ? HS_TO_XYZ : HS_TO_LAMMPS, &output));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bytes input = {(const char *)data, size};
    HS_SCOPED(bytes_free) bytes binary = bytes_convert(input, AS_BINARY);
    if (!explained(binary.data))
        return 0;
    check_twins(binary);
    check_result(input);
    check_trajectories(input);
    return 0;
}
