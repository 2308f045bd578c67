/* Prints the megabytes of a LAMMPS text dump that are imported in a second of CPU time, and then
 * the peak memory in megabytes. The dump has ids out of order, images and velocities.
 * Usage: import [ATOMS FRAMES] */
#include "import/import.h"
#include "base/memory.h"
#include "io/scratch.h"
#include "units/systems.h"

#include <fcntl.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static void write_frame(FILE *file, gsl_rng *rng, size_t *ids, size_t atoms, size_t frame)
{
    double side = cbrt((double)atoms / 0.8442);
    fprintf(file, "ITEM: TIMESTEP\n%zu\nITEM: NUMBER OF ATOMS\n%zu\n", 20 * frame, atoms);
    fputs("ITEM: BOX BOUNDS pp pp pp\n", file);
    for (int k = 0; k < 3; k++)
        fprintf(file, "%.16e %.16e\n", 0.0, side);
    fputs("ITEM: ATOMS id type x y z ix iy iz vx vy vz\n", file);
    gsl_ran_shuffle(rng, ids, atoms, sizeof *ids);
    for (size_t i = 0; i < atoms; i++) {
        double x[3], v[3], image[3];
        for (size_t k = 0; k < 3; k++) { /* free flight, with momenta that cancel in pairs */
            size_t pair = ids[i] / 2;
            v[k] = (ids[i] % 2 ? 1 : -1) * sin((double)(3 * pair + k));
            double path = side * sin((double)(7 * ids[i] + k)) + 0.1 * (double)frame * v[k];
            image[k] = floor(path / side);
            x[k] = path - image[k] * side;
        }
        fprintf(file, "%zu 1 %g %g %g %.0f %.0f %.0f %g %g %g\n", ids[i] + 1, x[0], x[1], x[2],
                image[0], image[1], image[2], v[0], v[1], v[2]);
    }
}

/* Puts the dump on standard input. Returns its size, or -1. */
static long make_input(size_t atoms, size_t frames)
{
    HS_AUTO size_t *ids = hs_alloc(atoms, sizeof *ids);
    int fd = ids ? hs_scratch_open() : -1;
    FILE *file = fd < 0 ? NULL : fdopen(fd, "w");
    if (!file)
        return -1;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t i = 0; i < atoms; i++)
        ids[i] = i;
    for (size_t frame = 0; frame < frames; frame++)
        write_frame(file, rng, ids, atoms, frame);
    gsl_rng_free(rng);
    long size = ftell(file);
    bool ok = dup2(fd, STDIN_FILENO) >= 0;
    return (fclose(file) == 0 && ok) || hs_fail("cannot write the dump; set TMPDIR") ? size : -1;
}

int main(int argc, char **argv)
{
    enum { REPEATS = 5 };
    hs_set_program("import");
    size_t atoms = argc == 3 ? strtoul(argv[1], NULL, 10) : 4000;
    long size = make_input(atoms, argc == 3 ? strtoul(argv[2], NULL, 10) : 300);
    hs_import_options options = HS_IMPORT_DEFAULTS;
    options.units = HS_LJ;
    options.timestep = 0.005;
    hs_output output = {.fd = open("/dev/null", O_WRONLY), .name = "/dev/null"};
    clock_t start = clock();
    for (int i = 0; i < REPEATS; i++)
        if (size < 0 || lseek(STDIN_FILENO, 0, SEEK_SET) != 0 ||
            !hs_import_files(NULL, 0, &options, &output, &(hs_header){0})) {
            hs_note("%s", hs_error());
            return 1;
        }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%.0f %.1f\n", REPEATS * (double)size / 1e6 / seconds, (double)usage.ru_maxrss / 1e3);
    return 0;
}
