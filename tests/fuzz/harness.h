/* What the fuzz targets share: a mutator that gets past checksums, and output to memory. */
#ifndef HS_TESTS_FUZZ_HARNESS_H
#define HS_TESTS_FUZZ_HARNESS_H

#include "../support/bytes.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Ends the program as a finding, unless the fact holds. */
#define INSIST(fact) ((fact) ? (void)0 : broken(#fact, __FILE__, __LINE__))
_Noreturn void broken(const char *fact, const char *file, int line);

/* Passes on `ok`. A failure must have left a new message. */
bool explained(bool ok);

/* Whether all of the input is trajectories. Every number of every frame is read. */
bool read_trajectories(bytes input);

#endif
