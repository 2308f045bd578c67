#include "../support/check.h"
#include "base/memory.h"
#include "stats/blocks.h"
#include "stats/jackknife.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

static void jackknife_of_a_mean_is_its_standard_error(void)
{
    const double x[] = {3, 1, 4, 1, 5, 9}, weights[] = {2, 2, 2, 2, 2, 2};
    double replicates[6];
    for (size_t b = 0; b < 6; b++)
        replicates[b] = (23 - x[b]) / 5;
    CHECK_NEAR(hs_jackknife_error(replicates, weights, 6), gsl_stats_sd(x, 1, 6) / sqrt(6), 1e-14);
    CHECK_NEAR(hs_jackknife_block_value(23.0 / 6, replicates[5], 1.0 / 6), 9, 1e-13);
    CHECK(isnan(hs_jackknife_error(replicates, weights, 1)));
}

/* The mean of n numbers of unit variance has the variance 1 / n, however they are grouped. */
static void unequal_blocks_give_an_unbiased_variance(void)
{
    enum { BLOCKS = 5, TRIALS = 20000 };
    const double weights[BLOCKS] = {1, 2, 7, 30, 60};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double variance = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        double sums[BLOCKS], replicates[BLOCKS], total = 0;
        for (size_t b = 0; b < BLOCKS; b++)
            total += sums[b] = gsl_ran_gaussian(random, sqrt(weights[b]));
        for (size_t b = 0; b < BLOCKS; b++)
            replicates[b] = (total - sums[b]) / (100 - weights[b]);
        variance += pow(hs_jackknife_error(replicates, weights, BLOCKS), 2) / TRIALS;
    }
    CHECK_NEAR(variance, 0.01, 0.01 * 4 * sqrt(2.0 / TRIALS));
    gsl_rng_free(random);
}

static hs_blocks *fill(size_t runs, size_t together, size_t frames)
{
    hs_blocks *blocks = hs_blocks_new(1);
    for (size_t first = 0; first < runs; first += together)
        for (size_t frame = 0; frame < frames; frame++)
            for (size_t run = first; run < HS_MIN(first + together, runs); run++)
                *hs_blocks_add(blocks, run, 1) += (double)run + 1;
    return blocks;
}

static void blocks_stay_few_and_even_and_lose_nothing(void)
{
    static const size_t cases[][3] = {{1, 1, 100000}, {8, 8, 5000},   {8, 2, 5000}, {40, 3, 900},
                                      {64, 64, 500},  {200, 64, 100}, {1000, 7, 30}};
    for (size_t c = 0; c < HS_COUNT(cases); c++) {
        double runs = (double)cases[c][0], frames = (double)cases[c][2];
        HS_SCOPED(hs_blocks_free) hs_blocks *blocks = fill(cases[c][0], cases[c][1], cases[c][2]);
        CHECK(hs_blocks_finish(blocks, 0) && hs_blocks_count(blocks) == HS_BLOCKS);
        CHECK(hs_blocks_total(blocks, 0, HS_BLOCKS) == frames * runs * (runs + 1) / 2);
        CHECK(gsl_stats_max(hs_blocks_weights(blocks), 1, HS_BLOCKS) <
              3 * frames * runs / HS_BLOCKS);
    }
}

static void short_stretches_are_joined_but_whole_runs_are_not(void)
{
    HS_SCOPED(hs_blocks_free) hs_blocks *blocks = fill(5, 5, 1000);
    CHECK(hs_blocks_finish(blocks, 300));
    CHECK(gsl_stats_min(hs_blocks_weights(blocks), 1, hs_blocks_count(blocks)) >= 300);
    CHECK(hs_blocks_finish(blocks, 1e9) && hs_blocks_count(blocks) == 5);
    for (size_t b = 0; b < 5; b++)
        CHECK(*hs_blocks_sums(blocks, b) == 1000 * ((double)b + 1));
}

int main(void)
{
    RUN(jackknife_of_a_mean_is_its_standard_error);
    RUN(unequal_blocks_give_an_unbiased_variance);
    RUN(blocks_stay_few_and_even_and_lose_nothing);
    RUN(short_stretches_are_joined_but_whole_runs_are_not);
    return check_done();
}
