/* Reads the streams in a list of files, one after the other, in either form. A plain table comes
 * as a stream with an empty header and one record, "table". */
#ifndef HS_STREAM_READER_H
#define HS_STREAM_READER_H

#include "stream/header.h"
#include "stream/record.h"

typedef struct hs_reader hs_reader;

/* No paths means standard input. `overrides`, unless NULL, is set in every header that is read.
 * All arguments are borrowed until the reader is closed. */
hs_reader *hs_reader_open(const char *const *paths, size_t count, const hs_header *overrides);
hs_reader *hs_reader_memory(const void *bytes, size_t size);
void hs_reader_close(hs_reader **reader);

/* Refuses streams that are not in SI, because the option of that name was given with a unit. */
void hs_reader_need_si(hs_reader *reader, const char *option);

/* Moves to the next stream: 1, 0 when there is no more, or -1. An empty file is an error. What is
 * left of the current stream is read and checked first. */
int hs_reader_next(hs_reader *reader);

/* Makes the next hs_reader_next() return this stream again. Only before its first record. */
void hs_reader_again(hs_reader *reader);

/* Takes a record: 1, 0 at the end record, or -1. It lasts until the next call on the reader. */
int hs_reader_record(hs_reader *reader, hs_record *record);

/* These describe the current stream; its ending is known once its records are read. */
const hs_header *hs_reader_header(const hs_reader *reader);
const char *hs_reader_name(const hs_reader *reader);
bool hs_reader_plain(const hs_reader *reader);
hs_ending hs_reader_ending(const hs_reader *reader);

/* Fails unless the stream is of one of these kinds (separated by spaces, the usual one first), and
 * names the stages that are missing. A plain table passes for any kind but "trajectory". */
bool hs_reader_expect(const hs_reader *reader, const char *kinds);

/* Fails if another stream follows: for tools to which several have no meaning. */
bool hs_reader_last(hs_reader *reader);

#endif
