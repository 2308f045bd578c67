/* Writes one stream: a header, records, and the end record. */
#ifndef HS_STREAM_WRITER_H
#define HS_STREAM_WRITER_H

#include "stream/header.h"
#include "stream/record.h"

typedef struct {
    int fd;
    const char *name;  /* for messages */
    bool text, binary; /* neither: a trajectory is binary, a result text */
    bool gzip;
} hs_output;

#define HS_STANDARD_OUTPUT ((hs_output){.fd = 1, .name = "standard output"})

typedef struct hs_writer hs_writer;

/* Writes the header. Refuses binary and gzip to a terminal. */
hs_writer *hs_writer_open(const hs_output *output, const hs_header *header);
bool hs_writer_record(hs_writer *writer, const hs_record *record);

/* Hands all records so far to the operating system. */
bool hs_writer_flush(hs_writer *writer);

/* Writes the end record, and flushes. A stream closed without it is seen downstream as cut. */
bool hs_writer_end(hs_writer *writer, hs_ending ending);
void hs_writer_close(hs_writer **writer);

#endif
