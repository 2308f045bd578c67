#include "spectrum/spectrum.h"

#include "base/memory.h"
#include "result/groups.h"
#include "spectrum/transform.h"

#include <math.h>
#include <string.h>

const char *const hs_correlation_names[HS_SPECTRA] = {"F", "Cl", "Ct"};
const char *const hs_spectrum_names[HS_SPECTRA] = {"S", "Jl", "Jt"};

static const char *const further_names[] = {"Fm", "Fe", "Fme", "Clm", "Cle", "Ct1", "Ct2"};
static const char *const label_names[] = {"h", "k", "l"};

bool hs_spectrum_is_odd(const char *name)
{
    return strcmp(name, "Jlm") == 0 || strcmp(name, "Jle") == 0;
}

static bool is_further(const hs_table *table, const hs_column *column)
{
    const char *name = column->name.text;
    for (size_t k = 0; k < HS_COUNT(further_names); k++)
        if (strcmp(name, further_names[k]) == 0)
            return true;
    for (size_t c = 0; c < table->width; c++)
        if (table->columns[c]->error == column)
            return false;
    return strncmp(name, "F_", 2) == 0 && strchr(name + 2, '_');
}

static hs_word spectrum_of(const hs_column *correlation)
{
    hs_word name = correlation->name;
    name.text[0] = name.text[0] == 'F' ? 'S' : 'J';
    return name;
}

/* The rows of one q, in order of time, and where their spectra go. */
typedef struct {
    const hs_table *from;
    const size_t *rows;
    size_t count, first;
    double q, dt;
    double *weights;
    hs_transform transform;
} curve;

static void curve_free(curve *c)
{
    hs_transform_free(&c->transform);
    free(c->weights);
}

/* Times typed with a few digits are even only to those digits. */
static bool check_times(curve *c, const hs_column *t)
{
    if (c->count < 2)
        return hs_fail("q = %g has one row; a spectrum needs several lags", c->q);
    c->dt = t->values[c->rows[c->count - 1]] / (double)(c->count - 1);
    if (t->values[c->rows[0]] != 0)
        return hs_fail("at q = %g the lags start at t = %g; they must start at 0", c->q,
                       t->values[c->rows[0]]);
    for (size_t i = 1; i < c->count; i++)
        if (fabs(t->values[c->rows[i]] - (double)i * c->dt) > 0.02 * c->dt) {
            size_t gap = 1;
            double step = t->values[c->rows[1]];
            while (gap + 1 < c->count &&
                   fabs(t->values[c->rows[gap]] - t->values[c->rows[gap - 1]] - step) < 0.02 * step)
                gap++;
            return hs_fail(
                "at q = %g the lags are unevenly spaced near t = %g; they must be 0, dt, "
                "2 dt and so on, with none missing",
                c->q, t->values[c->rows[gap]]);
        }
    return true;
}

static bool check_values(const curve *c, const hs_column *column, bool *absent)
{
    size_t unknown = 0, first = 0;
    for (size_t i = c->count; i-- > 0;)
        if (!isfinite(column->values[c->rows[i]])) {
            unknown += 1 + !isnan(column->values[c->rows[i]]) * c->count;
            first = i;
        }
    *absent = unknown == c->count;
    return unknown == 0 || *absent ||
           hs_fail("%s is %g at q = %g, t = %g; drop the lags from there on, or that q",
                   column->name.text, column->values[c->rows[first]], c->q, (double)first * c->dt);
}

/* Returns whether the spectrum has replicates. */
static bool transform(const curve *c, const hs_column *from, const hs_table *table, hs_column *to)
{
    bool replicated = true, odd = hs_spectrum_is_odd(to->name.text);
    double *values = c->transform.values;
    for (size_t i = 0; i < c->count; i++)
        replicated = replicated && hs_table_has_replicates(c->from, from, c->rows[i]);
    for (size_t sample = replicated ? 0 : table->blocks; sample <= table->blocks; sample++) {
        for (size_t i = 0; i < c->count; i++)
            values[i] = c->weights[i] * hs_table_get(c->from, from, c->rows[i], sample);
        hs_transform_run(&c->transform, odd);
        for (size_t i = 0; i < c->count; i++)
            hs_table_put(table, to, c->first + i, sample, values[i]);
    }
    return replicated;
}

static bool prepare(curve *c, hs_window window)
{
    if (!hs_transform_init(&c->transform, c->count) ||
        !(c->weights = hs_alloc(c->count, sizeof(double))))
        return false;
    for (size_t i = 0; i < c->count; i++)
        c->weights[i] = c->dt * hs_window_weight(window, (double)i / (double)(c->count - 1));
    return true;
}

typedef struct {
    size_t made, unreplicated;
} tally;

static bool transform_column(const curve *c, const hs_column *from, const hs_table *table,
                             const char *name, tally *count)
{
    bool absent = true;
    if (from && !check_values(c, from, &absent))
        return false;
    count->made += !absent;
    if (!absent && !transform(c, from, table, hs_table_find(table, name)))
        count->unreplicated++;
    return true;
}

static bool transform_all(const curve *c, const hs_table *table, tally *count)
{
    hs_column *q = hs_table_find(table, "q"), *omega = hs_table_find(table, "omega");
    for (size_t i = 0; i < c->count; i++) {
        q->values[c->first + i] = c->q;
        omega->values[c->first + i] = M_PI / c->dt * (double)i / (double)(c->count - 1);
    }
    for (int k = 0; k < HS_SPECTRA; k++)
        if (!transform_column(c, hs_table_find(c->from, hs_correlation_names[k]), table,
                              hs_spectrum_names[k], count))
            return false;
    for (size_t k = 0; k < c->from->width; k++) {
        const hs_column *from = c->from->columns[k];
        hs_word name = spectrum_of(from);
        if (is_further(c->from, from) && !transform_column(c, from, table, name.text, count))
            return false;
    }
    for (size_t k = 0; k < HS_COUNT(label_names); k++) {
        const hs_column *from = hs_table_find(c->from, label_names[k]);
        for (size_t i = 0; from && i < c->count; i++)
            hs_table_find(table, label_names[k])->values[c->first + i] = from->values[c->rows[i]];
    }
    return true;
}

static bool add_further_columns(const hs_table *from, hs_table *table)
{
    for (size_t k = 0; k < from->width; k++) {
        const hs_column *column = from->columns[k];
        hs_word name = spectrum_of(column);
        if (is_further(from, column) &&
            !(hs_table_need(from, column->name.text) && hs_table_add_measured(table, name.text)))
            return false;
    }
    for (size_t k = 0; k < HS_COUNT(label_names); k++)
        if (hs_table_find(from, label_names[k]) && !hs_table_add_number(table, label_names[k]))
            return false;
    return true;
}

static hs_table *add_tables(const hs_table *from, size_t groups, hs_result *spectrum)
{
    hs_table *table = &spectrum->table, *grid;
    bool ok = hs_table_init(table, from->rows, from->blocks, from->weights) &&
              hs_table_add_key(table, "q") && hs_table_add_key(table, "omega");
    for (int k = 0; k < HS_SPECTRA; k++)
        ok = ok && hs_table_add_measured(table, hs_spectrum_names[k]) &&
             (!hs_table_find_words(from, hs_correlation_names[k]) ||
              hs_table_need(from, hs_correlation_names[k]));
    ok = ok && add_further_columns(from, table);
    return ok && (grid = hs_result_add_annex(spectrum, "grid", groups, 0, NULL)) &&
                   hs_table_add_key(grid, "q") && hs_table_add_number(grid, "dt") &&
                   hs_table_add_number(grid, "max_lag")
               ? grid
               : NULL;
}

bool hs_spectra(const hs_result *correlation, hs_window window, hs_result *spectrum)
{
    const hs_table *from = &correlation->table;
    const hs_column *q = hs_table_need(from, "q"), *t = q ? hs_table_need(from, "t") : NULL;
    HS_SCOPED(hs_groups_free) hs_groups groups = {0};
    hs_table *grid;
    if (!t || !hs_groups_init(&groups, from, q, t) ||
        !hs_result_inherit(spectrum, &correlation->header, &correlation->origin, "spectrum") ||
        !hs_header_set(&spectrum->header, "window", hs_window_names[window]) ||
        !(grid = add_tables(from, groups.count, spectrum)))
        return false;
    tally count = {0};
    for (size_t g = 0; g < groups.count; g++) {
        size_t first = groups.first[g];
        HS_SCOPED(curve_free)
        curve c = {from, groups.rows + first, groups.first[g + 1] - first, first,
                   .q = q->values[groups.rows[first]]};
        if (!check_times(&c, t) || !prepare(&c, window) ||
            !transform_all(&c, &spectrum->table, &count))
            return false;
        hs_table_find(grid, "q")->values[g] = c.q;
        hs_table_find(grid, "dt")->values[g] = c.dt;
        hs_table_find(grid, "max_lag")->values[g] = c.dt * (double)(c.count - 1);
    }
    if (count.made == 0)
        return hs_fail("the table has no numbers in a column F, Cl or Ct");
    if (count.unreplicated > 0 && !hs_header_is(&correlation->header, "source", "theory"))
        hs_note("%zu of %zu spectra have no errors: %s", count.unreplicated, count.made,
                hs_table_why_no_errors(from));
    hs_table_set_errors(&spectrum->table);
    return true;
}
