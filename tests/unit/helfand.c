/* The Helfand estimator, against brute force and against fluxes whose coefficients are known. */
#include "../support/check.h"
#include "base/memory.h"
#include "helfand/tally.h"
#include "helfand/transport.h"
#include "helfand/walk.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics.h>
#include <math.h>
#include <string.h>

enum { ALL = 0x1ff, HEAT = 7 << HS_G_X, PARTS = 3 };

/* A flux as a sum of parts that decay exponentially. With dt, V and kT of 1, its coefficient is the
 * sum of the shares. The bulk stress is `bulk` times as strong, and so is its coefficient. */
typedef struct {
    unsigned present;
    size_t frames;
    double share[PARTS], decay_time[PARTS];
    double bulk, pressure, heat_drift;
    double heating; /* the rise of the pressure in a frame */
} flux;

static gsl_rng *generator;
static hs_helfand_choices choices;

static double noise_step(const flux *f, double *parts)
{
    double step = 0;
    for (size_t k = 0; k < PARTS && f->share[k] > 0; k++) {
        double kept = f->decay_time[k] > 0 ? exp(-1 / f->decay_time[k]) : 0;
        parts[k] = kept * parts[k] +
                   (1 - kept) * gsl_ran_gaussian_ziggurat(generator, sqrt(2 * f->share[k]));
        step += parts[k];
    }
    return step;
}

/* An isotropic stress: the diagonal is sqrt(2) times three noises less their mean, plus a trace. */
static void advance(const flux *f, double parts[HS_MOMENTS + 1][PARTS], double *moments)
{
    double step[HS_MOMENTS + 1] = {0};
    for (size_t m = f->present == HEAT ? HS_G_X : 0; m <= HS_MOMENTS; m++)
        step[m] = noise_step(f, parts[m]);
    double mean = (step[0] + step[1] + step[2]) / 3;
    for (size_t m = 0; m < HS_MOMENTS; m++) {
        if (m <= HS_G_ZZ)
            step[m] = M_SQRT2 * (step[m] - mean) + sqrt(f->bulk) * step[HS_MOMENTS] + f->pressure;
        moments[m] += f->present >> m & 1 ? step[m] + (m >= HS_G_X) * f->heat_drift : NAN;
    }
}

/* `history`, unless NULL, gets G_x of every frame. */
static bool measure(const flux *f, hs_result *result, double *history)
{
    double parts[HS_MOMENTS + 1][PARTS] = {{0}};
    hs_frame frame = {0};
    for (int warm = 0; warm < 100; warm++)
        advance(f, parts, frame.moments);
    hs_channels channels;
    hs_header *header = &result->header;
    if (!CHECK(hs_header_set(header, "dt", "1") && hs_header_set(header, "volume", "1") &&
               hs_header_set(header, "kT", "1") && hs_channels_declare(header, 0, frame.moments) &&
               hs_channels_read(&channels, 0, header)))
        return false;
    HS_SCOPED(hs_tally_free) hs_tally *tally = hs_tally_new(&channels, NULL);
    bool ok = tally != NULL;
    flux now = *f;
    for (hs_run run = {0}; ok && run.frames < f->frames; run.frames++) {
        now.pressure += f->heating;
        advance(&now, parts, frame.moments);
        ok = hs_tally_add(tally, &run, &frame);
        if (history)
            history[run.frames] = frame.moments[HS_G_X];
    }
    return CHECK(ok && hs_tally_end_run(tally, &(hs_run){.frames = f->frames}) &&
                 hs_tally_annex(tally, 0, result) && hs_helfand_analyse(result, &choices));
}

static double value(const hs_result *result, const char *name)
{
    return hs_table_find(&result->table, name)->values[0];
}

static double error(const hs_result *result, const char *name)
{
    return hs_table_find(&result->table, name)->error->values[0];
}

static bool has_status(const hs_result *result, const char *word)
{
    return strcmp(hs_table_find_words(&result->table, "status")->words[0].text, word) == 0;
}

static void mean_squares_match_brute_force(void)
{
    enum { FRAMES = 9000 };
    static double G[FRAMES];
    HS_SCOPED(hs_result_free) hs_result result = {0};
    if (!measure(&(flux){.present = 1 << HS_G_X, .frames = FRAMES, .share = {1}}, &result, G))
        return;
    const hs_table *annex = hs_result_annex(&result, "moments", 0);
    for (size_t row = 0; row < annex->rows && hs_lag(row) < FRAMES / 2; row++) {
        size_t lag = hs_lag(row);
        double sum = 0;
        for (size_t t = lag; t < FRAMES; t++)
            sum += pow(G[t] - G[t - lag], 2) / (double)(FRAMES - lag);
        CHECK_NEAR(hs_table_find(annex, "heat_square")->values[row] / sum, 1,
                   lag < 1024 ? 1e-12 : 0.005);
    }
}

static void any_set_of_moments_gives_what_it_determines(void)
{
    static const struct {
        unsigned present;
        const char *determined;
    } sets[] = {{ALL, " p eta zeta eta_l kappa "},
                {1 << HS_G_XX, " p eta_l "},
                {1 << HS_G_XZ, " eta "},
                {1 << HS_G_XX | 1 << HS_G_XY, " p eta zeta eta_l "},
                {1 << HS_G_XX | 1 << HS_G_ZZ, " p eta zeta eta_l "},
                {HEAT, " kappa "}};
    static const char *const names[] = {"p", "eta", "zeta", "eta_l", "kappa"};
    const double truth[] = {7, 1, 2, 2 + 4.0 / 3, 1};
    for (size_t s = 0; s < HS_COUNT(sets); s++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        flux f = {sets[s].present, 60000, {1}, {0.5}, .bulk = 2, .pressure = 7};
        if (!measure(&f, &result, NULL) || !CHECK(has_status(&result, "ok")))
            continue;
        for (size_t k = 0; k < HS_COUNT(names); k++) {
            HS_AUTO char *word = hs_format(" %s ", names[k]);
            if (!word || !strstr(sets[s].determined, word))
                CHECK(isnan(value(&result, names[k])));
            else if (CHECK(error(&result, names[k]) < 0.1 * truth[k]))
                CHECK_NEAR(value(&result, names[k]), truth[k], 3.5 * error(&result, names[k]));
        }
    }
}

/* Like hard spheres: a jump, a quick rise and a slow tail. */
static void errors_match_the_scatter_of_a_flux_with_a_tail(void)
{
    enum { SEEDS = 120 };
    double values[SEEDS], squares = 0;
    size_t good = 0;
    for (size_t seed = 0; seed < SEEDS; seed++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        flux f = {.present = HEAT, .frames = 10000, {0.4, 0.3, 0.3}, {0, 1, 5}};
        if (!measure(&f, &result, NULL) || !has_status(&result, "ok"))
            continue;
        values[good++] = value(&result, "kappa");
        squares += pow(error(&result, "kappa"), 2);
    }
    if (!CHECK(good >= SEEDS * 9 / 10))
        return;
    double quoted = sqrt(squares / (double)good);
    CHECK_NEAR(log(gsl_stats_sd(values, 1, good) / quoted), 0, log(1.25));
    CHECK_NEAR(gsl_stats_mean(values, 1, good), 1, quoted / 2);
}

static void a_run_of_few_decay_times_is_flagged(void)
{
    for (int seed = 0; seed < 10; seed++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        if (measure(&(flux){.present = HEAT, .frames = 1000, {1}, {20}}, &result, NULL))
            CHECK(!has_status(&result, "ok"));
    }
}

static void a_drift_has_no_plateau(void)
{
    HS_SCOPED(hs_result_free) hs_result result = {0};
    if (measure(&(flux){.present = HEAT, .frames = 20000, {1}, .heat_drift = 0.3}, &result, NULL))
        CHECK(has_status(&result, "no-plateau") && isnan(value(&result, "kappa")));
}

/* Left in, this drift would add more than zeta itself. */
static void a_rising_pressure_is_not_taken_for_bulk_viscosity(void)
{
    HS_SCOPED(hs_result_free) hs_result result = {0};
    flux f = {ALL, 200000, {1}, {2}, .bulk = 1, .pressure = 7, .heating = 5e-6};
    if (measure(&f, &result, NULL) && CHECK(has_status(&result, "ok")) &&
        CHECK(error(&result, "zeta") < 0.1))
        CHECK_NEAR(value(&result, "zeta"), 1, 3 * error(&result, "zeta"));
}

int main(void)
{
    generator = gsl_rng_alloc(gsl_rng_mt19937);
    RUN(mean_squares_match_brute_force);
    RUN(any_set_of_moments_gives_what_it_determines);
    RUN(a_drift_has_no_plateau);
    RUN(a_rising_pressure_is_not_taken_for_bulk_viscosity);
    choices.method = HS_METHOD_PLATEAU;
    RUN(errors_match_the_scatter_of_a_flux_with_a_tail);
    RUN(a_run_of_few_decay_times_is_flagged);
    RUN(a_drift_has_no_plateau);
    RUN(a_rising_pressure_is_not_taken_for_bulk_viscosity);
    gsl_rng_free(generator);
    return check_done();
}
