/* An fcc crystal with springs between nearest neighbours, against Born and von Karman's dispersion.
 * The springs, the mass and the cubic cell are all 1. */
#include "poles/phonons.h"
#include "../support/check.h"
#include "base/memory.h"
#include "corr/collective.h"
#include "spectrum/spectrum.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CELLS = 6, SIDE = 2 * CELLS, SITES = 4 * CELLS * CELLS * CELLS, FRAMES = 1200, STEPS = 8 };
static const double STEP = 0.08, KT = 1e-6;

/* One of each opposite pair, in half cells. */
static const int bonds[6][3] = {{1, 1, 0},  {1, -1, 0}, {1, 0, 1},
                                {1, 0, -1}, {0, 1, 1},  {0, 1, -1}};
static int sites[SITES][3], partners[SITES][6];
static double shift[3][SITES], position[3][SITES], velocity[3][SITES];

static void build(gsl_rng *random)
{
    static int number[SIDE][SIDE][SIDE];
    for (int i = 0, count = 0; i < SIDE * SIDE * SIDE; i++) {
        int n[3] = {i % SIDE, i / SIDE % SIDE, i / SIDE / SIDE};
        if ((n[0] + n[1] + n[2]) % 2 == 0)
            memcpy(sites[number[n[0]][n[1]][n[2]] = count++], n, sizeof n);
    }
    for (int i = 0; i < SITES; i++) {
        for (int b = 0; b < 6; b++)
            partners[i][b] = number[(sites[i][0] + bonds[b][0] + SIDE) % SIDE]
                                   [(sites[i][1] + bonds[b][1] + SIDE) % SIDE]
                                   [(sites[i][2] + bonds[b][2] + SIDE) % SIDE];
    }
    for (int k = 0; k < 3; k++) {
        double mean = 0;
        for (int i = 0; i < SITES; i++)
            mean += (velocity[k][i] = gsl_ran_gaussian(random, sqrt(2 * KT))) / SITES;
        for (int i = 0; i < SITES; i++)
            velocity[k][i] -= mean;
    }
}

static void drift(double time)
{
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < SITES; i++)
            position[k][i] = sites[i][k] / 2.0 + (shift[k][i] += velocity[k][i] * time);
}

static void kick(void)
{
    for (int i = 0; i < SITES; i++)
        for (int b = 0; b < 6; b++) {
            int j = partners[i][b];
            double push = 0;
            for (int k = 0; k < 3; k++)
                push += bonds[b][k] * (shift[k][j] - shift[k][i]) * STEP / 2;
            for (int k = 0; k < 3; k++) {
                velocity[k][i] += push * bonds[b][k];
                velocity[k][j] -= push * bonds[b][k];
            }
        }
}

static bool write_crystal(FILE *file)
{
    hs_system system = {
        SITES, {{CELLS, 0, 0}, {0, CELLS, 0}, {0, 0, CELLS}}, .kT = KT, .dt = STEP * STEPS};
    HS_SCOPED(hs_writer_close)
    hs_writer *writer =
        hs_trajectory_open(&(hs_output){fileno(file), .name = "a file"}, &system, &(hs_header){0});
    hs_frame frame = {.precision = HS_F64,
                      {position[0], position[1], position[2]},
                      {velocity[0], velocity[1], velocity[2]}};
    bool ok = writer;
    for (int f = 0; ok && f < FRAMES; f++) {
        for (int step = 0; step < STEPS; step++) {
            drift(STEP / 2);
            kick();
            drift(STEP / 2);
        }
        frame.t = f * system.dt;
        ok = hs_trajectory_write(writer, &system, &frame);
    }
    return ok && hs_writer_end(writer, HS_COMPLETE);
}

static hs_result phonons;

static bool measure(void)
{
    FILE *file = tmpfile();
    HS_AUTO char *path = hs_format("/dev/fd/%d", fileno(file));
    HS_SCOPED(hs_reader_close)
    hs_reader *reader = hs_reader_open((const char *const *)&path, 1, NULL);
    HS_SCOPED(hs_result_free) hs_result correlation = {0};
    HS_SCOPED(hs_result_free) hs_result spectrum = {0};
    hs_collective_options options = {.max_lag = NAN,
                                     .directions = {3, {{1, 0, 0}, {1, 1, 0}, {1, 1, 1}}}};
    bool ok = write_crystal(file) && hs_collective_correlations(reader, &options, &correlation) &&
              hs_spectra(&correlation, HS_NO_WINDOW, &spectrum) &&
              hs_find_phonons(&spectrum, &phonons);
    fclose(file);
    return ok;
}

static double cell(const char *name, size_t row)
{
    return hs_table_find(&phonons.table, name)->values[row];
}

/* The zone ends at X = (1, 0, 0), K = (3/4, 3/4, 0) and L = (1/2, 1/2, 1/2), times 2 pi. */
static void the_dispersion_comes_back_out_to_the_edge_of_the_zone(void)
{
    static const char *const names[] = {"omega_L", "omega_T1", "omega_T2"};
    size_t counts[3] = {0};
    for (size_t row = 0; row < phonons.table.rows; row++) {
        int ones = (int)(cell("h", row) + cell("k", row) + cell("l", row));
        double k = cell("q", row) / sqrt(ones), a = pow(sin(k / 4), 2), b = pow(sin(k / 2), 2);
        const double squares[3][3] = {
            {8 * a, 4 * a, 4 * a}, {4 * a + 4 * b, 8 * a, 4 * a}, {8 * b, 2 * b, 2 * b}};
        CHECK_NEAR(k, 2 * M_PI / CELLS * (double)++counts[ones - 1], 1e-9);
        for (int p = 0; p < 3; p++) {
            double stepped = 2 / STEP * asin(sqrt(squares[ones - 1][p]) * STEP / 2);
            CHECK_NEAR(cell(names[p], row) / stepped, 1, 1e-3);
        }
        CHECK(isnan(cell("lifetime_T1", row)) && isnan(cell("lifetime_L", row)));
        CHECK(strcmp(hs_table_find_words(&phonons.table, "status")->words[row].text, "sharp") == 0);
    }
    CHECK(counts[0] == CELLS && counts[1] == 3 * CELLS / 4 && counts[2] == CELLS / 2);
    CHECK(hs_header_is(&phonons.header, "lattice", "cubic"));
}

int main(void)
{
    gsl_set_error_handler_off();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    build(random);
    gsl_rng_free(random);
    if (CHECK(measure()))
        RUN(the_dispersion_comes_back_out_to_the_edge_of_the_zone);
    hs_result_free(&phonons);
    return check_done();
}
