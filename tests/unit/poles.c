/* Known poles come back, with honest errors, from Gaussian noise that has those poles. */
#include "poles/poles.h"
#include "../support/check.h"
#include "base/memory.h"
#include "corr/correlator.h"
#include "spectrum/spectrum.h"

#include <complex.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

enum { LAGS = 80, SEEDS = 48 };
static const double DT = 0.2;

/* At q = 1. Each rate drives z' = -rate z + noise, whose correlation is exp(-rate t). */
typedef struct {
    double complex density[3], shear;
} fluid;

static const fluid usual = {{0.5, 0.6 - 2.5 * I, 0.6 + 2.5 * I}, 0.4};

static double complex advance(double complex z, double complex rate, gsl_rng *random)
{
    double complex keep = cexp(-rate * DT);
    double kick = sqrt((1 - pow(cabs(keep), 2)) / 2);
    return keep * z + gsl_ran_gaussian_ziggurat(random, kick) +
           I * gsl_ran_gaussian_ziggurat(random, kick);
}

static bool tabulate(hs_correlator *correlator, hs_result *result)
{
    hs_blocks *blocks = hs_correlator_blocks(correlator);
    hs_table *table = &result->table;
    hs_column *q, *t, *c[2];
    if (!hs_blocks_finish(blocks, LAGS) ||
        !hs_table_init(table, LAGS + 1, hs_blocks_count(blocks), hs_blocks_weights(blocks)) ||
        !(q = hs_table_add_key(table, "q")) || !(t = hs_table_add_key(table, "t")) ||
        !(c[0] = hs_table_add_measured(table, "F")) || !(c[1] = hs_table_add_measured(table, "Ct")))
        return false;
    for (size_t lag = 0; lag <= LAGS; lag++) {
        q->values[lag] = 1;
        t->values[lag] = (double)lag * DT;
        for (size_t sample = 0; sample <= table->blocks; sample++)
            for (size_t g = 0; g < 2; g++)
                hs_table_put(table, c[g], lag, sample,
                             hs_correlator_mean(correlator, 0, g, lag, sample));
    }
    hs_table_set_errors(table);
    return hs_header_set_number(&result->header, "density", 1);
}

static bool measure(const fluid *f, size_t frames, unsigned long seed, hs_window window,
                    hs_result *poles)
{
    static const hs_field_product products[] = {{.a = 0, .b = 0}, {.a = 1, .b = 1}};
    hs_correlator_plan plan = {1, 2, 2, (size_t[]){0, 1}, products};
    HS_SCOPED(hs_correlator_free) hs_correlator *correlator = hs_correlator_new(&plan, LAGS, 0);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed);
    double complex z[4] = {0};
    hs_run run = {0};
    for (size_t step = 0; step < frames + LAGS; step++) {
        for (int k = 0; k < 4; k++)
            z[k] = advance(z[k], k < 3 ? f->density[k] : f->shear, random);
        float complex values[] = {(float complex)(z[0] + (z[1] + z[2]) / 2), (float complex)z[3]};
        if (step >= LAGS)
            hs_correlator_add(correlator, &run, (const float *)values);
    }
    gsl_rng_free(random);
    HS_SCOPED(hs_result_free) hs_result correlation = {0};
    HS_SCOPED(hs_result_free) hs_result spectrum = {0};
    return hs_correlator_end_run(correlator, &run) && tabulate(correlator, &correlation) &&
           hs_origin_add(&correlation.origin, &(hs_span){1, 0, (double)frames * DT}, 1) &&
           hs_spectra(&correlation, window, &spectrum) &&
           hs_find_poles(&spectrum, HS_POLES_BY_FIT, poles);
}

static bool has_status(const hs_result *poles, const char *status)
{
    return strcmp(hs_table_find_words(&poles->table, "status")->words[0].text, status) == 0;
}

static double value(const hs_result *poles, const char *name)
{
    return hs_table_find(&poles->table, name)->values[0];
}

static double pull(const hs_result *poles, const char *name, double truth)
{
    return (value(poles, name) - truth) / hs_table_find(&poles->table, name)->error->values[0];
}

static void errors_match_the_scatter_over_seeds(void)
{
    static const char *const names[] = {"c_s", "Gamma", "D_T", "nu"};
    const double truths[] = {2.5, 0.6, 0.5, 0.4};
    double pulls[4][SEEDS];
    for (size_t seed = 0; seed < SEEDS; seed++) {
        HS_SCOPED(hs_result_free) hs_result poles = {0};
        if (!CHECK(measure(&usual, 30000, seed + 1, seed % 2 ? HS_HANN : HS_NO_WINDOW, &poles)))
            return;
        CHECK(has_status(&poles, "ok"));
        for (int k = 0; k < 4; k++)
            pulls[k][seed] = pull(&poles, names[k], truths[k]);
    }
    for (int k = 0; k < 4; k++) {
        CHECK_NEAR(gsl_stats_mean(pulls[k], 1, SEEDS), 0, 3.5 / sqrt(SEEDS));
        CHECK_NEAR(gsl_stats_sd(pulls[k], 1, SEEDS), 1, 3.5 / sqrt(2 * SEEDS));
    }
}

static void noisy_shear_waves_are_marked(void)
{
    HS_SCOPED(hs_result_free) hs_result poles = {0};
    fluid elastic = usual;
    elastic.shear = 1 + 1.5 * I;
    if (!CHECK(measure(&elastic, 60000, 1, HS_NO_WINDOW, &poles)))
        return;
    CHECK(has_status(&poles, "propagating"));
    CHECK_NEAR(pull(&poles, "shear_re", 1.5), 0, 4);
    CHECK_NEAR(pull(&poles, "shear_im", 1), 0, 4);
}

static void noisy_overdamped_sound_gives_no_speed(void)
{
    for (unsigned long seed = 1; seed <= 8; seed++) {
        HS_SCOPED(hs_result_free) hs_result poles = {0};
        if (!CHECK(measure(&(fluid){{0.3, 1.5, 5}, 0.4}, 60000, seed, HS_NO_WINDOW, &poles)))
            return;
        CHECK(!has_status(&poles, "ok") && isnan(value(&poles, "c_s")));
        CHECK_NEAR(pull(&poles, "nu", 0.4), 0, 4);
    }
}

static void a_short_run_is_marked(void)
{
    for (unsigned long seed = 1; seed <= 8; seed++) {
        HS_SCOPED(hs_result_free) hs_result poles = {0};
        CHECK(measure(&usual, 700, seed, HS_NO_WINDOW, &poles) && has_status(&poles, "short"));
    }
}

/* These runs give D_T to about 17%, and one in five has a jackknife error that is under an eighth.
 */
static void a_short_run_does_not_pass_by_a_lucky_error(void)
{
    const fluid overlapping = {{1, 1 - 2.5 * I, 1 + 2.5 * I}, 2};
    size_t lucky = 0, passed = 0;
    for (unsigned long seed = 1; seed <= 30; seed++) {
        HS_SCOPED(hs_result_free) hs_result poles = {0};
        if (!CHECK(measure(&overlapping, 7000, seed, HS_NO_WINDOW, &poles)))
            return;
        lucky += value(&poles, "D_T_err") < value(&poles, "D_T") / 8;
        passed += has_status(&poles, "ok");
    }
    CHECK(lucky >= 2 && passed == 0);
}

int main(void)
{
    gsl_set_error_handler_off();
    RUN(errors_match_the_scatter_over_seeds);
    RUN(noisy_shear_waves_are_marked);
    RUN(noisy_overdamped_sound_gives_no_speed);
    RUN(a_short_run_is_marked);
    RUN(a_short_run_does_not_pass_by_a_lucky_error);
    return check_done();
}
