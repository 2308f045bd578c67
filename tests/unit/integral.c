/* The spectral estimator, on sequences whose spectrum is known. A flux whose terms have sizes that
 * add up to 1 gives a walk whose variance has the slope 2. */
#include "integral/integral.h"

#include "../support/check.h"
#include "../support/kernels.h"
#include "base/memory.h"
#include "integral/bands.h"
#include "merge/pool.h"
#include "stats/blocks.h"
#include "stats/jackknife.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { MOST_WALKS = 12 };

static const term white[] = {{WHITE, 1, 0, 0}, {END, 0, 0, 0}};
static const term decay[] = {{DECAY, 1, 3, 0}, {END, 0, 0, 0}};

static gsl_rng *rng;

/* Current a is the sum over b of mixing[a][b] times an independent flux. */
typedef struct {
    const term *kernel;
    size_t steps, runs, currents; /* 0 stands for 1 run, or 1 current */
    double mixing[4][4];          /* all zero stands for the unit matrix */
    double mean, trend;           /* of each flux in the first run; run r has r + 1 times that */
    bool drifts;
} recipe;

static void draw_steps(const recipe *r, sequences *source, size_t currents, double *steps)
{
    for (size_t walk = 0; walk < 3 * currents; walk++) {
        const double *flux = sequences_draw(source, rng);
        for (size_t a = 0; a < currents; a++) {
            double share = r->mixing[0][0] != 0 ? r->mixing[a][walk / 3] : a == walk / 3;
            for (size_t i = 0; i < r->steps; i++)
                steps[i * MOST_WALKS + 3 * a + walk % 3] += share * flux[i];
        }
    }
}

/* Runs go four at a time, interleaved. */
static const hs_table *measure(const recipe *r, hs_result *result)
{
    size_t currents = HS_MAX(r->currents, 1), runs = HS_MAX(r->runs, 1);
    size_t length = r->steps * MOST_WALKS;
    HS_SCOPED(sequences_free) sequences *source = sequences_new(r->kernel, r->steps);
    HS_SCOPED(hs_bands_free)
    hs_bands *bands = hs_bands_new(&(hs_walk_group){"flux", currents, 3, r->drifts}, 1, 1);
    for (size_t first = 0; first < runs; first += 4) {
        size_t open = HS_MIN(4, runs - first);
        HS_AUTO double *steps = hs_alloc(open * length, sizeof *steps);
        double points[4][MOST_WALKS] = {{0}};
        for (size_t slot = 0; slot < open; slot++)
            draw_steps(r, source, currents, steps + slot * length);
        for (size_t i = 0; i <= r->steps; i++)
            for (size_t slot = 0; slot < open; slot++) {
                hs_run run = {slot, first + slot, i};
                CHECK(hs_bands_add(bands, &run, points[slot]));
                if (i == r->steps)
                    CHECK(hs_bands_end_run(bands, &run));
                for (size_t walk = 0; i < r->steps && walk < MOST_WALKS; walk++)
                    points[slot][walk] +=
                        steps[slot * length + i * MOST_WALKS + walk] +
                        (double)(run.number + 1) * (r->mean + r->trend * (double)i);
            }
    }
    CHECK(hs_bands_annex(bands, 0, result));
    return hs_result_annex(result, HS_BANDS_ANNEX, 0);
}

static void estimate(const recipe *r, hs_integral *integral)
{
    HS_SCOPED(hs_result_free) hs_result result = {0};
    const hs_table *annex = measure(r, &result);
    CHECK(hs_integral_fit(annex, &(hs_integrand){.group = "flux", .scale = 0.5}, integral));
    if (integral->status == HS_INTEGRAL_OK)
        CHECK_NEAR(hs_jackknife_error(integral->samples, annex->weights, annex->blocks),
                   integral->error, 1e-9);
}

static void comes_back(const recipe *r, double largest_error)
{
    HS_SCOPED(hs_integral_free) hs_integral integral = {0};
    estimate(r, &integral);
    CHECK(integral.status == HS_INTEGRAL_OK);
    CHECK(integral.error < largest_error);
    CHECK_NEAR(integral.value, 1, 3 * integral.error);
}

static void every_step_gives_one_mode(void)
{
    static const size_t lengths[] = {1, 2, 100, 510, 511, 512, 1023, 5000, 40000};
    for (size_t i = 0; i < HS_COUNT(lengths); i++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        const hs_table *annex = measure(&(recipe){.kernel = white, .steps = lengths[i]}, &result);
        double modes = 0, steps = (double)lengths[i];
        for (size_t band = 0; band < annex->rows; band++)
            modes += hs_table_find(annex, "flux_modes")->values[band] * (steps + 1) / 3;
        CHECK_NEAR(modes, steps, steps < 511 ? 1e-9 : 0.004 * steps);
    }
}

static void the_bands_have_the_spectrum_of_the_flux(void)
{
    static const term glass[] = {{DECAY, 0.5, 40, 0}, {SWING, 0.5, 25, 2}, {END, 0, 0, 0}};
    HS_SCOPED(hs_integral_free) hs_integral integral = {0};
    estimate(&(recipe){.kernel = glass, .steps = 50000}, &integral);
    const hs_table *curve = &integral.curve;
    const hs_column *spectrum = hs_table_find(curve, "spectrum");
    double squares = 0, count = 0;
    for (size_t i = 0; i < curve->rows; i++) {
        double frequency = hs_table_find(curve, "frequency")->values[i];
        double truth = kernel_spectrum(glass, frequency);
        if (frequency > 0.03) /* the sides of so high a peak leak */
            break;
        squares += pow(
            log(spectrum->values[i] / truth) * spectrum->values[i] / spectrum->error->values[i], 2);
        count++;
    }
    CHECK(count > 25);
    CHECK_NEAR(squares / count, 1, 3 * sqrt(2 / count));
}

static void errors_match_the_scatter(void)
{
    enum { SEEDS = 60 };
    double z[SEEDS];
    for (size_t seed = 0; seed < SEEDS; seed++) {
        HS_SCOPED(hs_integral_free) hs_integral integral = {0};
        estimate(&(recipe){.kernel = decay, .steps = 4000}, &integral);
        z[seed] = (integral.value - 1) / integral.error;
    }
    CHECK_NEAR(gsl_stats_mean(z, 1, SEEDS), 0, 0.45);
    CHECK_NEAR(gsl_stats_sd(z, 1, SEEDS), 0.9, 0.3);
}

/* The variance of a whole run, over its length, would read 5% low. */
static void many_short_runs_have_no_bias(void)
{
    comes_back(&(recipe){.kernel = decay, .steps = 60, .runs = 4000}, 0.025);
}

static void runs_shorter_than_the_memory_are_not_ok(void)
{
    static const term slow[] = {{DECAY, 1, 40, 0}, {END, 0, 0, 0}};
    HS_SCOPED(hs_integral_free) hs_integral integral = {0};
    estimate(&(recipe){.kernel = slow, .steps = 60, .runs = 400}, &integral);
    CHECK(integral.status != HS_INTEGRAL_OK);
    CHECK(integral.wanted_run > 120);
}

static void too_few_data_give_advice(void)
{
    for (size_t steps = 1; steps <= 64; steps *= 2) {
        HS_SCOPED(hs_integral_free) hs_integral integral = {0};
        estimate(&(recipe){.kernel = decay, .steps = steps}, &integral);
        CHECK(integral.status != HS_INTEGRAL_OK);
        CHECK(fmax(integral.wanted_time, integral.wanted_run) > integral.time);
    }
}

static void a_mean_and_a_trend_are_taken_out_only_on_request(void)
{
    recipe r = {.kernel = decay, .steps = 6000, .runs = 3, .mean = 50, .trend = 0.01};
    HS_SCOPED(hs_integral_free) hs_integral integral = {0};
    estimate(&r, &integral);
    CHECK(integral.status == HS_INTEGRAL_UNSETTLED && isnan(integral.value));
    r.drifts = true;
    comes_back(&r, 0.06);
}

static void a_slow_tail_is_found(void)
{
    static const term tail[] = {{DECAY, 0.6, 2, 0}, {DECAY, 0.4, 40, 0}, {END, 0, 0, 0}};
    comes_back(&(recipe){.kernel = tail, .steps = 60000}, 0.15);
}

static void a_heavy_species_may_hide_under_the_peak_of_a_light_one(void)
{
    static const term melt[] = {{SWING, 0.85, 10, 0.75}, {DECAY, 0.15, 60, 0}, {END, 0, 0, 0}};
    enum { SEEDS = 40 };
    size_t wrong[2] = {0};
    for (size_t seed = 0; seed < SEEDS; seed++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        const hs_table *annex = measure(&(recipe){.kernel = melt, .steps = 10000}, &result);
        for (size_t many = 0; many < 2; many++) {
            HS_SCOPED(hs_integral_free) hs_integral integral = {0};
            hs_integrand heat = {.group = "flux", .scale = 0.5, .many_paces = many};
            CHECK(hs_integral_fit(annex, &heat, &integral));
            wrong[many] +=
                integral.status == HS_INTEGRAL_OK && fabs(integral.value - 1) > 3 * integral.error;
        }
    }
    CHECK(wrong[0] > SEEDS / 4); /* else the kernel would prove nothing */
    CHECK(wrong[1] <= SEEDS / 10);
}

/* A power law makes for a long way to the limit, unless something is known to end it. */
static void what_is_known_of_a_tail_narrows_the_error(void)
{
    static const term cut[] = {
        {DECAY, 0.8, 1, 0}, {DECAY, 0.15, 3, 0}, {DECAY, 0.05, 8, 0}, {END, 0, 0, 0}};
    const hs_integrand fluxes[] = {
        {.group = "flux", .scale = 0.5},
        {.group = "flux", .scale = 0.5, .most_memory = 8},
        {.group = "flux", .scale = 0.5, .most_memory = 8, .least_memory = 12, .tail = 0.05}};
    enum { SEEDS = 12 };
    double errors[3] = {0}, squares[3] = {0};
    for (size_t seed = 0; seed < SEEDS; seed++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        const hs_table *annex = measure(&(recipe){.kernel = cut, .steps = 30000}, &result);
        for (size_t i = 0; i < 3; i++) {
            HS_SCOPED(hs_integral_free) hs_integral integral = {0};
            CHECK(hs_integral_fit(annex, &fluxes[i], &integral));
            errors[i] += integral.error / SEEDS;
            squares[i] += pow((integral.value - 1) / integral.error, 2) / SEEDS;
        }
    }
    for (size_t i = 1; i < 3; i++) {
        CHECK(errors[i] < 0.8 * errors[0]);
        CHECK_NEAR(squares[i], 1, 3 * sqrt(2.0 / SEEDS));
    }
}

/* The first current is an independent flux plus multiples of the others, so its part is 1. */
static const recipe mixture = {.kernel = decay,
                               .steps = 40,
                               .runs = 300,
                               .currents = 4,
                               .mixing = {{1, 2, -1}, {0, 1}, {0, 0.5, 1}, {0, 1.5, 1}}};
static const bool species[] = {false, true, true, true};

static void a_projection_ignores_multiples_of_the_currents(void)
{
    HS_SCOPED(hs_result_free) hs_result result = {0};
    const hs_table *annex = measure(&mixture, &result);
    HS_SCOPED(hs_integral_free) hs_integral plain = {0}, shifted = {0};
    hs_integrand heat = {.group = "flux", .currents = 4, .removed = species, .scale = 0.5};
    CHECK(hs_integral_fit(annex, &heat, &plain));
    heat.weights = (const double[]){1, 300, -70, 11};
    CHECK(hs_integral_fit(annex, &heat, &shifted));
    CHECK(plain.rank == 2);
    CHECK_NEAR(plain.value, 1, 3 * plain.error);
    CHECK_NEAR(shifted.value, plain.value, 1e-7);
    CHECK_NEAR(shifted.error, plain.error, 1e-7);
}

/* The lowest bin has some ten modes, of which the projection uses up two. */
static void a_projection_has_no_bias(void)
{
    enum { SEEDS = 400 };
    recipe r = mixture;
    r.kernel = white;
    r.runs = 1;
    double lowest[SEEDS];
    for (size_t seed = 0; seed < SEEDS; seed++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        HS_SCOPED(hs_integral_free) hs_integral integral = {0};
        hs_integrand heat = {.group = "flux", .currents = 4, .removed = species, .scale = 0.5};
        CHECK(hs_integral_fit(measure(&r, &result), &heat, &integral));
        lowest[seed] = hs_table_find(&integral.curve, "spectrum")->values[0];
    }
    CHECK_NEAR(gsl_stats_mean(lowest, 1, SEEDS), 1,
               3 * gsl_stats_sd(lowest, 1, SEEDS) / sqrt(SEEDS));
}

static void a_matrix_comes_back(void)
{
    recipe r = mixture;
    r.steps = 20000;
    r.runs = 1;
    HS_SCOPED(hs_result_free) hs_result result = {0};
    const hs_table *annex = measure(&r, &result);
    for (size_t a = 0; a < 4; a++)
        for (size_t b = 0; b <= a; b++) {
            double first[4] = {0}, second[4] = {0}, truth = 0;
            first[a] = second[b] = 1;
            for (size_t k = 0; k < 4; k++)
                truth += r.mixing[a][k] * r.mixing[b][k];
            HS_SCOPED(hs_integral_free) hs_integral integral = {0};
            hs_integrand flux = {.group = "flux", .currents = 4, .weights = first, .scale = 0.5};
            CHECK(hs_integral_cross(annex, &flux, second, &integral));
            CHECK(integral.status == HS_INTEGRAL_OK && integral.error < 0.2 * fmax(truth, 3));
            CHECK_NEAR(integral.value, truth, 3.5 * integral.error);
        }
}

static void pooled_runs_equal_those_measured_together(void)
{
    HS_SCOPED(hs_result_free) hs_result together = {0}, pooled = {0};
    HS_SCOPED(hs_pool_free) hs_pool pool = {0};
    recipe r = {.kernel = decay, .steps = 3000, .runs = 3};
    gsl_rng_set(rng, 7);
    measure(&r, &together);
    gsl_rng_set(rng, 7);
    r.runs = 1;
    for (size_t run = 0; run < 3; run++) {
        HS_SCOPED(hs_result_free) hs_result one = {0};
        CHECK(hs_pool_add(&pool, measure(&r, &one)));
    }
    CHECK(hs_pool_finish(&pool, 0));
    hs_table *annex =
        hs_result_add_annex(&pooled, HS_BANDS_ANNEX, hs_pool_rows(&pool),
                            hs_blocks_count(pool.blocks), hs_blocks_weights(pool.blocks));
    CHECK(hs_pool_fill(&pool, annex));
    HS_SCOPED(hs_integral_free) hs_integral a = {0}, b = {0};
    CHECK(hs_integral_fit(together.annexes[0], &(hs_integrand){.group = "flux"}, &a));
    CHECK(hs_integral_fit(annex, &(hs_integrand){.group = "flux"}, &b));
    CHECK_NEAR(b.value, a.value, 1e-9);
    CHECK_NEAR(b.error, a.error, 0.1 * a.error);
}

static void a_damaged_annex_is_refused(void)
{
    static const char *const names[] = {"t", "origins", "flux_modes", "flux_square", "flux_0_0"};
    for (size_t i = 0; i < HS_COUNT(names); i++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        HS_SCOPED(hs_integral_free) hs_integral integral = {0};
        const hs_table *annex = measure(&(recipe){.kernel = white, .steps = 300}, &result);
        hs_table_find(annex, names[i])->values[5] = NAN;
        CHECK(!hs_integral_fit(annex, &(hs_integrand){.group = "flux"}, &integral));
    }
}

int main(void)
{
    rng = gsl_rng_alloc(gsl_rng_mt19937);
    RUN(every_step_gives_one_mode);
    RUN(the_bands_have_the_spectrum_of_the_flux);
    RUN(errors_match_the_scatter);
    RUN(many_short_runs_have_no_bias);
    RUN(runs_shorter_than_the_memory_are_not_ok);
    RUN(too_few_data_give_advice);
    RUN(a_mean_and_a_trend_are_taken_out_only_on_request);
    RUN(a_slow_tail_is_found);
    RUN(a_projection_ignores_multiples_of_the_currents);
    RUN(a_projection_has_no_bias);
    RUN(a_matrix_comes_back);
    RUN(pooled_runs_equal_those_measured_together);
    RUN(a_damaged_annex_is_refused);
    RUN(what_is_known_of_a_tail_narrows_the_error);
    RUN(a_heavy_species_may_hide_under_the_peak_of_a_light_one);
    gsl_rng_free(rng);
    return check_done();
}
