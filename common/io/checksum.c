/* zlib's table-driven CRC costs a pipeline of frames as much as their Fourier modes do. So a long
 * message is first folded into one block with the same remainder, by carry-less multiplication
 * (Gopal and others, Intel, 2009), and zlib takes that. */
#include "io/checksum.h"

#include <string.h>
#include <zlib.h>

#ifdef __x86_64__
#include <immintrin.h>

enum { PARTS = 4, BLOCK = PARTS * sizeof(__m128i) };

__attribute__((target("pclmul"))) static uint32_t fold(uint32_t so_far, const char *bytes,
                                                       size_t blocks)
{
    /* x^(512 + 32) and x^(512 - 32) modulo the polynomial, with their bits reversed. */
    const __m128i powers = {0x154442bd4, 0x1c6e41596};
    __m128i sums[PARTS];
    memcpy(sums, bytes, BLOCK);
    sums[0] ^= (__m128i){(uint32_t)~so_far, 0};
    while (--blocks > 0) {
        bytes += BLOCK;
#pragma GCC unroll 4
        for (size_t k = 0; k < PARTS; k++) {
            __m128i next;
            memcpy(&next, bytes + k * sizeof next, sizeof next);
            sums[k] = next ^ _mm_clmulepi64_si128(sums[k], powers, 0x00) ^
                      _mm_clmulepi64_si128(sums[k], powers, 0x11);
        }
    }
    return (uint32_t)crc32_z(UINT32_MAX, (const Bytef *)sums, BLOCK);
}
#endif

uint32_t hs_checksum(uint32_t so_far, const void *bytes, size_t size)
{
    const char *rest = bytes;
#ifdef __x86_64__
    size_t blocks = size / BLOCK;
    if (blocks > 1 && __builtin_cpu_supports("pclmul")) {
        so_far = fold(so_far, rest, blocks);
        rest += blocks * BLOCK;
        size %= BLOCK;
    }
#endif
    return size > 0 ? (uint32_t)crc32_z(so_far, (const Bytef *)rest, size) : so_far;
}
