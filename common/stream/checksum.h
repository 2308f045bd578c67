/* The CRC-32 of zlib, at the speed that frames need. */
#ifndef HS_STREAM_CHECKSUM_H
#define HS_STREAM_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Goes on from the checksum of the bytes before, which is 0 if there are none. */
uint32_t hs_checksum(uint32_t so_far, const void *bytes, size_t size);

#endif
