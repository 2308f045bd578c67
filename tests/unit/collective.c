#include "corr/collective.h"
#include "../support/check.h"
#include "base/memory.h"
#include "corr/correlator.h"
#include "corr/modes.h"
#include "simd/isa.h"

#include <complex.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static gsl_rng *random_numbers;

static float gauss(void)
{
    return (float)gsl_ran_ugaussian(random_numbers);
}

enum { SERIES = 3, RUNS = 3, LONGEST = 2500 };
static const size_t lengths[RUNS] = {LONGEST, 7, 613};
static float series[RUNS][LONGEST][2 * SERIES];

/* Of one shell with one wave, whose fields are the series. */
static const hs_field_product products[] = {
    {0, 0, .odd = false}, {1, 1, .pair = true}, {0, 2, .odd = false}, {1, 0, .odd = true}};

static double complex item(size_t run, size_t t, size_t field)
{
    return series[run][t][2 * field] + I * (double)series[run][t][2 * field + 1];
}

static double direct_sum(const hs_field_product *p, size_t lag, double *origins)
{
    double complex sum = *origins = 0;
    for (size_t r = 0; r < RUNS; r++)
        for (size_t t = 0; t + lag < lengths[r]; t++, ++*origins)
            for (size_t k = 0; k <= p->pair; k++)
                sum += item(r, t + lag, p->a + k) * conj(item(r, t, p->b + k)) +
                       item(r, t + lag, p->b + k) * conj(item(r, t, p->a + k));
    return (p->odd ? cimag(sum) : creal(sum)) / (2 * *origins * (1 + p->pair));
}

static void check_lags(size_t max_lag)
{
    hs_correlator_plan plan = {1, SERIES, HS_COUNT(products), (size_t[]){0, 1}, products};
    HS_SCOPED(hs_correlator_free) hs_correlator *c = hs_correlator_new(&plan, max_lag, 0);
    for (size_t t = 0; t < LONGEST; t++)
        for (size_t r = 0; r < RUNS; r++) {
            hs_run run = {r, r, t};
            CHECK(t >= lengths[r] || hs_correlator_add(c, &run, series[r][t]));
            CHECK(t + 1 != lengths[r] || hs_correlator_end_run(c, &run));
        }
    CHECK(hs_blocks_finish(hs_correlator_blocks(c), 0));
    size_t all = hs_blocks_count(hs_correlator_blocks(c));
    for (size_t lag = 0; lag <= max_lag; lag++) {
        double origins;
        for (size_t p = 0; p < HS_COUNT(products); p++)
            CHECK_NEAR(hs_correlator_mean(c, 0, p, lag, all),
                       direct_sum(&products[p], lag, &origins), 1e-12);
        CHECK(hs_correlator_origins(c, lag) == origins);
    }
}

static void the_streaming_correlator_equals_the_direct_sum(void)
{
    for (size_t r = 0; r < RUNS; r++)
        for (size_t t = 0; t < LONGEST; t++)
            for (size_t k = 0; k < HS_COUNT(series[0][0]); k++)
                series[r][t][k] = gauss() + 0.3F;
    static const size_t max_lags[] = {1, 16, 17, 100, 700};
    for (size_t i = 0; i < HS_COUNT(max_lags); i++)
        check_lags(max_lags[i]);
}

static bool make_cell(hs_cell *cell, const hs_system *system)
{
    return hs_cell_init(cell, &(hs_header){0}, system, &(hs_frame){.position = {cell}});
}

static void a_cube_has_the_shells_of_three_squares(void)
{
    static const size_t squares[] = {1, 2, 3, 4, 5, 6, 8, 9, 10, 11},
                        vectors[] = {3, 6, 4, 3, 12, 12, 6, 15, 12, 12};
    hs_cell cell;
    HS_SCOPED(hs_shells_free) hs_shells shells = {0};
    if (!CHECK(make_cell(&cell, &(hs_system){1, .box = {{7, 0, 0}, {0, 7, 0}, {0, 0, 7}}}) &&
               hs_shells_init(&shells, &cell, 10)))
        return;
    for (size_t s = 0; s < 10; s++) {
        CHECK_NEAR(shells.waves[shells.first[s]].q, 2 * M_PI / 7 * sqrt((double)squares[s]), 1e-14);
        CHECK(shells.first[s + 1] - shells.first[s] == vectors[s]);
    }
}

enum { PARTICLES = 531, LOADS = 5 };
static double wide[6][PARTICLES], masses[PARTICLES];
static float narrow[6][PARTICLES], loads[LOADS][PARTICLES];

/* The fields are the density, the current along each axis, and the loads. */
static double complex direct_mode(const hs_wave *wave, int field)
{
    const double *axis = field >= 1 && field <= 3 ? wave->axes[field - 1] : NULL;
    double complex sum = 0;
    for (size_t i = 0; i < PARTICLES; i++) {
        double phase = 0, weight = field > 3 ? loads[field - 4][i] : (double)!axis;
        for (int k = 0; k < 3; k++) {
            phase += wave->q * wave->axes[0][k] * wide[k][i];
            weight += axis ? masses[i] / 2 * axis[k] * wide[3 + k][i] : 0;
        }
        sum += weight * cexp(I * phase);
    }
    return sum;
}

static void check_modes(const hs_shells *shells, const float *modes)
{
    for (size_t s = 0; s < shells->count; s++)
        for (int part = 0; part < 4 + LOADS; part++)
            for (size_t w = shells->first[s]; w < shells->first[s + 1]; w++, modes += 2) {
                const hs_wave *wave = &shells->waves[w];
                double complex direct = direct_mode(wave, part);
                CHECK_NEAR(cabs(modes[0] + I * modes[1] - direct), 0, 2e-5 * sqrt(PARTICLES));
            }
}

static void check_geometry(const hs_shells *shells, const hs_system *system)
{
    for (const hs_wave *w = shells->waves; w < shells->waves + shells->first[shells->count]; w++)
        for (int a = 0; a < 3; a++)
            for (int b = 0; b < 3; b++) {
                double turns = 0, overlap = 0;
                for (int k = 0; k < 3; k++) {
                    turns += w->q * w->axes[0][k] * system->box[a][k] / (2 * M_PI);
                    overlap += w->axes[a][k] * w->axes[b][k];
                }
                CHECK_NEAR(turns, w->n[a], 1e-12);
                CHECK_NEAR(overlap, a == b, 1e-14);
            }
}

static void check_mode_sums(hs_system system)
{
    for (size_t i = 0; i < PARTICLES; i++) {
        masses[i] = 1 + (double)(i % 3);
        for (int k = 0; k < LOADS; k++)
            loads[k][i] = gauss();
        for (int k = 0; k < 6; k++)
            wide[k][i] = narrow[k][i] = (k < 3 ? 10 : 1) * gauss();
    }
    system.particles = PARTICLES;
    system.masses = masses;
    hs_frame frames[] = {{.precision = HS_F64}, {.precision = HS_F32}};
    for (int k = 0; k < 3; k++) {
        frames[0].position[k] = wide[k];
        frames[0].velocity[k] = wide[3 + k];
        frames[1].position[k] = narrow[k];
        frames[1].velocity[k] = narrow[3 + k];
    }
    hs_cell cell;
    HS_SCOPED(hs_shells_free) hs_shells shells = {0};
    if (!CHECK(make_cell(&cell, &system) && hs_shells_init(&shells, &cell, 40)))
        return;
    check_geometry(&shells, &system);
    for (hs_isa isa = HS_SCALAR; isa < HS_ISA_COUNT; isa++)
        for (size_t f = 0; f < 2 && hs_isa_available(isa); f++) {
            setenv("HS_SIMD", hs_isa_name(isa), 1);
            HS_SCOPED(hs_mode_sums_free)
            hs_mode_sums *sums = hs_mode_sums_new(&shells, &cell, &system, LOADS);
            memcpy(hs_mode_sums_load(sums, 0), loads, sizeof loads);
            check_modes(&shells, hs_mode_sums_of(sums, &frames[f]));
        }
    unsetenv("HS_SIMD");
}

static void mode_sums_equal_direct_sums_in_a_mixture(void)
{
    check_mode_sums((hs_system){.box = {{9, 0, 0}, {3, 8, 0}, {-2, 4, 11}}});
    /* In a needle, all the waves lie along one axis. */
    check_mode_sums((hs_system){.box = {{500, 0, 0}, {0, 9, 0}, {0, 0, 9}}});
    check_mode_sums((hs_system){.box = {{9, 0, 0}, {0, 9, 0}, {0, 0, 500}}});
}

static bool write_ideal_gas(FILE *file)
{
    hs_system system = {64, {{6, 0, 0}, {0, 6, 0}, {0, 0, 6}}, .kT = 1, .dt = 0.2};
    HS_SCOPED(hs_header_free) hs_header header = {0};
    hs_header_set(&header, "model", "hard-spheres");
    HS_SCOPED(hs_writer_close)
    hs_writer *writer =
        hs_trajectory_open(&(hs_output){fileno(file), .name = "a file"}, &system, &header);
    hs_frame frame = {
        .precision = HS_F64, {wide[0], wide[1], wide[2]}, {wide[3], wide[4], wide[5]}};
    bool ok = writer;
    for (frame.run = 0; ok && frame.run < 200; frame.run_id = ++frame.run) {
        for (int k = 0; k < 6; k++)
            for (size_t i = 0; i < system.particles; i++)
                wide[k][i] = k < 3 ? gsl_ran_flat(random_numbers, 0, 6) : gauss();
        for (int step = 0; ok && step < 40; step++) {
            frame.t = step * system.dt;
            ok = hs_trajectory_write(writer, &system, &frame);
            for (int k = 0; k < 3; k++)
                for (size_t i = 0; i < system.particles; i++)
                    wide[k][i] += wide[3 + k][i] * system.dt;
        }
        ok = ok && hs_trajectory_end_run(writer, frame.run);
    }
    return ok && hs_writer_end(writer, HS_COMPLETE);
}

/* Moments of the Maxwell distribution with the factor exp(i s v), where s = q t and x = s^2. */
static double ideal_gas(size_t column, double s)
{
    double x = s * s;
    const double moments[] = {1, 1 - x,          1, 1, (15 - 10 * x + x * x) / 4, (3 - x) / 2,
                              s, s * (5 - x) / 2};
    return moments[column] * exp(-x / 2);
}

static void an_ideal_gas_decays_as_a_gaussian(void)
{
    FILE *file = tmpfile();
    HS_AUTO char *path = hs_format("/dev/fd/%d", fileno(file));
    HS_SCOPED(hs_reader_close)
    hs_reader *reader = hs_reader_open((const char *const *)&path, 1, NULL);
    HS_SCOPED(hs_result_free) hs_result result = {0};
    hs_collective_options options = {.shells = 5, .max_lag = 3, .energy = true};
    CHECK(write_ideal_gas(file) && hs_collective_correlations(reader, &options, &result));
    const hs_table *table = &result.table;
    CHECK(table->rows == (size_t)5 * 16);
    static const char *const names[] = {"F", "Cl", "Ct", "Fm", "Fe", "Fme", "Clm", "Cle"};
    for (size_t row = 0; row < table->rows; row++)
        for (size_t k = 0; k < HS_COUNT(names); k++) {
            const hs_column *c = hs_table_find(table, names[k]);
            double s =
                hs_table_find(table, "q")->values[row] * hs_table_find(table, "t")->values[row];
            CHECK(c->error->values[row] < 0.04 * fmax(ideal_gas(k, 0), 1.5));
            CHECK_NEAR(c->values[row], ideal_gas(k, s), 4.5 * c->error->values[row] + 1e-12);
        }
    fclose(file);
}

int main(void)
{
    random_numbers = gsl_rng_alloc(gsl_rng_mt19937);
    RUN(the_streaming_correlator_equals_the_direct_sum);
    RUN(a_cube_has_the_shells_of_three_squares);
    RUN(mode_sums_equal_direct_sums_in_a_mixture);
    RUN(an_ideal_gas_decays_as_a_gaussian);
    gsl_rng_free(random_numbers);
    return check_done();
}
