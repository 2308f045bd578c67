#include "spectrum/sums.h"

#include "base/memory.h"
#include "result/groups.h"
#include "spectrum/spectrum.h"
#include "stream/doubt.h"
#include "units/units.h"

#include <math.h>

static const char *const sum_names[HS_SPECTRA] = {"S_sum", "Jl_sum", "Jt_sum"};

/* What a sound run may show beyond its noise. kT has conventions that differ by about 1 / N, and
 * sampling folds the tail of Jl onto its peak. */
static const double SIGMAS = 5, THERMAL_SLACK = 0.02, CONTINUITY_SLACK = 0.25, MOST_TAIL = 0.05;
static const double UNKNOWN_ERROR = 0.02; /* the noise that is allowed to a sum without an error */

typedef struct {
    const hs_table *spectra, *sums;
    size_t row;          /* of the sums */
    size_t first, count; /* of the spectra */
} shell;

static double at(const shell *s, const hs_column *column, size_t k, size_t sample)
{
    return hs_table_get(s->spectra, column, s->first + k, sample);
}

static void integrate(const shell *s, hs_spectrum which)
{
    const hs_column *spectrum = hs_table_find(s->spectra, hs_spectrum_names[which]);
    double step = hs_table_find(s->spectra, "omega")->values[s->first + 1];
    for (size_t sample = 0; sample <= s->sums->blocks; sample++) {
        double sum = -(at(s, spectrum, 0, sample) + at(s, spectrum, s->count - 1, sample)) / 2;
        for (size_t k = 0; k < s->count; k++)
            sum += at(s, spectrum, k, sample);
        hs_table_put(s->sums, hs_table_find(s->sums, sum_names[which]), s->row, sample,
                     sum * step / M_PI);
    }
}

static void compare_with_density(const shell *s, double q)
{
    const hs_column *S = hs_table_find(s->spectra, "S"), *Jl = hs_table_find(s->spectra, "Jl");
    const double *omega = hs_table_find(s->spectra, "omega")->values + s->first;
    double peak = 0;
    for (size_t k = 0; k < s->count; k++)
        peak = fmax(peak, Jl->values[s->first + k]);
    for (size_t sample = 0; sample <= s->sums->blocks; sample++) {
        double current = 0, density = 0;
        for (size_t k = 0; k < s->count; k++)
            if (Jl->values[s->first + k] >= peak / 2) {
                current += at(s, Jl, k, sample);
                density += at(s, S, k, sample) * pow(omega[k] / q, 2);
            }
        hs_table_put(s->sums, hs_table_find(s->sums, "continuity"), s->row, sample,
                     current / density);
    }
}

static double tail_of(const hs_table *correlation, const size_t *rows, size_t count)
{
    double tail = 0;
    for (int k = 0; k < HS_SPECTRA; k++) {
        const hs_column *c = hs_table_find(correlation, hs_correlation_names[k]);
        for (size_t i = count - 1 - count / 10; c && i < count; i++) {
            double noise = c->error ? fmax(c->error->values[rows[i]], 0) : 0;
            tail = fmax(tail, (fabs(c->values[rows[i]]) - 3 * noise) / c->values[rows[0]]);
        }
    }
    return tail;
}

static bool differs(const hs_table *sums, const char *name, size_t row, double expected,
                    double slack)
{
    const hs_column *column = hs_table_find(sums, name);
    double error = column->error->values[row];
    return fabs(column->values[row] - expected) >
           slack * expected + SIGMAS * (isnan(error) ? UNKNOWN_ERROR * expected : error);
}

static void judge(const hs_table *sums, const hs_header *header)
{
    double thermal = hs_header_thermal_speed2(header);
    double slack = THERMAL_SLACK + fmax(2 / hs_header_number(header, "particles"), 0);
    const double *q = hs_table_find(sums, "q")->values, *tail = hs_table_find(sums, "tail")->values;
    size_t unthermal = 0, truncated = 0;
    bool si = hs_header_is(header, "units", "si");
    const char *doubt = hs_doubt_status(header, "shear_modes sound_modes");
    const hs_dimension speed2 = {.length = 2, .time = -2};
    for (size_t row = 0; row < sums->rows; row++) {
        const char *status = doubt ? doubt : "ok";
        hs_shown place = hs_show_quantity(q[row], (hs_dimension){.length = -1}, si);
        if (tail[row] > MOST_TAIL) {
            status = "truncated";
            if (truncated++ == 0)
                hs_note("at q = %s a correlation is still at %.0f%% of its start at the last lag, "
                        "which distorts its spectrum (hs-polefit allows for that); raise hs-corr's "
                        "--max-lag, or run longer",
                        place.text, 100 * tail[row]);
        } else if (row == 0 && differs(sums, "continuity", row, 1, CONTINUITY_SLACK)) {
            status = "continuity";
            hs_note("sum rule: at q = %s, Jl is %.3g times omega^2 S / q^2. Unless masses differ, "
                    "the frames are too far apart, or dt or the velocities are in other units",
                    place.text, hs_table_find(sums, "continuity")->values[row]);
        }
        for (int k = HS_LONGITUDINAL; k <= HS_TRANSVERSE; k++) {
            if (!differs(sums, sum_names[k], row, thermal, slack))
                continue;
            status = "sum-rule";
            if (unthermal++ == 0)
                hs_note("sum rule: at q = %s, %s integrates to %s, but kT / m is %s; check the "
                        "temperature, masses and units, and that the run is in equilibrium",
                        place.text, hs_spectrum_names[k],
                        hs_show_quantity(hs_table_find(sums, sum_names[k])->values[row], speed2, si)
                            .text,
                        hs_show_quantity(thermal, speed2, si).text);
        }
        hs_word_set(&hs_table_find_words(sums, "status")->words[row], status);
    }
}

static bool add_columns(hs_table *sums)
{
    bool ok = hs_table_add_key(sums, "q");
    for (int k = 0; k < HS_SPECTRA; k++)
        ok = ok && hs_table_add_measured(sums, sum_names[k]);
    return ok && hs_table_add_measured(sums, "continuity") && hs_table_add_number(sums, "tail") &&
           hs_table_add_words(sums, "status");
}

hs_table *hs_check_sums(const hs_result *correlation, hs_result *spectrum)
{
    const hs_table *from = &correlation->table, *spectra = &spectrum->table;
    HS_SCOPED(hs_groups_free) hs_groups groups = {0};
    hs_table *sums;
    if (!hs_groups_init(&groups, from, hs_table_find(from, "q"), hs_table_find(from, "t")) ||
        !(sums = hs_result_add_annex(spectrum, "sums", groups.count, spectra->blocks,
                                     spectra->weights)) ||
        !add_columns(sums))
        return NULL;
    for (size_t g = 0; g < groups.count; g++) {
        shell s = {spectra, sums, g, groups.first[g], groups.first[g + 1] - groups.first[g]};
        double q = hs_table_find(spectra, "q")->values[s.first];
        hs_table_find(sums, "q")->values[g] = q;
        for (int k = 0; k < HS_SPECTRA; k++)
            integrate(&s, (hs_spectrum)k);
        compare_with_density(&s, q);
        hs_table_find(sums, "tail")->values[g] = tail_of(from, groups.rows + s.first, s.count);
    }
    hs_table_set_errors(sums);
    judge(sums, &spectrum->header);
    return sums;
}
