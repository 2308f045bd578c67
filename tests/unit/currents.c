/* hs-helfand on mixtures and crystals, from walks whose coefficients are known. V and kT are 1. */
#include "../support/bytes.h"
#include "../support/check.h"
#include "base/memory.h"
#include "helfand/states.h"
#include "merge/merge.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics.h>
#include <math.h>
#include <string.h>

enum { MOST = 8 };

/* The heat flux and the currents are sums of independent noises, each with an integral of 1: so the
 * Onsager matrix is `of` times its transpose. A bound noise is the position of a walk, not a step.
 */
typedef struct {
    size_t frames, currents;
    const char *names[MOST];
    double of[1 + MOST][MOST];
    bool bound[MOST], no_heat;
    const char *keys[4][2];
} fluid;

static gsl_rng *generator;
static int64_t runs;

static double decaying(double *state, double decay_time)
{
    double kept = exp(-1 / decay_time);
    return *state = kept * *state + (1 - kept) * gsl_ran_gaussian_ziggurat(generator, M_SQRT2);
}

static void advance(const fluid *f, double state[MOST][3], double walks[MOST][3], hs_frame *frame,
                    double *currents)
{
    for (size_t axis = 0; axis < 3; axis++) {
        for (size_t k = 0; k <= f->currents; k++)
            walks[k][axis] = (f->bound[k] ? 0 : walks[k][axis]) +
                             decaying(&state[k][axis], 1 + 0.5 * (double)(k % 3));
        for (size_t i = 0; i <= f->currents; i++) {
            double sum = 0;
            for (size_t k = 0; k <= f->currents; k++)
                sum += f->of[i][k] * walks[k][axis];
            *(i ? &currents[3 * (i - 1) + axis] : &frame->moments[HS_G_X + axis]) =
                i || !f->no_heat ? sum : NAN;
        }
    }
}

static hs_frame new_run(void)
{
    hs_frame frame = {.run_id = ++runs, .precision = HS_F64};
    for (size_t m = 0; m < HS_MOMENTS; m++)
        frame.moments[m] = NAN;
    return frame;
}

static bytes finish(hs_writer *writer, bool ok)
{
    CHECK(ok && hs_writer_end(writer, HS_COMPLETE));
    hs_writer_close(&writer);
    return capture_end();
}

static bytes simulate(const fluid *f)
{
    hs_word names[MOST];
    HS_SCOPED(hs_header_free) hs_header header = {0};
    for (size_t i = 0; i < f->currents; i++)
        hs_word_set(&names[i], f->names[i]);
    for (size_t k = 0; k < HS_COUNT(f->keys) && f->keys[k][0]; k++)
        hs_header_set(&header, f->keys[k][0], f->keys[k][1]);
    hs_system system = {.volume = 1, .kT = 1, .dt = 1, .currents = names};
    system.current_count = f->currents;
    hs_output output = capture_start(AS_BINARY);
    hs_writer *writer = hs_trajectory_open(&output, &system, &header);
    double state[MOST][3] = {{0}}, walks[MOST][3] = {{0}}, currents[3 * MOST];
    hs_frame frame = new_run();
    frame.currents = currents;
    bool ok = writer != NULL;
    for (size_t step = 0; ok && step < f->frames; step++) {
        frame.t = (double)step;
        advance(f, state, walks, &frame, currents);
        ok = hs_trajectory_write(writer, &system, &frame);
    }
    return finish(writer, ok);
}

/* These two free their input. */
static bool analyse(bytes input, hs_helfand_choices choices, hs_result *result)
{
    hs_reader *reader = hs_reader_memory(input.data, input.size);
    bool ok = reader && hs_helfand(reader, &choices, result);
    hs_reader_close(&reader);
    bytes_free(&input);
    return ok;
}

static bool merge(bytes input, hs_result *result)
{
    hs_reader *reader = hs_reader_memory(input.data, input.size);
    bool ok = reader && hs_merge(reader, result);
    hs_reader_close(&reader);
    bytes_free(&input);
    return ok;
}

static bytes save(const hs_result *results, size_t count)
{
    hs_output output = capture_start(AS_TEXT);
    for (size_t i = 0; i < count; i++)
        CHECK(hs_result_write(&results[i], NULL, &output));
    return capture_end();
}

static double value(const hs_result *result, const char *name)
{
    const hs_column *column = hs_table_find(&result->table, name);
    return column ? column->values[0] : NAN;
}

static double error(const hs_result *result, const char *name)
{
    const hs_column *column = hs_table_find(&result->table, name);
    return column ? column->error->values[0] : NAN;
}

static bool status_is(const hs_result *result, const char *name, const char *word)
{
    HS_AUTO char *full = hs_format("%s%sstatus", name, *name ? "_" : "");
    const hs_column *column = full ? hs_table_find_words(&result->table, full) : NULL;
    return column && strcmp(column->words->text, word) == 0;
}

/* It is ok, within 3.5 errors, and these are under 17.5%. */
static bool agrees(const hs_result *result, const char *name, double truth)
{
    return CHECK(status_is(result, name, "ok")) &&
           CHECK_NEAR(error(result, name) / truth, 0, 0.175) &&
           CHECK_NEAR(value(result, name), truth, 3.5 * error(result, name));
}

static const hs_helfand_choices methods[] = {{.method = HS_METHOD_AUTO, .onsager = true},
                                             {.method = HS_METHOD_PLATEAU, .onsager = true}};

static void kappa_ignores_any_multiple_of_a_current(void)
{
    static const double multiples[] = {0, 3, -1e4};
    for (size_t m = 0; m < HS_COUNT(methods); m++) {
        double first = NAN, first_error = NAN;
        for (size_t i = 0; i < HS_COUNT(multiples); i++) {
            double x = multiples[i];
            fluid f = {8000, 2, {"A", "B"}, {{1, x, -2 * x}, {0, 1}, {0, 0.5, 1}}, .bound = {0}};
            HS_SCOPED(hs_result_free) hs_result direct = {0}, again = {0};
            gsl_rng_set(generator, 1);
            if (!CHECK(analyse(simulate(&f), methods[m], &direct) &&
                       analyse(save(&direct, 1), methods[m], &again)))
                return;
            first = i ? first : value(&direct, "kappa");
            first_error = i ? first_error : error(&direct, "kappa");
            agrees(&direct, "kappa", 1);
            CHECK_NEAR(value(&direct, "kappa"), first, 1e-4);
            CHECK_NEAR(value(&again, "kappa"), first, 1e-4);
            CHECK_NEAR(error(&again, "kappa"), first_error, 1e-4);
        }
    }
}

/* The mean of many runs is within 3.5 of its own errors, and their scatter is their error. That
 * of the spectrum may be up to twice as large, as it holds a tail that these fluxes lack. */
static void check_ensemble(const fluid *f, hs_helfand_choices choices, size_t seeds,
                           const char *const *names, const double *truths, size_t count)
{
    HS_AUTO double *values = hs_alloc(count * seeds, sizeof *values);
    double squares[MOST] = {0};
    for (size_t seed = 0; values && seed < seeds; seed++) {
        HS_SCOPED(hs_result_free) hs_result result = {0};
        if (!CHECK(analyse(simulate(f), choices, &result)))
            return;
        for (size_t k = 0; k < count; k++) {
            values[k * seeds + seed] = value(&result, names[k]);
            squares[k] += pow(error(&result, names[k]), 2) / (double)seeds;
        }
    }
    for (size_t k = 0; CHECK(values) && k < count; k++) {
        double scatter = gsl_stats_sd(values + k * seeds, 1, seeds);
        CHECK_NEAR(gsl_stats_mean(values + k * seeds, 1, seeds), truths[k],
                   3.5 * scatter / sqrt((double)seeds));
        double room = choices.method == HS_METHOD_PLATEAU ? 0 : M_LN2 / 2;
        CHECK_NEAR(log(scatter / sqrt(squares[k])), -room, room + 3 / sqrt(2 * (double)seeds));
    }
}

static void a_known_onsager_matrix_comes_back_without_bias(void)
{
    static const char *const names[] = {"L_heat_heat", "L_heat_A", "L_heat_B", "L_A_A",
                                        "L_A_B",       "L_B_B",    "kappa"};
    static const double truths[] = {6, 2, -2, 1, -0.5, 1.25, 1};
    fluid f = {4000, 2, {"A", "B"}, {{1, 2, -1}, {0, 1}, {0, -0.5, 1}}, .bound = {0}};
    for (size_t m = 0; m < HS_COUNT(methods); m++)
        check_ensemble(&f, methods[m], 30, names, truths, HS_COUNT(names));
}

/* Against the same heat flux without the currents. A plain regression reads 5% low here. */
static void many_currents_do_not_use_kappa_up(void)
{
    enum { SEEDS = 30 };
    fluid pure = {1500, 7, {"1", "2", "3", "4", "5", "6", "7"}, {{1}}, .bound = {0}}, mixed = pure;
    for (size_t i = 1; i <= mixed.currents; i++)
        mixed.of[0][i] = mixed.of[i][i] = 1;
    double gaps[SEEDS];
    for (size_t seed = 0; seed < SEEDS; seed++) {
        HS_SCOPED(hs_result_free) hs_result with = {0}, without = {0};
        gsl_rng_set(generator, seed + 1);
        CHECK(analyse(simulate(&mixed), (hs_helfand_choices){.first_lag = 16}, &with));
        gsl_rng_set(generator, seed + 1);
        CHECK(analyse(simulate(&pure), (hs_helfand_choices){.first_lag = 16}, &without));
        gaps[seed] = value(&with, "kappa") - value(&without, "kappa");
    }
    CHECK_NEAR(gsl_stats_mean(gaps, 1, SEEDS), 0, 3.5 * gsl_stats_sd(gaps, 1, SEEDS) / sqrt(SEEDS));
}

static void currents_that_add_nothing_change_nothing(void)
{
    fluid f = {8000,
               6,
               {"A", "twice", "B", "sum", "still", "rattles"},
               {{1, 2, 1, 3}, {0, 1}, {0, 1e-9}, {0, 0, 1}, {0, 1, 4}, {0}, {0, 0, 0, 1}},
               .bound = {[3] = true}};
    for (size_t m = 0; m < HS_COUNT(methods); m++) {
        HS_SCOPED(hs_result_free) hs_result r = {0};
        if (!CHECK(analyse(simulate(&f), methods[m], &r)))
            return;
        agrees(&r, "kappa", 1);
        agrees(&r, "L_sum_sum", 17);
        CHECK_NEAR(value(&r, "L_twice_B"), 1e-9 * value(&r, "L_A_B"), 1e-15);
        CHECK_NEAR(value(&r, "L_A_sum"), value(&r, "L_A_A") + 4 * value(&r, "L_A_B"), 1e-6);
        CHECK(value(&r, "L_still_still") == 0 && status_is(&r, "L_still_still", "at-rest"));
        CHECK_NEAR(value(&r, "L_rattles_rattles"), 0, 1e-3);
        CHECK(status_is(&r, "", "ok"));
    }
    f.of[0][0] = 0;
    HS_SCOPED(hs_result_free) hs_result none = {0};
    CHECK(!analyse(simulate(&f), *methods, &none) && strstr(hs_error(), "a sum of them"));
}

/* By Maxwell and Stefan, the friction between two species is x_a x_b / D_ab. Its inverse, over N,
 * is the Onsager matrix of the mean velocities against the last species. */
static void three_species_give_the_diffusion_of_each_pair(void)
{
    const double N[] = {20, 30, 50}, AB = 0.06 / 1, AC = 0.1 / 2, BC = 0.15 / 4;
    double friction[] = {100 * (AB + AC), -100 * AB, -100 * AB, 100 * (AB + BC)};
    gsl_matrix *root = &(gsl_matrix){2, 2, 2, friction, NULL, 0};
    gsl_linalg_cholesky_decomp1(root);
    gsl_linalg_cholesky_invert(root);
    gsl_linalg_cholesky_decomp1(root);
    /* The last noise moves the whole fluid. */
    fluid f = {30000,
               3,
               {"A", "B", "C"},
               {{0},
                {0, N[0] * friction[0], 0, N[0]},
                {0, N[1] * friction[2], N[1] * friction[3], N[1]},
                {0, 0, 0, N[2]}},
               .no_heat = true,
               .keys = {{"species", "A B C"},
                        {"species_particles", "20 30 50"},
                        {"species_mass", "1 2 3"}}};
    HS_SCOPED(hs_result_free) hs_result r = {0};
    if (!CHECK(analyse(simulate(&f), *methods, &r)))
        return;
    agrees(&r, "D_MS_A_B", 1);
    agrees(&r, "D_MS_A_C", 2);
    agrees(&r, "D_MS_B_C", 4);
    CHECK_NEAR(value(&r, "L_A_A") + 2 * value(&r, "L_A_B") + 3 * value(&r, "L_A_C"), 0, 1e-6);
}

static void too_few_currents_leave_kappa_in_doubt(void)
{
    fluid f = {4000, 1, {"A"}, {{1, 1}, {0, 1}}, .keys = {{"components", "3"}}};
    HS_SCOPED(hs_result_free) hs_result three = {0}, two = {0}, paper = {0};
    CHECK(analyse(simulate(&f), *methods, &three) && status_is(&three, "kappa", "mixture"));
    f.keys[0][1] = "2";
    CHECK(analyse(simulate(&f), *methods, &two) && status_is(&two, "kappa", "ok"));
    CHECK(analyse(save(&two, 1), (hs_helfand_choices){.method = HS_METHOD_PAPER}, &paper) &&
          isnan(value(&paper, "kappa")));
}

enum { IONS = 30, FLUXES_IN_FRAME = 4 };

/* Ten cations of charge 2 and D = 0.5, and twenty anions with D = 2, each on its own, in a cube of
 * side 1; and fluxes that give eta = 1, over the first two thirds of that time. */
static bytes simulate_salt(double anion_charge, bool with_fluxes)
{
    hs_word species[IONS], currents[] = {{"An"}, {"Cat"}};
    double charges[IONS], x[3][IONS] = {{0}}, sums[6] = {0};
    for (size_t i = 0; i < IONS; i++) {
        species[i] = currents[i % 3 == 0];
        charges[i] = i % 3 == 0 ? 2 : anion_charge;
    }
    hs_system system = {IONS, {{1}, {0, 1}, {0, 0, 1}}, 1, 1, 1, true, .species = species};
    system.charges = charges;
    system.currents = currents;
    system.current_count = 2;
    system.flux_dt = with_fluxes ? 1.0 / FLUXES_IN_FRAME : 0;
    hs_output output = capture_start(AS_BINARY);
    hs_writer *writer = hs_trajectory_open(&output, &system, &(hs_header){0});
    hs_frame frame = new_run(), fluxes = frame;
    frame.currents = sums;
    fluxes.moments[HS_G_XY] = fluxes.moments[HS_G_XZ] = 0;
    bool ok = writer != NULL;
    for (size_t step = 0; ok && step < 3000; step++) {
        for (size_t axis = 0; axis < 3; axis++) {
            frame.position[axis] = x[axis];
            for (size_t i = 0; i < IONS; i++) {
                double hop = gsl_ran_gaussian_ziggurat(generator, i % 3 == 0 ? 1 : 2);
                x[axis][i] += hop;
                sums[3 * (i % 3 == 0) + axis] += hop;
            }
        }
        frame.t = (double)step;
        ok = hs_trajectory_write(writer, &system, &frame);
        for (size_t k = 0; k < FLUXES_IN_FRAME; k++) {
            fluxes.t = frame.t + (double)k / FLUXES_IN_FRAME;
            for (size_t m = HS_G_XY; m <= HS_G_XZ; m++)
                fluxes.moments[m] += gsl_ran_gaussian_ziggurat(generator, M_SQRT1_2);
            if (ok && with_fluxes && step < 2000)
                ok = hs_trajectory_write_fluxes(writer, &system, &fluxes);
        }
    }
    return finish(writer, ok);
}

static void independent_ions_obey_nernst_and_einstein(void)
{
    HS_SCOPED(hs_result_free) hs_result r = {0}, charged = {0};
    if (!CHECK(analyse(simulate_salt(-1, false), *methods, &r) &&
               analyse(simulate_salt(-0.9, false), *methods, &charged)))
        return;
    agrees(&r, "D_Cat", 0.5);
    agrees(&r, "D_An", 2);
    agrees(&r, "sigma", 10 * 4 * 0.5 + 20 * 2);
    agrees(&r, "sigma_NE", 10 * 4 * 0.5 + 20 * 2);
    agrees(&r, "D_MS", 0.5 * 2 / 3 + 2.0 / 3); /* Darken's relation */
    CHECK(status_is(&r, "D", "species-differ") && status_is(&r, "", "species-differ"));
    CHECK(status_is(&charged, "sigma", "not-neutral") && status_is(&charged, "D_MS", "ok"));
}

static void two_intervals_give_one_row(void)
{
    HS_SCOPED(hs_result_free) hs_result alone = {0}, again = {0}, pooled = {0};
    hs_result both[2] = {0};
    gsl_rng_set(generator, 2);
    bool ok = analyse(simulate_salt(-1, false), *methods, &alone);
    gsl_rng_set(generator, 2);
    for (size_t i = 0; i < 2; i++)
        ok = ok && analyse(simulate_salt(-1, true), *methods, &both[i]);
    if (CHECK(ok && analyse(save(both, 1), methods[1], &again) && merge(save(both, 2), &pooled))) {
        double eta = value(both, "eta"), images = 2.837297 / (6 * M_PI * eta);
        double excess = images * (1 - eta / (eta + IONS * value(both, "D")));
        agrees(both, "eta", 1);
        CHECK_NEAR(value(both, "D"), value(&alone, "D"), 1e-3);
        CHECK_NEAR(error(both, "D") / error(&alone, "D"), 1, 0.01);
        CHECK_NEAR(value(both, "D_infinite"), value(both, "D") + images, 1e-9);
        CHECK_NEAR(error(both, "D_infinite") /
                       hypot(hypot(error(both, "D"), images * error(both, "eta") / eta), excess),
                   1, 0.01);
        eta = value(&again, "eta");
        double from_eta = 2.837297 / (6 * M_PI * eta * eta) * error(&again, "eta");
        CHECK_NEAR(error(&again, "D_infinite") / hypot(error(&again, "D"), from_eta), 1, 0.01);
        agrees(&pooled, "eta", 1);
        agrees(&pooled, "sigma", 60);
        agrees(&pooled, "D_An", 2);
        CHECK(pooled.origin.count == 2);
    }
    hs_result_free(&both[0]);
    hs_result_free(&both[1]);
}

/* Each diagonal stress has a noise of its own, less half their mean: eta11 = 3, eta12 = -1. */
static void a_cubic_crystal_has_three_viscosities(void)
{
    hs_system system = {.volume = 1, .kT = 1, .dt = 1};
    hs_output output = capture_start(AS_BINARY);
    hs_writer *writer = hs_trajectory_open(&output, &system, &(hs_header){0});
    hs_frame frame = new_run();
    memset(frame.moments, 0, HS_G_X * sizeof *frame.moments);
    double state[HS_G_X] = {0};
    bool ok = writer != NULL;
    for (size_t step = 0; ok && step < 30000; step++) {
        for (size_t m = 0; m < HS_G_X; m++)
            frame.moments[m] += (m < HS_G_XY ? 2 : sqrt(7)) * decaying(&state[m], 1);
        for (size_t m = 0; m < HS_G_XY; m++)
            frame.moments[m] -= (state[0] + state[1] + state[2]) / 3;
        frame.t = (double)step;
        ok = hs_trajectory_write(writer, &system, &frame);
    }
    HS_SCOPED(hs_result_free) hs_result r = {0};
    if (!CHECK(analyse(finish(writer, ok), (hs_helfand_choices){.crystal = true}, &r)))
        return;
    agrees(&r, "eta11", 3);
    agrees(&r, "eta12", -1);
    agrees(&r, "eta44", 7);
    agrees(&r, "zeta", 1.0 / 3);
    CHECK(status_is(&r, "eta", "no-fluid") && status_is(&r, "", "no-fluid"));
}

int main(void)
{
    gsl_set_error_handler_off();
    generator = gsl_rng_alloc(gsl_rng_mt19937);
    RUN(kappa_ignores_any_multiple_of_a_current);
    RUN(a_known_onsager_matrix_comes_back_without_bias);
    RUN(many_currents_do_not_use_kappa_up);
    RUN(currents_that_add_nothing_change_nothing);
    RUN(three_species_give_the_diffusion_of_each_pair);
    RUN(too_few_currents_leave_kappa_in_doubt);
    RUN(independent_ions_obey_nernst_and_einstein);
    RUN(two_intervals_give_one_row);
    RUN(a_cubic_crystal_has_three_viscosities);
    gsl_rng_free(generator);
    return check_done();
}
