#include "stream/copy.h"

#include "base/memory.h"
#include "io/sink.h"

/* Returns 1, 0 if the stream was salvaged, or -1. */
static int copy_stream(hs_reader *reader, const hs_output *output, bool salvage)
{
    HS_SCOPED(hs_writer_close) hs_writer *writer = hs_writer_open(output, hs_reader_header(reader));
    if (!writer)
        return -1;
    hs_record record;
    size_t records = 0;
    int got;
    for (; (got = hs_reader_record(reader, &record)) > 0; records++)
        if (!hs_writer_record(writer, &record))
            return -1;
    if (got == 0)
        return hs_writer_end(writer, hs_reader_ending(reader)) ? 1 : -1;
    if (!salvage)
        return -1;
    hs_note("kept %zu whole records; %s", records, hs_error());
    return hs_writer_end(writer, HS_SALVAGED) ? 0 : -1;
}

bool hs_copy_streams(hs_reader *reader, const hs_output *output, bool salvage)
{
    int got;
    while ((got = hs_reader_next(reader)) > 0 && (got = copy_stream(reader, output, salvage)) > 0)
        continue;
    return got == 0;
}

bool hs_print_headers(hs_reader *reader, const hs_output *output)
{
    HS_SCOPED(hs_sink_close) hs_sink *sink = hs_sink_open(output->fd, output->name, output->gzip);
    if (!sink)
        return false;
    int got;
    for (const char *gap = ""; (got = hs_reader_next(reader)) > 0; gap = "\n") {
        const hs_header *header = hs_reader_header(reader);
        hs_sink_text(sink, gap);
        for (size_t i = 0; i < header->count; i++)
            hs_sink_printf(sink, "%s\t%s\n", header->entries[i].key, header->entries[i].value);
        if (!hs_sink_flush(sink))
            return false;
    }
    return got == 0 && hs_sink_finish(sink);
}
