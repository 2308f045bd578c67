#ifndef HS_IO_CHECKSUM_H
#define HS_IO_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* zlib's CRC-32, continued from `so_far`, which starts at 0. */
uint32_t hs_checksum(uint32_t so_far, const void *bytes, size_t size);

#endif
