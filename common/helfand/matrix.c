#include "helfand/matrix.h"

#include "base/memory.h"
#include "helfand/basis.h"

/* The directions are uncorrelated over a lag that fits into the data this often. */
enum { INDEPENDENT_STEPS = 64 };

typedef struct {
    hs_basis basis;
    double parts[HS_MOST_MEMBERS][HS_MOST_MEMBERS]; /* of each sum along each direction */
    hs_slope_matrix along;
} frame_of_directions;

static bool measure_directions(hs_analysis *a, const char *name, hs_flux flux,
                               frame_of_directions *f)
{
    hs_slope *slopes[HS_MOST_MEMBERS], *worst = NULL;
    for (size_t i = 0; i < f->basis.count; i++) {
        flux.mix = f->basis.directions[i];
        hs_flux own = flux;
        if (flux.walks->sampling->channels.heat && flux.mix.of[0] != 0)
            own.known.tail = 0; /* what is foreknown is the tail of diffusion */
        hs_slope *slope = slopes[i] = hs_analysis_measure(a, name, &own);
        if (!slope)
            return false;
        slope->hidden = slope->quiet = true;
        worst = !worst || slope->status > worst->status ? slope : worst;
        f->along.moving += slope->status != HS_AT_REST;
        f->along.entries[i][i] = hs_value_of(a, slope);
        for (size_t j = 0; j < i; j++) {
            double samples[HS_BLOCKS + 1];
            if (!hs_slope_between(&flux, slopes[j], slope, samples))
                return false;
            f->along.entries[i][j] = f->along.entries[j][i] = hs_value_from(
                a, flux.walks->sampling, samples, HS_MIN(slope->status, slopes[j]->status));
        }
    }
    if (worst)
        worst->quiet = worst->status == HS_AT_REST;
    return true;
}

/* to[j][i] = the sum over k of parts[i][k] from[k][j]; twice, that turns the matrix. */
static void turn(const frame_of_directions *f, const hs_slope_matrix *from, size_t columns,
                 hs_slope_matrix *to)
{
    for (size_t i = 0; i < to->size; i++)
        for (size_t j = 0; j < columns; j++) {
            hs_value sum = hs_value_constant(0, HS_AT_REST);
            for (size_t k = 0; k < f->basis.count; k++)
                if (f->parts[i][k] != 0)
                    sum = hs_value_sum(1, sum, f->parts[i][k], from->entries[k][j]);
            to->entries[j][i] = sum;
        }
}

hs_slope_matrix *hs_slope_matrix_new(hs_analysis *a, const char *name, hs_flux flux,
                                     const hs_mix *mixes, size_t size)
{
    HS_AUTO frame_of_directions *f = hs_alloc(1, sizeof *f);
    HS_AUTO hs_slope_matrix *half = hs_alloc(1, sizeof *half);
    if (!f || !half)
        return NULL;
    f->basis = (hs_basis){.walks = flux.walks,
                          .lag = hs_walks_lag_within(flux.walks, INDEPENDENT_STEPS),
                          .sample = flux.walks->sampling->moments->blocks};
    for (size_t i = 0; i < size; i++)
        hs_basis_extend(&f->basis, &mixes[i], HS_DEPENDENT, f->parts[i]);
    hs_slope_matrix *matrix =
        measure_directions(a, name, flux, f) ? hs_alloc(1, sizeof *matrix) : NULL;
    if (!matrix)
        return NULL;
    matrix->size = half->size = size;
    matrix->moving = f->along.moving;
    turn(f, &f->along, f->basis.count, half);
    turn(f, half, size, matrix);
    return matrix;
}
