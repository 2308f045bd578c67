/* Between memory and the lanes of the vectors of simd/vector.h: gathering records, one a lane, and
 * finding and setting single items. */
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

/* Sets one float of an array of vectors. It stores a whole vector, because a vector load that
 * follows a narrower store has to wait until that has reached the cache. */
HS_INLINE void hs_set_lane(hs_floats *array, unsigned lane, float x)
{
    hs_floats *vector = array + lane / HS_WIDTH;
#if HS_WIDTH == 16
    hs_floats changed = _mm512_mask_mov_ps(*vector, (__mmask16)(1U << lane % 16), hs_splat(x));
    *vector = hs_in_register(changed); /* not a masked store */
#else
    hs_ints here = hs_lane_numbers() == (int32_t)(lane % HS_WIDTH);
    *vector = (hs_floats)((here & (hs_ints)hs_splat(x)) | (~here & (hs_ints)*vector));
#endif
}

/* Bit k says whether item k of an aligned array of 32 has this value. */
HS_INLINE uint32_t hs_equal_items(const uint16_t *items, uint16_t value)
{
#if HS_WIDTH == 16
    return _mm512_cmpeq_epi16_mask(_mm512_load_si512(items), _mm512_set1_epi16((short)value));
#elif HS_WIDTH == 8
    const __m256i *halves = (const __m256i *)items, wanted = _mm256_set1_epi16((short)value);
    __m256i equal = _mm256_packs_epi16(_mm256_cmpeq_epi16(halves[0], wanted),
                                       _mm256_cmpeq_epi16(halves[1], wanted));
    return (uint32_t)_mm256_movemask_epi8(_mm256_permute4x64_epi64(equal, 0xd8));
#else
    typedef uint16_t eight __attribute__((vector_size(16), may_alias));
    uint32_t equal = 0;
#pragma GCC unroll 4
    for (int part = 0; part < 4; part++) {
        eight bits =
            (eight)(((const eight *)items)[part] == value) & (eight){1, 2, 4, 8, 16, 32, 64, 128};
        uint64_t halves[2];
        memcpy(halves, &bits, sizeof halves);
        equal |= (uint32_t)((halves[0] | halves[1]) * 0x0001000100010001 >> 48) << 8 * part;
    }
    return equal;
#endif
}

/* Lists first + k for each lane k of a that is below the limit, and returns the new end of the
 * list. It may write a whole vector. */
HS_INLINE int32_t *hs_list_below(int32_t *list, hs_ints a, int32_t limit, int32_t first)
{
#if HS_WIDTH == 16
    __mmask16 below = _mm512_cmplt_epi32_mask((__m512i)a, _mm512_set1_epi32(limit));
    __m512i numbers = (__m512i)(hs_lane_numbers() + first);
    _mm512_storeu_si512(list, _mm512_mask_compress_epi32(numbers, below, numbers));
    return list + __builtin_popcount(below);
#elif HS_WIDTH == 8
    /* For each byte, the numbers of its set bits, one a byte. */
#define BITS_0(above) (above)
#define BITS_1(above) BITS_0(above), BITS_0((above) << 8)
#define BITS_2(above) BITS_1(above), BITS_1((above) << 8 | 1)
#define BITS_3(above) BITS_2(above), BITS_2((above) << 8 | 2)
#define BITS_4(above) BITS_3(above), BITS_3((above) << 8 | 3)
#define BITS_5(above) BITS_4(above), BITS_4((above) << 8 | 4)
#define BITS_6(above) BITS_5(above), BITS_5((above) << 8 | 5)
#define BITS_7(above) BITS_6(above), BITS_6((above) << 8 | 6)
    static const uint64_t set_bits[256] = {BITS_7(UINT64_C(0)), BITS_7(UINT64_C(7))};
    unsigned below = (unsigned)_mm256_movemask_ps((__m256)(a < limit));
    hs_ints numbers = (hs_ints)_mm256_cvtepu8_epi32(_mm_loadu_si64(&set_bits[below])) + first;
    memcpy(list, &numbers, sizeof numbers);
    return list + __builtin_popcount(below);
#else
    static const hs_int3 set_bits[16] = {
        {0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
        {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    unsigned below = hs_nan_lanes((hs_floats)(a < limit));
    hs_int3 numbers = set_bits[below] + first;
    memcpy(list, &numbers, sizeof numbers);
    return list + (UINT64_C(0x4332322132212110) >> 4 * below & 15); /* how many bits are set */
#endif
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
