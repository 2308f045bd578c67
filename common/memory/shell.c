#include "memory/shell.h"

#include "base/memory.h"
#include "spectrum/lags.h"

#include <math.h>

enum { ACROSS, ALONG, MASS, ENERGY, MASS_ENERGY, ALONG_MASS, ALONG_ENERGY };
static const char *const spectra[HS_SHELL_SERIES] = {"Jt", "Jl", "Sm", "Se", "Sme", "Jlm", "Jle"};

enum { DENSITY, CURRENT, HEAT, MODES };

/* Later lags are left out, so that a finely sampled model stays cheap. */
enum { MOST_LAGS = 4097 };

void hs_shell_free(hs_shell *s)
{
    for (int k = 0; k < HS_SHELL_SERIES; k++)
        free(s->series[k]);
    hs_kernel_free(&s->shear);
    hs_kernel_free(&s->sound);
    *s = (hs_shell){0};
}

static bool read_series(hs_shell *s, int k, const hs_result *spectrum, const size_t *rows)
{
    const hs_column *column = hs_table_find(&spectrum->table, spectra[k]);
    if (!column)
        return !hs_table_find_words(&spectrum->table, spectra[k]) ||
               hs_table_need(&spectrum->table, spectra[k]);
    size_t unknown = 0;
    for (size_t i = 0; i < s->count; i++)
        unknown += isnan(column->values[rows[i]]) != 0;
    if (unknown == s->count)
        return true;
    for (size_t i = 0; i < s->count; i++)
        if (!isfinite(column->values[rows[i]]))
            return hs_fail("%s is %g in row %zu; this stage needs every frequency, so drop that q",
                           spectra[k], column->values[rows[i]], rows[i] + 1);
    return (s->series[k] = hs_alloc(s->count, (s->blocks + 1) * sizeof(double))) &&
           hs_spectrum_lags(spectrum, spectra[k], rows, s->count, s->series[k]);
}

bool hs_shell_init(hs_shell *s, const hs_result *spectrum, const size_t *rows, size_t count)
{
    const hs_table *table = &spectrum->table;
    *s = (hs_shell){hs_table_find(table, "q")->values[rows[0]],
                    M_PI / hs_table_find(table, "omega")->values[rows[count - 1]], count,
                    .blocks = table->blocks};
    if (!(s->q > 0))
        return hs_fail("q is %g, and must be positive; drop those rows", s->q);
    if (count < HS_LEAST_MEMORY_LAGS)
        return hs_fail("q = %g has %zu frequencies, and needs at least %d; keep all that hs-fft "
                       "writes, and give hs-corr a longer run or --max-lag",
                       s->q, count, HS_LEAST_MEMORY_LAGS);
    for (int k = 0; k < HS_SHELL_SERIES; k++)
        if (!read_series(s, k, spectrum, rows))
            return false;
    size_t lags = HS_MIN(count - 1, (size_t)MOST_LAGS); /* the last may be lost */
    return hs_kernel_init(&s->shear, 1, lags) &&
           (!hs_shell_has(s, HS_MEMORY_KAPPA) || hs_kernel_init(&s->sound, MODES, lags));
}

bool hs_shell_has(const hs_shell *s, hs_coefficient coefficient)
{
    if (coefficient == HS_MEMORY_ETA)
        return s->series[ACROSS];
    for (int k = ALONG; k < HS_SHELL_SERIES; k++)
        if (!s->series[k])
            return false;
    return true;
}

static double at(const hs_shell *s, int k, size_t sample, size_t lag)
{
    return s->series[k] ? s->series[k][sample * s->count + lag] : NAN;
}

double hs_shell_thermal_speed2(const hs_shell *s, size_t sample)
{
    return at(s, ACROSS, sample, 0);
}

/* The square of the phase by which isothermal sound would advance in a frame. */
static double sound_step2(const hs_shell *s)
{
    return pow(s->q * s->dt, 2) * s->variance[HS_MEMORY_ETA_L] / s->density_variance;
}

/* Heat is the energy less its projection on the density. */
static void solve_sound(hs_shell *s, size_t sample)
{
    double share = at(s, MASS_ENERGY, sample, 0) / at(s, MASS, sample, 0), scale[MODES] = {0};
    for (size_t lag = 0; lag < s->sound.lags; lag++) {
        double mass = at(s, MASS, sample, lag), along_mass = at(s, ALONG_MASS, sample, lag);
        double cross = at(s, MASS_ENERGY, sample, lag) - share * mass;
        double along_heat = at(s, ALONG_ENERGY, sample, lag) - share * along_mass;
        double heat = at(s, ENERGY, sample, lag) - share * (2 * cross + share * mass);
        const double c[MODES][MODES] = {{mass, -along_mass, cross},
                                        {along_mass, at(s, ALONG, sample, lag), along_heat},
                                        {cross, -along_heat, heat}};
        if (lag == 0) {
            s->density_variance = mass;
            s->variance[HS_MEMORY_ETA_L] = c[CURRENT][CURRENT];
            s->variance[HS_MEMORY_KAPPA] = heat;
            for (int a = 0; a < MODES; a++)
                scale[a] = 1 / sqrt(c[a][a]);
        }
        for (int a = 0; a < MODES; a++)
            for (int b = 0; b < MODES; b++)
                hs_kernel_series(&s->sound, a, b)[lag] = c[a][b] * scale[a] * scale[b];
    }
    hs_kernel_solve(&s->sound);
    /* The density has no memory: it changes by the current alone. */
    hs_matrix *rate = &s->sound.rate;
    for (int a = 0; a < MODES; a++) {
        rate->at[DENSITY][a] = a == CURRENT ? sqrt(sound_step2(s)) : 0;
        rate->at[a][DENSITY] = -rate->at[DENSITY][a];
    }
}

void hs_shell_solve(hs_shell *s, size_t sample)
{
    if (hs_shell_has(s, HS_MEMORY_KAPPA))
        solve_sound(s, sample);
    s->variance[HS_MEMORY_ETA] = at(s, ACROSS, sample, 0);
    for (size_t lag = 0; lag < s->shear.lags; lag++)
        s->shear.series[lag] = at(s, ACROSS, sample, lag) / s->variance[HS_MEMORY_ETA];
    hs_kernel_solve(&s->shear);
}

double hs_shell_step(const hs_shell *s, hs_coefficient coefficient)
{
    if (coefficient == HS_MEMORY_ETA)
        return -log(-s->shear.series[1]); /* B(1) = -C(1) */
    double step = sqrt(sound_step2(s));
    for (int a = CURRENT; a <= HEAT && !isnan(step); a++)
        if (!(cabs(s->sound.step.at[a][a]) <= step))
            step = cabs(s->sound.step.at[a][a]);
    return step;
}

/* The memory matrix is G^-1 - z, with G the integral. Mass is conserved, so that follows from the
 * part of G without the current, which is smooth at t = 0 and suffers least from the sampling. */
static double complex sound_memory(const hs_shell *s, hs_coefficient coefficient, size_t last,
                                   double complex z)
{
    hs_matrix g = hs_kernel_integral(&s->sound, last, z);
    double complex cross = g.at[DENSITY][HEAT] * g.at[HEAT][DENSITY];
    double complex determinant = g.at[DENSITY][DENSITY] * g.at[HEAT][HEAT] - cross;
    double complex density = g.at[HEAT][HEAT] / determinant - z;
    if (coefficient == HS_MEMORY_ETA_L)
        return sound_step2(s) / density - z;
    return (g.at[DENSITY][DENSITY] - cross / (determinant * density)) / determinant - z;
}

double complex hs_shell_response(const hs_shell *s, hs_coefficient coefficient, size_t last,
                                 double omega)
{
    double complex z = -I * omega * s->dt;
    double complex memory = coefficient == HS_MEMORY_ETA
                                ? 1 / hs_kernel_integral(&s->shear, last, z).at[0][0] - z
                                : sound_memory(s, coefficient, last, z);
    return s->variance[coefficient] * memory / (s->dt * s->q * s->q);
}
