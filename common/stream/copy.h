/* Passes streams on record by record, in whichever form the output asks for. */
#ifndef HS_STREAM_COPY_H
#define HS_STREAM_COPY_H

#include "stream/reader.h"
#include "stream/writer.h"

/* Copies every stream of the input. With `salvage`, a stream that is cut or damaged after its
 * header is ended there, marked as salvaged, and is the last. */
bool hs_copy_streams(hs_reader *reader, const hs_output *output, bool salvage);

/* Prints the header of every stream, a key and its value a line, and checks its records. */
bool hs_print_headers(hs_reader *reader, const hs_output *output);

#endif
