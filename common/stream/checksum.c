#include "stream/checksum.h"

#include <stdbool.h>
#include <string.h>
#include <zlib.h>

#ifdef __x86_64__
#include <immintrin.h>

enum { LANES = 4, BLOCK = LANES * sizeof(__m128i), WIDE_FROM = 1024 };

/* zlib alone costs a tenth of the simulation. Carry-less products fold the blocks into one with the
 * same remainder (the method of Gopal and others, Intel 2009), and leave only that one to zlib.
 * The factors are x^(512 + 32) and x^(512 - 32) modulo the polynomial, with 33 bits reversed. */
static const __m128i factors = {0x154442bd4, 0x1c6e41596};

__attribute__((target("pclmul"))) static void fold(__m128i block[LANES], const char *next,
                                                   const char *end)
{
    __m128i folded[LANES] = {block[0], block[1], block[2], block[3]};
    for (; next < end; next += BLOCK) {
#pragma GCC unroll 4
        for (int k = 0; k < LANES; k++)
            folded[k] = _mm_clmulepi64_si128(folded[k], factors, 0x00) ^
                        _mm_clmulepi64_si128(folded[k], factors, 0x11) ^
                        _mm_loadu_si128((const void *)(next + k * sizeof *folded));
    }
#pragma GCC unroll 4
    for (int k = 0; k < LANES; k++)
        block[k] = folded[k];
}

/* The same, with the lanes in one register. */
__attribute__((target("avx512f,vpclmulqdq"))) static void
fold_wide(__m128i block[LANES], const char *next, const char *end)
{
    __m512i folded = _mm512_loadu_si512(block), wide = _mm512_broadcast_i32x4(factors);
    for (; next < end; next += BLOCK)
        folded = _mm512_clmulepi64_epi128(folded, wide, 0x00) ^
                 _mm512_clmulepi64_epi128(folded, wide, 0x11) ^ _mm512_loadu_si512(next);
    _mm512_storeu_si512(block, folded);
}
#endif

uint32_t hs_checksum(uint32_t so_far, const void *bytes, size_t size)
{
#ifdef __x86_64__
    if (size / BLOCK >= 2 && __builtin_cpu_supports("pclmul")) {
        const char *next = (const char *)bytes + BLOCK, *end = next + (size / BLOCK - 1) * BLOCK;
        __m128i block[LANES];
        memcpy(block, bytes, BLOCK);
        block[0] ^= _mm_cvtsi32_si128((int)~so_far);
        bool wide = size >= WIDE_FROM && __builtin_cpu_supports("avx512f") &&
                    __builtin_cpu_supports("vpclmulqdq");
        (wide ? fold_wide : fold)(block, next, end);
        so_far = (uint32_t)crc32_z(UINT32_MAX, (const Bytef *)block, BLOCK);
        bytes = end;
        size %= BLOCK;
    }
#endif
    return size > 0 ? (uint32_t)crc32_z(so_far, bytes, size) : so_far;
}
