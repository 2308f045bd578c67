/* Vectors as wide as the instruction set that the including file is compiled for.
 *
 * Arithmetic is written with operators, through the vector extensions of GCC and Clang. This header
 * adds the few operations that have no operator. Those on floats are for estimates: they round
 * differently from one set to the next. Those on doubles give the same bits everywhere. */
#ifndef HS_SIMD_VECTOR_H
#define HS_SIMD_VECTOR_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#ifdef __AVX2__
#include <immintrin.h>
#endif

#define HS_INLINE static inline __attribute__((always_inline))
#define HS_RARELY(condition) __builtin_expect(!!(condition), 0)

/* HS_ROUGH_ERROR bounds the relative error of hs_less_rough_sqrt() and hs_rough_divide(). */
#if defined(__AVX512F__)
#define HS_WIDTH 16
#define HS_ROUGH_ERROR 6.2e-5
#define HS_NATIVE(name) _mm512_##name
#elif defined(__AVX2__)
#define HS_WIDTH 8
#define HS_ROUGH_ERROR 3.7e-4
#define HS_NATIVE(name) _mm256_##name
#else
#define HS_WIDTH 4
#define HS_ROUGH_ERROR 2e-7
#endif

typedef float hs_floats __attribute__((vector_size(4 * HS_WIDTH), may_alias));
typedef int32_t hs_ints __attribute__((vector_size(4 * HS_WIDTH), may_alias));
#define HS_HALF (HS_WIDTH / 2)
typedef double hs_doubles __attribute__((vector_size(4 * HS_WIDTH), may_alias));
typedef int64_t hs_longs __attribute__((vector_size(4 * HS_WIDTH)));
typedef uint64_t hs_words __attribute__((vector_size(4 * HS_WIDTH)));
typedef uint32_t hs_naturals __attribute__((vector_size(4 * HS_WIDTH), may_alias));
typedef float hs_float3 __attribute__((vector_size(16), may_alias)); /* see hs_vec3 */
typedef int32_t hs_int3 __attribute__((vector_size(16)));

HS_INLINE hs_floats hs_splat(float x)
{
    return x - (hs_floats){0};
}

/* Keeps the compiler from merging the value into a load or store next to it. */
HS_INLINE hs_floats hs_in_register(hs_floats a)
{
#ifdef HS_NATIVE
    __asm__("" : "+v"(a));
#endif
    return a;
}

/* 0, 1, 2, ... */
HS_INLINE hs_ints hs_lane_numbers(void)
{
    static const _Alignas(64)
        int32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return *(const hs_ints *)numbers;
}

/* a b + c, fused or not. */
HS_INLINE hs_floats hs_multiply_add(hs_floats a, hs_floats b, hs_floats c)
{
#ifdef HS_NATIVE
    return HS_NATIVE(fmadd_ps)(a, b, c);
#else
    return a * b + c;
#endif
}

/* (a & mask) | b */
HS_INLINE hs_ints hs_and_or(hs_ints a, int32_t mask, hs_ints b)
{
#if HS_WIDTH == 16
    return (hs_ints)_mm512_ternarylogic_epi32((__m512i)a, _mm512_set1_epi32(mask), (__m512i)b,
                                              0xea);
#else
    return (a & mask) | b;
#endif
}

/* In each lane a < b ? yes : no. */
HS_INLINE hs_floats hs_if_less(hs_floats a, hs_floats b, hs_floats yes, hs_floats no)
{
#if HS_WIDTH == 16
    return _mm512_mask_mov_ps(no, _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ), yes);
#else
    hs_ints less = a < b;
    return (hs_floats)((less & (hs_ints)yes) | (~less & (hs_ints)no));
#endif
}

HS_INLINE int hs_any_less(hs_floats a, hs_floats b)
{
#if HS_WIDTH == 16
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ) != 0;
#elif HS_WIDTH == 8
    return _mm256_movemask_ps((__m256)(a < b)) != 0;
#else
    hs_ints less = a < b;
    return (less[0] | less[1] | less[2] | less[3]) != 0;
#endif
}

/* The smaller and the larger. Each gives b if either is NaN. */
HS_INLINE hs_floats hs_lesser(hs_floats a, hs_floats b)
{
#ifdef HS_NATIVE
    return HS_NATIVE(min_ps)(a, b);
#else
    return hs_if_less(a, b, a, b);
#endif
}

HS_INLINE hs_floats hs_greater(hs_floats a, hs_floats b)
{
#ifdef HS_NATIVE
    return HS_NATIVE(max_ps)(a, b);
#else
    return hs_if_less(b, a, a, b);
#endif
}

/* Swaps lanes k and k ^ distance, for a constant power of two below the width. */
HS_INLINE hs_floats hs_swap_lanes(hs_floats a, int distance)
{
#if HS_WIDTH == 16
    if (distance == 8)
        return _mm512_shuffle_f32x4(a, a, 0x4e);
    if (distance == 4)
        return _mm512_shuffle_f32x4(a, a, 0xb1);
#elif HS_WIDTH == 8
    if (distance == 4)
        return _mm256_permute2f128_ps(a, a, 1);
#endif
#ifdef HS_NATIVE
    if (distance == 2)
        return HS_NATIVE(permute_ps)(a, 0x4e);
    return HS_NATIVE(permute_ps)(a, 0xb1);
#else
    if (distance == 2)
        return __builtin_shufflevector(a, a, 2, 3, 0, 1);
    return __builtin_shufflevector(a, a, 1, 0, 3, 2);
#endif
}

/* The sums of neighbouring lanes: those of a, then those of b. */
HS_INLINE hs_floats hs_add_pairs(hs_floats a, hs_floats b)
{
#if HS_WIDTH == 16
    return __builtin_shufflevector(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28,
                                   30) +
           __builtin_shufflevector(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
#elif HS_WIDTH == 8
    return (hs_floats)_mm256_permute4x64_pd((__m256d)_mm256_hadd_ps(a, b), 0xd8);
#else
    return __builtin_shufflevector(a, b, 0, 2, 4, 6) + __builtin_shufflevector(a, b, 1, 3, 5, 7);
#endif
}

/* The entries of an aligned table of 16, by the lowest four bits of each lane. */
HS_INLINE hs_floats hs_look_up(const float *table, hs_ints index)
{
#if HS_WIDTH == 16
    return _mm512_permutexvar_ps((__m512i)index, _mm512_load_ps(table));
#elif HS_WIDTH == 8
    return _mm256_blendv_ps(_mm256_permutevar8x32_ps(_mm256_load_ps(table), (__m256i)index),
                            _mm256_permutevar8x32_ps(_mm256_load_ps(table + 8), (__m256i)index),
                            (__m256)_mm256_slli_epi32((__m256i)index, 28));
#else
    index &= 15;
    return (hs_floats){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

/* b - sqrt(a): NaN where a < 0, and perhaps where a = 0. */
HS_INLINE hs_floats hs_less_rough_sqrt(hs_floats b, hs_floats a)
{
#if HS_WIDTH == 16
    return _mm512_fnmadd_ps(a, _mm512_rsqrt14_ps(a), b);
#elif HS_WIDTH == 8
    return _mm256_fnmadd_ps(a, _mm256_rsqrt_ps(a), b);
#else
    return b - (hs_floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
#endif
}

/* The same in each lane where low < b, and NaN elsewhere. */
HS_INLINE hs_floats hs_less_rough_sqrt_above(hs_floats low, hs_floats b, hs_floats a)
{
#if HS_WIDTH == 16
    __mmask16 above = _mm512_cmp_ps_mask(low, b, _CMP_LT_OQ);
    return _mm512_fnmadd_ps(a, _mm512_mask_rsqrt14_ps(hs_splat(NAN), above, a), b);
#else
    return (hs_floats)((hs_ints)hs_less_rough_sqrt(b, a) | (low >= b));
#endif
}

HS_INLINE hs_floats hs_rough_divide(hs_floats a, hs_floats b)
{
#if HS_WIDTH == 16
    return a * _mm512_rcp14_ps(b);
#elif HS_WIDTH == 8
    return a * _mm256_rcp_ps(b);
#else
    return a / b;
#endif
}

HS_INLINE hs_doubles hs_sqrt(hs_doubles a)
{
#ifdef HS_NATIVE
    return HS_NATIVE(sqrt_pd)(a);
#else
    return (hs_doubles){sqrt(a[0]), sqrt(a[1])};
#endif
}

/* The nearest whole numbers, for lanes below 2^22. */
HS_INLINE hs_floats hs_round(hs_floats a)
{
    return (a + 0x1.8p23F) - 0x1.8p23F;
}

/* Bit k says whether lane k is NaN. */
HS_INLINE unsigned hs_nan_lanes(hs_floats a)
{
#if HS_WIDTH == 16
    return _mm512_cmp_ps_mask(a, a, _CMP_UNORD_Q);
#elif HS_WIDTH == 8
    return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(a, a, _CMP_UNORD_Q));
#else
    hs_ints bits = (((hs_ints)a & INT32_MAX) > 0x7f800000) & (hs_ints){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

/* A vector in space: x, y, z, and a fourth lane that means nothing. A function that takes or
 * returns one must be inlined, since the convention for passing it differs with and without AVX. */
typedef double hs_vec3 __attribute__((vector_size(32), may_alias));
typedef int64_t hs_bits3 __attribute__((vector_size(32)));

/* (y, z, x) */
#define HS_ROTATE(a) __builtin_shufflevector(a, a, 1, 2, 0, 3)

/* Reads four doubles and keeps three. */
HS_INLINE hs_vec3 hs_load3(const void *aligned)
{
    return (hs_vec3)((hs_bits3) * (const hs_vec3 *)aligned & (hs_bits3){-1, -1, -1, 0});
}

HS_INLINE double hs_dot(hs_vec3 a, hs_vec3 b)
{
    hs_vec3 product = a * b;
    return (product[0] + product[2]) + product[1];
}

/* The nearest whole numbers, for lanes below 2^51. A zero is positive. */
HS_INLINE hs_vec3 hs_nearest(hs_vec3 a)
{
    return (a + 0x1.8p52) - 0x1.8p52;
}

#endif
