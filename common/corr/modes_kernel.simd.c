#include "corr/modes_kernel.h"

#include "simd/vector.h"

enum { STEPS = HS_TILE / HS_WIDTH };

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
    hs_floats x = (s - ((s + 0x1.8p23F) - 0x1.8p23F)) * (float)M_PI, square = -x * x;
    double factorial = 479001600; /* of 12 */
    hs_floats cosine = hs_splat((float)(1 / factorial)), sine = cosine / 13;
#pragma GCC unroll 6
    for (int k = 12; k > 0; k -= 2) {
        factorial /= k * (k - 1);
        cosine = hs_multiply_add(cosine, square, hs_splat((float)(1 / factorial)));
        sine = hs_multiply_add(sine, square, hs_splat((float)(1 / (factorial * (k - 1)))));
    }
    complex_lanes half = {cosine, sine * x};
    return times(half, half);
}

/* The harmonics of z are stored times each amount. */
HS_INLINE void store(hs_floats *table, const hs_tile *tile, int axis, size_t harmonic, size_t step,
                     hs_floats value)
{
    size_t at = harmonic * STEPS + step;
    if (axis < 2) {
        table[at] = value;
        return;
    }
#pragma GCC unroll 4
    for (int a = 0; a < HS_AMOUNTS; a++)
        table[at * HS_AMOUNTS + a] = value * ((const hs_floats *)tile->amount[a])[step];
}

HS_INLINE void tabulate(const hs_mode_work *work, const hs_tile *tile, int axis, size_t steps)
{
    hs_floats *table = (hs_floats *)work->tables[axis];
    complex_lanes first[STEPS];
    for (size_t step = 0; step < steps; step++) {
        hs_floats s = {0};
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++)
            s += tile->dual[axis][k] * ((const hs_floats *)tile->position[k])[step];
        first[step] = turn(s);
    }
    for (size_t step = 0, count = work->harmonics[axis]; step < steps; step++) {
        complex_lanes power = first[step];
        store(table, tile, axis, 0, step, hs_splat(1));
        for (size_t h = 1; h < count; h += 2, power = times(power, first[step])) {
            store(table, tile, axis, h, step, power.re);
            store(table, tile, axis, h + 1, step, power.im);
        }
    }
}

/* For one harmonic of z. A rod's sums fill one vector, a quarter for each amount. */
HS_INLINE void add_bundle(const hs_floats *xy, const hs_floats *z, size_t steps, hs_floats *sums,
                          bool first)
{
    hs_floats lanes[HS_BUNDLE][HS_AMOUNTS] = {0};
    for (size_t step = 0; step < steps; step++, xy += HS_BUNDLE, z += HS_AMOUNTS) {
#pragma GCC unroll 4
        for (int a = 0; a < HS_AMOUNTS; a++) {
            hs_floats factor = hs_in_register(z[a]);
#pragma GCC unroll 3
            for (int r = 0; r < HS_BUNDLE; r++)
                lanes[r][a] = hs_multiply_add(xy[r], factor, lanes[r][a]);
        }
    }
#pragma GCC unroll 3
    for (int r = 0; r < HS_BUNDLE; r++) {
        hs_floats sum = hs_add_pairs(hs_add_pairs(lanes[r][0], lanes[r][1]),
                                     hs_add_pairs(lanes[r][2], lanes[r][3]));
        if (!first)
            sum += sums[r];
        sums[r] = sum;
    }
}

static void add(const hs_mode_work *work, const hs_tile *tile, bool first)
{
    size_t steps = (tile->count + HS_WIDTH - 1) / HS_WIDTH;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        tabulate(work, tile, axis, steps);
    const hs_floats *x = (hs_floats *)work->tables[0], *y = (hs_floats *)work->tables[1],
                    *z = (hs_floats *)work->tables[2];
    hs_floats *sums = (hs_floats *)work->sums, xy[STEPS * HS_BUNDLE];
    for (const hs_rod *rods = work->rods; rods < work->rods + work->rod_count; rods += HS_BUNDLE) {
        for (size_t step = 0; step < steps; step++)
#pragma GCC unroll 3
            for (int r = 0; r < HS_BUNDLE; r++)
                xy[step * HS_BUNDLE + r] =
                    x[rods[r].x * STEPS + step] * y[rods[r].y * STEPS + step];
        for (int h = 0; h < rods->length; h++, sums += HS_BUNDLE)
            add_bundle(xy, z + h * STEPS * HS_AMOUNTS, steps, sums, first);
    }
}

static void total(const hs_mode_work *work)
{
    hs_floats *sums = (hs_floats *)work->sums;
    size_t count = work->product_count;
    for (int lanes = HS_WIDTH / HS_AMOUNTS; lanes > 1; lanes /= 2) {
        count = (count + 1) / 2;
        for (size_t k = 0; k < count; k++)
            sums[k] = hs_add_pairs(sums[2 * k], sums[2 * k + 1]);
    }
}

const hs_mode_kernel HS_KERNEL(hs_modes_kernel) = {add, total};
