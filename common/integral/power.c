#include "integral/power.h"

#include "base/memory.h"
#include "integral/columns.h"

#include <gsl/gsl_sf_psi.h>
#include <math.h>

#define LEAST_MODES 8   /* in a bin, for the logarithm of its power to be about normal */
#define DEPENDENT 1e-10 /* of its power: a current with less of its own is a sum of others */
#define ROUNDING 1e-14

enum { ALIASED_BANDS = 2 }; /* those next to the Nyquist frequency are not used */

typedef struct {
    const hs_table *annex;
    const hs_integrand *integrand;
    size_t currents;
    const double *origins;
    const hs_column **columns;
    double weight;  /* of all blocks */
    double *sums;   /* of each column, over some bands */
    double *matrix; /* of the currents, with the flux as one more */
} source;

double hs_bin_level(const hs_bin *bin)
{
    return log(bin->power * bin->modes / 2) - gsl_sf_psi(bin->modes / 2);
}

double hs_bin_variance(const hs_bin *bin)
{
    return gsl_sf_psi_1(bin->modes / 2);
}

static void source_free(source *s)
{
    free(s->columns);
    free(s->sums);
    free(s->matrix);
}

void hs_power_free(hs_power *power)
{
    free(power->bins);
    free(power->memory);
    *power = (hs_power){0};
}

static bool is_whole(const source *s, const double *periods)
{
    const hs_table *annex = s->annex;
    for (size_t band = 0; band < annex->rows; band++) {
        double ratio = periods[band] / periods[0] * hs_band_period(0) / hs_band_period(band);
        double modes = s->columns[HS_BAND_MODES]->values[band];
        double square = s->columns[HS_BAND_SQUARE]->values[band];
        if (!(fabs(ratio - 1) < 1e-6 && s->origins[band] >= 1 && modes >= 0) ||
            (modes > 0 && !(fabs(log2(sqrt(square / modes) * hs_band_period(band))) < 1)))
            return false;
        for (size_t c = 0; c < hs_band_columns(s->currents); c++)
            if (!isfinite(s->columns[c]->values[band] * s->origins[band]))
                return false;
    }
    return annex->rows > 0 && annex->blocks > 0 && periods[0] > 0;
}

static bool open_source(source *s, hs_power *power)
{
    const hs_table *annex = s->annex;
    const hs_column *t = hs_table_need(annex, "t"), *origins = hs_table_need(annex, "origins");
    size_t width = hs_band_columns(s->currents), order = s->currents + 1;
    if (!t || !origins || !(s->columns = hs_alloc(width, sizeof(hs_column *))) ||
        !(s->sums = hs_alloc(width, sizeof(double))) ||
        !(s->matrix = hs_alloc(order * order, sizeof(double))))
        return false;
    s->origins = origins->values;
    for (size_t c = 0; c < width; c++) {
        hs_word name;
        if (!hs_band_column_name(&name, s->integrand->group, c) ||
            !(s->columns[c] = hs_table_need(annex, name.text)))
            return false;
    }
    if (!is_whole(s, t->values))
        return hs_fail("the annex 'bands' is not as it was written; analyse the trajectory again");
    for (size_t block = 0; block < annex->blocks; block++)
        s->weight += annex->weights[block];
    power->dt = t->values[0] / hs_band_period(0);
    power->points = s->origins[0];
    return true;
}

static double kept_share(const source *s, size_t sample)
{
    return sample < s->annex->blocks ? 1 - s->annex->weights[sample] / s->weight : 1;
}

static void sum_bands(const source *s, size_t first, size_t end, size_t sample)
{
    for (size_t c = 0; c < hs_band_columns(s->currents); c++) {
        s->sums[c] = 0;
        for (size_t band = first; band < end; band++)
            s->sums[c] += hs_table_get(s->annex, s->columns[c], band, sample) * s->origins[band] *
                          kept_share(s, sample);
    }
}

static double product(const source *s, size_t a, size_t b)
{
    return s->sums[hs_band_product(HS_MAX(a, b), HS_MIN(a, b))];
}

/* Fills the matrix. Returns what the flux's power would be if its currents did not cancel. */
static double fill_matrix(const source *s)
{
    const double *weights = s->integrand->weights;
    size_t count = s->currents, order = count + 1;
    double *flux = s->matrix + count * order, size = 0;
    flux[count] = 0;
    for (size_t a = 0; a < count; a++) {
        double weight = weights ? weights[a] : a == 0;
        flux[a] = 0;
        for (size_t b = 0; b < count; b++) {
            s->matrix[a * order + b] = product(s, a, b);
            flux[a] += (weights ? weights[b] : b == 0) * product(s, a, b);
        }
        s->matrix[a * order + count] = flux[a];
        flux[count] += weight * flux[a];
        size += weight * weight * product(s, a, a);
    }
    return size;
}

/* The Schur complement of the sums. That of a Wishart matrix is chi-square, with one degree of
 * freedom less for each of the `rank` currents taken out: so counting those removes its bias. */
static double project(const source *s, size_t *rank)
{
    size_t order = s->currents + 1;
    double size = fill_matrix(s), *m = s->matrix;
    *rank = 0;
    for (size_t k = 0; s->integrand->removed && k < s->currents; k++) {
        double pivot = m[k * order + k];
        if (!s->integrand->removed[k] || !(pivot > DEPENDENT * fabs(product(s, k, k))))
            continue;
        ++*rank;
        for (size_t a = k + 1; a < order; a++)
            for (size_t b = k + 1; b < order; b++)
                m[a * order + b] -= m[a * order + k] / pivot * m[k * order + b];
    }
    double left = m[order * order - 1];
    return left <= ROUNDING * size ? 0 : left;
}

static void shift_by_blocks(const source *s, size_t first, size_t end, hs_bin *bin)
{
    for (size_t block = 0; block < s->annex->blocks; block++) {
        size_t rank;
        sum_bands(s, first, end, block);
        double sum = project(s, &rank), modes = fmax(s->sums[HS_BAND_MODES] - (double)rank, 0);
        bin->shifts[block] = (sum / bin->power - modes) / (bin->modes * kept_share(s, block));
    }
}

bool hs_power_read(hs_power *power, const hs_table *annex, const hs_integrand *integrand)
{
    HS_SCOPED(source_free)
    source s = {.annex = annex, .integrand = integrand, .currents = HS_MAX(integrand->currents, 1)};
    if (!open_source(&s, power) || !(power->bins = hs_alloc(annex->rows, sizeof(hs_bin))) ||
        !(power->memory = hs_alloc(annex->rows, annex->blocks * sizeof(double))))
        return false;
    power->lowest = 1 / hs_band_period(annex->rows - 1);
    for (size_t end = annex->rows, first = end; first-- > ALIASED_BANDS;) {
        size_t rank;
        sum_bands(&s, first, end, annex->blocks);
        double sum = project(&s, &rank), modes = s.sums[HS_BAND_MODES] - (double)rank;
        if (modes < LEAST_MODES)
            continue;
        power->rank = HS_MAX(power->rank, rank);
        power->still = sum == 0 && power->count == 0;
        if (sum > 0) {
            hs_bin *bin = &power->bins[power->count];
            *bin = (hs_bin){sqrt(s.sums[HS_BAND_SQUARE] / s.sums[HS_BAND_MODES]), modes,
                            sum / modes, power->memory + power->count * annex->blocks};
            power->count++;
            shift_by_blocks(&s, first, end, bin);
        }
        end = first;
    }
    return true;
}
