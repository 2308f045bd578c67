#include "corr/modes_kernel.h"

#include "simd/vector.h"

#include <stdlib.h>

enum { STEPS = HS_TILE / HS_WIDTH };
enum { COSINE, SINE, MINUS_SINE, ROWS };

typedef struct {
    hs_floats re, im;
} complex_lanes;

HS_INLINE complex_lanes times(complex_lanes a, complex_lanes b)
{
    return (complex_lanes){hs_multiply_add(a.re, b.re, -(a.im * b.im)),
                           hs_multiply_add(a.re, b.im, a.im * b.re)};
}

/* exp(2 pi i s) for |s| < 2^22: the Taylor series at half the angle, squared. */
HS_INLINE complex_lanes turn(hs_floats s)
{
    hs_floats x = (s - ((s + 0x1.8p23F) - 0x1.8p23F)) * (float)M_PI, x2 = x * x;
    hs_floats cosine = hs_splat(1), sine = hs_splat(1);
#pragma GCC unroll 6
    for (int k = 12; k > 0; k -= 2) {
        cosine = hs_multiply_add(cosine, x2 * (-1.0F / (float)(k * (k - 1))), hs_splat(1));
        sine = hs_multiply_add(sine, x2 * (-1.0F / (float)(k * (k + 1))), hs_splat(1));
    }
    complex_lanes half = {cosine, sine * x};
    return times(half, half);
}

HS_INLINE hs_floats *row(const hs_mode_work *work, int axis, int n, int part)
{
    return (hs_floats *)work->powers + ((axis * (work->most + 1) + n) * ROWS + part) * STEPS;
}

static void tabulate(const hs_mode_work *work, const hs_tile *tile, size_t steps)
{
    for (int a = 0; a < 3; a++)
        for (size_t i = 0; i < steps; i++) {
            hs_floats s = {0};
            for (int k = 0; k < 3; k++)
                s += tile->dual[a][k] * ((const hs_floats *)tile->position[k])[i];
            complex_lanes step = turn(s);
            complex_lanes power = {hs_splat(1), hs_splat(0)};
            for (int n = 0; n <= work->most; n++, power = times(power, step)) {
                row(work, a, n, COSINE)[i] = power.re;
                row(work, a, n, SINE)[i] = power.im;
                row(work, a, n, MINUS_SINE)[i] = -power.im;
            }
        }
}

typedef struct {
    const hs_floats *re, *im;
} power_rows;

HS_INLINE power_rows power_of(const hs_mode_work *work, int axis, int n)
{
    return (power_rows){row(work, axis, abs(n), COSINE),
                        row(work, axis, abs(n), n < 0 ? MINUS_SINE : SINE)};
}

HS_INLINE complex_lanes item(power_rows rows, size_t i)
{
    return (complex_lanes){rows.re[i], rows.im[i]};
}

HS_INLINE void add_wave(const hs_tile *tile, size_t steps, const complex_lanes *plane, power_rows z,
                        hs_floats *lanes, bool first)
{
    const hs_floats *factors[] = {
        (const hs_floats *)tile->weight, (const hs_floats *)tile->velocity[0],
        (const hs_floats *)tile->velocity[1], (const hs_floats *)tile->velocity[2]};
    hs_floats sums[HS_MODE_PARTS];
#pragma GCC unroll 8
    for (int p = 0; p < HS_MODE_PARTS; p++)
        sums[p] = first ? hs_splat(0) : lanes[p];
    for (size_t i = 0; i < steps; i++) {
        complex_lanes phase = times(plane[i], item(z, i));
#pragma GCC unroll 4
        for (int p = 0; p < HS_MODE_PARTS; p += 2) {
            sums[p] = hs_multiply_add(factors[p / 2][i], phase.re, sums[p]);
            sums[p + 1] = hs_multiply_add(factors[p / 2][i], phase.im, sums[p + 1]);
        }
    }
#pragma GCC unroll 8
    for (int p = 0; p < HS_MODE_PARTS; p++)
        lanes[p] = sums[p];
}

static void add(const hs_mode_work *work, const hs_tile *tile, bool first)
{
    size_t steps = (tile->count + HS_WIDTH - 1) / HS_WIDTH;
    complex_lanes plane[STEPS];
    tabulate(work, tile, steps);
    for (size_t w = 0; w < work->count; w++) {
        const int *n = work->waves[w];
        if (w == 0 || n[0] != work->waves[w - 1][0] || n[1] != work->waves[w - 1][1]) {
            power_rows x = power_of(work, 0, n[0]), y = power_of(work, 1, n[1]);
            for (size_t i = 0; i < steps; i++)
                plane[i] = times(item(x, i), item(y, i));
        }
        add_wave(tile, steps, plane, power_of(work, 2, n[2]),
                 (hs_floats *)work->lanes + w * HS_MODE_PARTS, first);
    }
}

static void total(const hs_mode_work *work, float *sums)
{
    typedef float quad __attribute__((vector_size(16), may_alias));
    const quad *quads = (const quad *)work->lanes;
    for (size_t i = 0; i < work->count * HS_MODE_PARTS; i++, quads += HS_WIDTH / 4) {
        quad sum = quads[0];
#pragma GCC unroll 4
        for (int k = 1; k < HS_WIDTH / 4; k++)
            sum += quads[k];
        sum += __builtin_shufflevector(sum, sum, 2, 3, 0, 1);
        sums[i] = sum[0] + sum[1];
    }
}

const hs_mode_kernel HS_KERNEL(hs_modes_kernel) = {add, total};
