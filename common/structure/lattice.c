#include "structure/lattice.h"

#include "base/memory.h"
#include "structure/product.h"

#include <math.h>
#include <string.h>

enum { BATCH = 128 }; /* particles whose tables stay in the cache together */

/* A row of a table is cos and sin of 2 pi n s, for n = 0 to nmax in turn. */
struct hs_lattice {
    size_t used, width;
    double *tables[3], *sums;
    hs_product_kernel *kernel;
};

hs_lattice *hs_lattice_new(int nmax)
{
    hs_isa isa;
    hs_lattice *lattice = hs_isa_choose(&isa) ? hs_alloc(1, sizeof *lattice) : NULL;
    if (!lattice)
        return NULL;
    size_t used = 2 * ((size_t)nmax + 1);
    size_t width = (used + HS_PRODUCT_PAD - 1) / HS_PRODUCT_PAD * HS_PRODUCT_PAD;
    *lattice = (hs_lattice){used, width, .kernel = HS_PICK_KERNEL(hs_product, isa)};
    bool ok = (lattice->sums = hs_alloc_aligned(used * width * width, sizeof(double)));
    for (int a = 0; ok && a < 3; a++)
        ok = (lattice->tables[a] = hs_alloc_aligned(BATCH * width, sizeof(double)));
    if (!ok)
        hs_lattice_free(&lattice);
    return lattice;
}

void hs_lattice_free(hs_lattice **lattice)
{
    if (!*lattice)
        return;
    for (int a = 0; a < 3; a++)
        free((*lattice)->tables[a]);
    free((*lattice)->sums);
    hs_release(lattice);
}

static void fill_row(double *row, size_t used, double s)
{
    double angle = 2 * M_PI * (s - rint(s)), cosine = cos(angle), sine = sin(angle);
    row[0] = 1;
    row[1] = 0;
    for (size_t k = 2; k < used; k += 2) {
        row[k] = row[k - 2] * cosine - row[k - 1] * sine;
        row[k + 1] = row[k - 1] * cosine + row[k - 2] * sine;
    }
}

void hs_lattice_sum(hs_lattice *lattice, const hs_cell *cell, const hs_frame *frame,
                    size_t particles, const unsigned char *kinds, size_t kind)
{
    size_t used = lattice->used, width = lattice->width;
    double *const *tables = lattice->tables;
    memset(lattice->sums, 0, used * width * width * sizeof(double));
    for (size_t i = 0; i < particles;) {
        size_t count = 0;
        for (; i < particles && count < BATCH; i++) {
            if (kinds && kinds[i] != kind)
                continue;
            double s[3];
            hs_cell_fraction(cell, frame, i, s);
            for (int a = 0; a < 3; a++)
                fill_row(tables[a] + count * width, used, s[a]);
            count++;
        }
        lattice->kernel(tables[0], tables[1], tables[2], count, used, width, lattice->sums);
    }
}

double complex hs_lattice_mode(const hs_lattice *lattice, const int n[3])
{
    size_t y = lattice->width, x = y * y, z = 1; /* steps from a cosine to its sine */
    const double *t = lattice->sums + 2 * (abs(n[0]) * x + abs(n[1]) * y + abs(n[2]) * z);
    double sx = n[0] < 0 ? -1 : 1, sy = n[1] < 0 ? -1 : 1, sz = n[2] < 0 ? -1 : 1;
    double real = t[0] - sx * sy * t[x + y] - sx * sz * t[x + z] - sy * sz * t[y + z];
    double imaginary = sx * t[x] + sy * t[y] + sz * t[z] - sx * sy * sz * t[x + y + z];
    return real + I * imaginary;
}
