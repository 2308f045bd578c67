#include "memory/coefficients.h"

#include "base/memory.h"
#include "memory/survey.h"
#include "stats/jackknife.h"
#include "stream/doubt.h"
#include "stream/species.h"
#include "units/units.h"

#include <math.h>

static const struct {
    const char *name, *imaginary, *status, *lag, *tail, *doubted;
} columns[HS_MEMORY_COUNT] = {
    {"eta", "eta_im", "eta_status", "eta_lag", "eta_tail", "shear_modes"},
    {"eta_l", "eta_l_im", "eta_l_status", "eta_l_lag", "eta_l_tail", "sound_modes energy_mode"},
    {"kappa", "kappa_im", "kappa_status", "kappa_lag", "kappa_tail", "sound_modes energy_mode"}};

/* From best to worst, as the column `status` takes them. */
typedef enum { NO_DATA, OK, DOUBTED, NO_PLATEAU, SHORT, ALIASED, NO_STATE, STATUSES } status;
static const char *const words[STATUSES] = {"no-data", "ok",      NULL,      "no-plateau",
                                            "short",   "aliased", "no-state"};

/* With fewer lengths of the kernel in the data, or more noise, a slow tail can hide in it. */
static const double LEAST_KERNELS = 50, SHORT_ERROR = 0.125;

/* What the frames cannot show of the memory: this share of the value, times the sixth power of
 * hs_shell_step(). That is what thinning the frames of hard spheres does. */
static const double SAMPLING = 0.008;

enum { FREQUENCIES_AN_OCTAVE = 4 };

static size_t last_lag(const hs_memory_survey *s, hs_coefficient c)
{
    return s->ladder.lags[s->cutoffs[c].rung];
}

static const double *samples_of(const hs_memory_survey *s, hs_coefficient c, size_t shell)
{
    return hs_running_at(&s->running[c], shell, s->cutoffs[c].rung);
}

static status judge(const hs_memory_survey *s, const hs_header *header, hs_coefficient c,
                    size_t shell)
{
    const hs_table *table = &s->spectrum->table;
    const double *samples = samples_of(s, c, shell), value = samples[table->blocks];
    double time = hs_origin_time(&s->spectrum->origin);
    double error = hypot(fmax(hs_jackknife_error(samples, table->weights, table->blocks), 0),
                         s->cutoffs[c].settled ? s->cutoffs[c].tail * value : 0);
    if (!s->present[shell][c])
        return NO_DATA;
    if (isnan(s->factors[c]))
        return NO_STATE;
    if (isnan(value))
        return ALIASED;
    if ((table->blocks > 0 && table->blocks < HS_FEW_BLOCKS) ||
        (time > 0 && time < LEAST_KERNELS * s->dt * (double)last_lag(s, c)) || !(value > 0) ||
        error > SHORT_ERROR * value)
        return SHORT;
    if (!s->cutoffs[c].settled)
        return NO_PLATEAU;
    return hs_doubt_status(header, columns[c].doubted) ? DOUBTED : OK;
}

static void advise(const hs_memory_survey *s, const hs_header *header, hs_coefficient c)
{
    bool si = hs_header_is(header, "units", "si"), said[STATUSES] = {0};
    const char *name = columns[c].name;
    for (size_t shell = 0; shell < s->shells.count; shell++) {
        status found = judge(s, header, c, shell);
        hs_shown q = hs_show_quantity(s->q[shell], (hs_dimension){.length = -1}, si);
        if (said[found])
            continue;
        said[found] = true;
        if (found == NO_PLATEAU)
            hs_note("%s: no-plateau: it still changes at a lag of %s; give hs-corr a longer "
                    "--max-lag, and this stage no --lag. In a solid or a glass it never settles",
                    name, hs_show_time(s->dt * (double)last_lag(s, c), si).text);
        else if (found == SHORT)
            hs_note("%s: short, first at q = %s: the data are too short to trust; run at least "
                    "four times longer",
                    name, q.text);
        else if (found == ALIASED)
            hs_note("%s: aliased, first at q = %s: frames %s apart do not follow the modes; save "
                    "them more often, or use a larger box",
                    name, q.text, hs_show_time(s->dt, si).text);
    }
}

static void advise_all(const hs_memory_survey *s, const hs_header *header)
{
    const hs_table *table = &s->spectrum->table;
    for (hs_coefficient c = 0; c < HS_MEMORY_COUNT; c++)
        advise(s, header, c);
    if (!hs_table_find(table, "Se"))
        hs_note("eta_l and kappa are nan: they need the energy mode, from hs-corr -q --energy");
    if (isnan(s->factors[HS_MEMORY_ETA]))
        hs_note("no-state: the input does not say its density or mass; give --density, or --set "
                "mass=VALUE");
    if (isnan(hs_jackknife_error(samples_of(s, HS_MEMORY_ETA, 0), table->weights, table->blocks)) &&
        !isnan(samples_of(s, HS_MEMORY_ETA, 0)[table->blocks]) &&
        !hs_header_is(header, "source", "theory"))
        hs_note("the coefficients have no errors: %s", hs_table_why_no_errors(table));
}

static bool add_columns(hs_table *table)
{
    bool ok = hs_table_add_key(table, "q");
    for (int c = 0; c < HS_MEMORY_COUNT; c++)
        ok = ok && hs_table_add_measured(table, columns[c].name);
    ok = ok && hs_table_add_words(table, "status");
    for (int c = 0; c < HS_MEMORY_COUNT; c++)
        ok = ok && hs_table_add_words(table, columns[c].status);
    for (int c = 0; c < HS_MEMORY_COUNT; c++)
        ok = ok && hs_table_add_number(table, columns[c].lag) &&
             hs_table_add_number(table, columns[c].tail);
    return ok;
}

static double finite_or_nan(double value)
{
    return isfinite(value) ? value : NAN;
}

static void fill_cell(const hs_memory_survey *s, hs_coefficient c, size_t row, hs_table *table)
{
    hs_column *column = hs_table_find(table, columns[c].name);
    const double *samples = samples_of(s, c, row), value = s->factors[c] * samples[table->blocks];
    if (!isfinite(value))
        return;
    for (size_t sample = 0; sample <= table->blocks; sample++)
        hs_table_put(table, column, row, sample, finite_or_nan(s->factors[c] * samples[sample]));
    double noise = s->factors[c] * hs_jackknife_error(samples, table->weights, table->blocks);
    double tail = finite_or_nan(s->cutoffs[c].tail * fabs(value));
    double sampling = SAMPLING * pow(s->steps[row][c], 6) * value;
    column->error->values[row] = finite_or_nan(hypot(noise, hypot(tail, sampling)));
    hs_table_find(table, columns[c].tail)->values[row] = tail;
    hs_table_find(table, columns[c].lag)->values[row] = s->dt * (double)last_lag(s, c);
}

static bool make_table(const hs_memory_survey *s, const hs_header *header, hs_table *table)
{
    const hs_table *from = &s->spectrum->table;
    if (!hs_table_init(table, s->shells.count, from->blocks, from->weights) || !add_columns(table))
        return false;
    for (size_t row = 0; row < table->rows; row++) {
        hs_table_find(table, "q")->values[row] = s->q[row];
        status worst = NO_DATA;
        for (hs_coefficient c = 0; c < HS_MEMORY_COUNT; c++) {
            status found = judge(s, header, c, row);
            hs_word *word = &hs_table_find_words(table, columns[c].status)->words[row];
            hs_word_set(word, found == DOUBTED ? hs_doubt_status(header, columns[c].doubted)
                                               : words[found]);
            if (c == 0 || found > worst)
                hs_table_find_words(table, "status")->words[row] = *word;
            worst = HS_MAX(worst, found);
            fill_cell(s, c, row, table);
        }
    }
    return true;
}

/* Frequency number k of `count`: 0, and then by equal ratios up to a quarter turn a frame. */
static double frequency(const hs_memory_survey *s, size_t k, size_t count)
{
    return k ? M_PI / (2 * s->dt) * exp2(-(double)(count - 1 - k) / FREQUENCIES_AN_OCTAVE) : 0;
}

static bool fill_curves(const hs_memory_survey *s, size_t index, size_t count, hs_table *table)
{
    HS_SCOPED(hs_shell_free) hs_shell shell = {0};
    if (!hs_memory_survey_shell(s, index, &shell))
        return false;
    for (size_t k = 0; k < count; k++) {
        hs_table_find(table, "q")->values[index * count + k] = shell.q;
        hs_table_find(table, "omega")->values[index * count + k] = frequency(s, k, count);
    }
    for (size_t sample = 0; sample <= table->blocks; sample++) {
        hs_shell_solve(&shell, sample);
        for (hs_coefficient c = 0; c < HS_MEMORY_COUNT; c++) {
            hs_column *real = hs_table_find(table, columns[c].name),
                      *imaginary = hs_table_find(table, columns[c].imaginary);
            for (size_t k = 0; k < count && !isnan(samples_of(s, c, index)[table->blocks]); k++) {
                double complex value = s->factors[c] * hs_shell_response(&shell, c, last_lag(s, c),
                                                                         frequency(s, k, count));
                size_t row = index * count + k;
                hs_table_put(table, real, row, sample, finite_or_nan(creal(value)));
                hs_table_put(table, imaginary, row, sample, finite_or_nan(cimag(value) + 0.0));
            }
        }
    }
    return true;
}

/* The lowest frequency turns by an eighth of a period over the longest kernel. */
static bool make_curves(const hs_memory_survey *s, hs_table *table)
{
    size_t longest = 0;
    for (hs_coefficient c = 0; c < HS_MEMORY_COUNT; c++)
        longest = s->present[0][c] ? HS_MAX(longest, last_lag(s, c)) : HS_MAX(longest, 2);
    size_t count = 2 + (size_t)ceil(FREQUENCIES_AN_OCTAVE * log2(2 * (double)longest));
    const hs_table *from = &s->spectrum->table;
    bool ok = hs_table_init(table, s->shells.count * count, from->blocks, from->weights) &&
              hs_table_add_key(table, "q") && hs_table_add_key(table, "omega");
    for (int c = 0; c < HS_MEMORY_COUNT; c++)
        ok = ok && hs_table_add_measured(table, columns[c].name);
    for (int c = 0; c < HS_MEMORY_COUNT; c++)
        ok = ok && hs_table_add_measured(table, columns[c].imaginary);
    for (size_t shell = 0; ok && shell < s->shells.count; shell++)
        ok = fill_curves(s, shell, count, table);
    if (ok)
        hs_table_set_errors(table);
    return ok;
}

static bool raise_doubts(const hs_memory_survey *s, hs_header *header)
{
    if (hs_header_is(header, "start", "crystal") ||
        (hs_header_get(header, "lattice") && !hs_header_is(header, "lattice", "none")))
        return hs_doubt_raise(header, "no-fluid", "shear_modes energy_mode",
                              "these are the formulas of a fluid; for a crystal see hs-crystal(7), "
                              "and if it has melted give --accept no-fluid");
    return !s->present[0][HS_MEMORY_KAPPA] || !hs_header_is_mixture(header) ||
           hs_doubt_raise(header, "mixture", "energy_mode",
                          "the concentration is a further slow mode, which eta_l and kappa of "
                          "hs-memory take in; use those of hs-helfand");
}

bool hs_memory_coefficients(const hs_result *spectrum, hs_memory_options options, hs_result *result)
{
    HS_SCOPED(hs_memory_survey_free) hs_memory_survey survey = {0};
    hs_header *header = &result->header;
    if (!hs_memory_survey_make(&survey, spectrum, options.lag) ||
        !hs_result_inherit(result, &spectrum->header, &spectrum->origin,
                           options.curve ? "memory-curve" : "memory"))
        return false;
    if (!raise_doubts(&survey, header))
        return false;
    advise_all(&survey, header);
    return options.curve ? make_curves(&survey, &result->table)
                         : make_table(&survey, header, &result->table);
}
