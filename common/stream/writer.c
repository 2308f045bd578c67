#include "stream/writer.h"

#include "base/memory.h"
#include "stream/forms.h"

#include <unistd.h>

struct hs_writer {
    const hs_encoding *form;
    hs_encoder encoder;
};

hs_writer *hs_writer_open(const hs_output *output, const hs_header *header)
{
    bool trajectory = hs_header_is(header, "kind", "trajectory");
    bool binary = output->binary ||
                  (!output->text && (trajectory || hs_header_is(header, "kind", "checkpoint")));
    if ((binary || output->gzip) && isatty(output->fd)) {
        hs_set_error("%s is not for a terminal; send it to a file%s, or ask for --text",
                     trajectory ? "a binary trajectory" : "binary output",
                     trajectory ? ", pipe it into hs-corr -q or hs-helfand" : " or a pipe");
        return NULL;
    }
    hs_writer *writer = hs_alloc(1, sizeof *writer);
    if (!writer)
        return NULL;
    writer->form = binary ? &hs_binary_encoding : &hs_text_encoding;
    writer->encoder.sink = hs_sink_open(output->fd, output->name, output->gzip);
    /* The header goes out at once, so that a stage that cannot use it says so at once. */
    if (!writer->encoder.sink || !writer->form->header(&writer->encoder, header) ||
        !hs_writer_flush(writer))
        hs_writer_close(&writer);
    return writer;
}

bool hs_writer_record(hs_writer *writer, const hs_record *record)
{
    return hs_record_check(record) && writer->form->record(&writer->encoder, record) &&
           hs_sink_ok(writer->encoder.sink);
}

bool hs_writer_flush(hs_writer *writer)
{
    return hs_sink_flush(writer->encoder.sink);
}

bool hs_writer_end(hs_writer *writer, hs_ending ending)
{
    writer->form->end(&writer->encoder, ending);
    return hs_sink_finish(writer->encoder.sink);
}

void hs_writer_close(hs_writer **writer)
{
    if (*writer) {
        hs_sink_close(&(*writer)->encoder.sink);
        free((*writer)->encoder.columns);
    }
    hs_release(writer);
}
