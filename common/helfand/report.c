#include "helfand/report.h"

#include "base/memory.h"
#include "helfand/physics.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static hs_column *add_constant(hs_table *table, const char *name, double value)
{
    hs_column *column = hs_table_add_number(table, name);
    for (size_t row = 0; column && row < table->rows; row++)
        column->values[row] = value;
    return column;
}

static bool add_word(hs_table *table, const char *name, const char *word)
{
    hs_column *column = hs_table_add_words(table, name);
    return column && hs_word_set(column->words, word);
}

static const char *doubt_on(const hs_analysis *a, const hs_coefficient *c)
{
    if (c->value.status == HS_NO_DATA)
        return NULL;
    const char *word = hs_doubt_status(a->header, c->rests_on);
    return word ? word : hs_doubt_status(a->header, c->name.text);
}

/* A doubt comes first, since a longer run does not mend it. */
static const char *worst_status(const hs_analysis *a)
{
    const char *doubt = NULL;
    hs_status worst = hs_is_crystal(a) ? HS_NO_FLUID : HS_SETTLED;
    for (const hs_coefficient *c = a->coefficients; c < a->coefficients + a->count; c++) {
        const char *word = doubt_on(a, c);
        if (word && (!doubt || strcmp(word, HS_WRONG_UNIT) == 0))
            doubt = word;
        if (c->value.status != HS_NO_DATA)
            worst = HS_MAX(worst, c->value.status);
    }
    bool moments = hs_channels_have_moments(&a->samplings->channels) ||
                   hs_channels_have_moments(&a->samplings[a->intervals - 1].channels);
    if (!doubt && worst == HS_SETTLED && !moments && hs_analysis_slope(a, "D"))
        return "no-moments";
    return doubt ? doubt : hs_status_name(worst);
}

static bool add_value(hs_table *table, const hs_coefficient *c)
{
    hs_column *column = hs_table_add_measured(table, c->name.text);
    if (!column)
        return false;
    for (size_t sample = 0; sample <= table->blocks; sample++)
        hs_table_put(table, column, 0, sample, c->value.samples[sample]);
    column->error->values[0] = c->error;
    return true;
}

static bool add_status(const hs_analysis *a, hs_table *table, const hs_coefficient *c)
{
    const char *doubt = doubt_on(a, c);
    HS_AUTO char *name = hs_format("%s_status", c->name.text);
    return name && add_word(table, name, doubt ? doubt : hs_status_name(c->value.status));
}

bool hs_report_row(const hs_analysis *a, hs_result *result)
{
    static const char *const state[] = {"density", "particles", "kT"};
    hs_table *table = &result->table;
    if (!hs_table_init(table, 1, a->blocks, a->weights))
        return false;
    for (size_t i = 0; i < HS_COUNT(state); i++) {
        double value = hs_header_number(&result->header, state[i]);
        hs_column *column = add_constant(table, state[i], value);
        if (!column)
            return false;
        column->key = isfinite(value);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < HS_FIXED_COEFFICIENTS; i++)
        ok = add_value(table, &a->coefficients[i]);
    ok = ok && add_word(table, "status", worst_status(a));
    for (size_t i = 0; ok && i < a->count; i++)
        ok = (i < HS_FIXED_COEFFICIENTS || add_value(table, &a->coefficients[i])) &&
             add_status(a, table, &a->coefficients[i]);
    hs_table_set_errors(table);
    return ok && hs_header_set(&result->header, "kind", "transport");
}

/* Further out than this, a lag has fewer than four independent steps. */
static size_t lags_to_show(const hs_sampling *s)
{
    size_t lags = 1;
    while (lags < s->moments->rows && s->origins[lags] >= 4.0 * (double)hs_lag(lags))
        lags++;
    return lags;
}

static bool add_along_curve(const hs_analysis *a, hs_table *table, const char *name,
                            const hs_curve *curve, hs_curve_estimate *estimate)
{
    hs_column *column = name ? hs_table_add_measured(table, name) : NULL;
    size_t first = curve->sampling == a->samplings ? 0 : lags_to_show(a->samplings);
    for (size_t lag = 0; column && lag < lags_to_show(curve->sampling); lag++) {
        column->values[first + lag] = estimate(curve, lag, curve->annex->blocks);
        column->error->values[first + lag] = hs_curve_error(curve, estimate, lag);
    }
    return column != NULL;
}

/* The crystal's slopes are found early, and shown after those that a fluid has too. */
static const hs_slope *shown_slope(const hs_analysis *a, size_t index)
{
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < a->slope_count; i++) {
            const hs_slope *slope = a->slopes[i];
            const hs_coefficient *c = hs_analysis_find(a, slope->name.text);
            bool fixed = c ? c < a->coefficients + HS_FIXED_COEFFICIENTS
                           : strcmp(slope->name.text, "trace") == 0;
            if (!slope->hidden && fixed == (pass == 0) && index-- == 0)
                return slope;
        }
    return NULL;
}

/* The lags of the fluxes follow those of the frames. */
static bool fill_curves(const hs_analysis *a, hs_table *table)
{
    double density = hs_header_number(a->header, "density");
    hs_column *t = add_constant(table, "density", density) ? hs_table_add_key(table, "t") : NULL;
    if (!t)
        return false;
    for (size_t i = 0, row = 0; i < a->intervals; i++)
        for (size_t lag = 0; lag < lags_to_show(&a->samplings[i]); lag++)
            t->values[row++] = hs_sampling_lag(&a->samplings[i], lag);
    const hs_slope *slope;
    for (size_t i = 0; (slope = shown_slope(a, i)); i++) {
        HS_AUTO char *variance = hs_format("%s_variance", slope->name.text);
        if (!add_along_curve(a, table, slope->name.text, &slope->curve, hs_curve_running_slope) ||
            !add_along_curve(a, table, variance, &slope->curve, hs_curve_variance))
            return false;
    }
    return true;
}

static bool add_windows(const hs_analysis *a, hs_result *result)
{
    size_t rows = 0;
    while (shown_slope(a, rows))
        rows++;
    hs_table *table = hs_result_add_annex(result, "window", rows, 0, NULL);
    if (!table || !add_constant(table, "density", hs_header_number(a->header, "density")))
        return false;
    hs_column *name = hs_table_add_words(table, "quantity");
    hs_column *first = hs_table_add_number(table, "first_lag");
    hs_column *last = hs_table_add_number(table, "last_lag");
    hs_column *value = hs_table_add_measured(table, "value");
    hs_column *status = hs_table_add_words(table, "status");
    if (!name || !first || !last || !value || !status)
        return false;
    for (size_t row = 0; row < rows; row++) {
        const hs_slope *slope = shown_slope(a, row);
        name->words[row] = slope->name;
        hs_word_set(&status->words[row], hs_status_name(slope->status));
        value->values[row] = hs_slope_value(slope);
        value->error->values[row] = hs_slope_error(slope);
        if (isnan(value->values[row]) || slope->integral.samples)
            continue;
        first->values[row] = hs_curve_time(&slope->curve, slope->window.first);
        last->values[row] = hs_curve_time(&slope->curve, slope->window.last);
    }
    return true;
}

static bool add_spectra(const hs_analysis *a, hs_result *result)
{
    static const char *const sources[] = {"frequency", "spectrum", "spectrum_err", "fit"};
    static const char *const names[] = {"frequency", "value", "value_err", "fit"};
    const hs_slope *slope;
    size_t rows = 0;
    for (size_t i = 0; (slope = shown_slope(a, i)); i++)
        rows += slope->integral.curve.rows;
    if (rows == 0)
        return true;
    hs_table *table = hs_result_add_annex(result, "spectrum", rows, 0, NULL);
    hs_column *quantity = table ? hs_table_add_words(table, "quantity") : NULL;
    if (!quantity || !add_constant(table, "density", hs_header_number(a->header, "density")) ||
        !hs_table_add_number(table, "frequency") || !hs_table_add_measured(table, "value") ||
        !hs_table_add_number(table, "fit"))
        return false;
    for (size_t i = 0, first = 0; (slope = shown_slope(a, i)); i++) {
        const hs_table *curve = &slope->integral.curve;
        for (size_t c = 0; curve->rows > 0 && c < HS_COUNT(names); c++)
            memcpy(hs_table_find(table, names[c])->values + first,
                   hs_table_find(curve, sources[c])->values, curve->rows * sizeof(double));
        for (size_t row = 0; row < curve->rows; row++)
            quantity->words[first++] = slope->name;
    }
    return true;
}

bool hs_report_curves(const hs_analysis *a, bool as_table, hs_result *result)
{
    size_t rows = 0;
    for (size_t i = 0; i < a->intervals; i++)
        rows += lags_to_show(&a->samplings[i]);
    hs_table *table =
        as_table ? &result->table : hs_result_add_annex(result, "curve", rows, 0, NULL);
    if (as_table && !(hs_table_init(table, rows, 0, NULL) &&
                      hs_header_set(&result->header, "kind", "helfand-curve")))
        return false;
    return table && fill_curves(a, table) && add_windows(a, result) && add_spectra(a, result);
}
