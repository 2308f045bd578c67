/* Between records in memory and the vectors of simd/vector.h, which hold one record a lane. These
 * are several times as fast as the processor's own gather. */
#ifndef HS_SIMD_GATHER_H
#define HS_SIMD_GATHER_H

#include "simd/vector.h"

/* A vector of the 16 bytes at the offset in every step-th of these records. */
HS_INLINE hs_floats hs_pieces(const void *const *record, int step, size_t offset)
{
#define PIECE(k) (*(const hs_float3 *)((const char *)record[step * (k)] + offset))
#if HS_WIDTH == 16
    hs_floats low = _mm512_insertf32x4(_mm512_castps128_ps512(PIECE(0)), PIECE(1), 1);
    return _mm512_insertf32x4(_mm512_insertf32x4(low, PIECE(2), 2), PIECE(3), 3);
#elif HS_WIDTH == 8
    return _mm256_insertf128_ps(_mm256_castps128_ps256(PIECE(0)), PIECE(1), 1);
#else
    return PIECE(0);
#endif
#undef PIECE
}

/* In each 16 bytes: floats i and j of a, and then those of b. */
#ifdef HS_NATIVE
#define HS_PICK(a, b, i, j) HS_NATIVE(shuffle_ps)(a, b, (i)*0x11 + (j)*0x44)
#else
#define HS_PICK(a, b, i, j) __builtin_shufflevector(a, b, i, j, (i) + 4, (j) + 4)
#endif

/* The two doubles at an aligned offset in each of HS_HALF records. */
HS_INLINE void hs_gather_doubles(const void *const record[HS_HALF], size_t offset,
                                 hs_doubles column[2])
{
    hs_floats even = hs_pieces(record, 2, offset), odd = hs_pieces(record + 1, 2, offset);
    column[0] = (hs_doubles)HS_PICK(even, odd, 0, 1);
    column[1] = (hs_doubles)HS_PICK(even, odd, 2, 3);
}

/* The four floats at an aligned offset in each of HS_WIDTH records. */
HS_INLINE void hs_gather_floats(const void *const record[HS_WIDTH], size_t offset,
                                hs_floats column[4])
{
    hs_floats row[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        row[k] = hs_pieces(record + k, 4, offset);
    hs_floats low[2] = {HS_PICK(row[0], row[1], 0, 1), HS_PICK(row[2], row[3], 0, 1)};
    hs_floats high[2] = {HS_PICK(row[0], row[1], 2, 3), HS_PICK(row[2], row[3], 2, 3)};
    column[0] = HS_PICK(low[0], low[1], 0, 2);
    column[1] = HS_PICK(low[0], low[1], 1, 3);
    column[2] = HS_PICK(high[0], high[1], 0, 2);
    column[3] = HS_PICK(high[0], high[1], 1, 3);
}

/* The lanes of a and then those of b, rounded to floats. */
HS_INLINE hs_floats hs_join(hs_doubles a, hs_doubles b)
{
#if HS_WIDTH == 16
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(a)), _mm512_cvtpd_ps(b), 1);
#elif HS_WIDTH == 8
    return _mm256_set_m128(_mm256_cvtpd_ps(b), _mm256_cvtpd_ps(a));
#else
    return (hs_floats){(float)a[0], (float)a[1], (float)b[0], (float)b[1]};
#endif
}

#endif
