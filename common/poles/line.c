#include "poles/line.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <string.h>

/* The grid counts only if the frequencies are still those that hs-fft wrote. */
static bool lies_on(const hs_line *line, hs_grid grid)
{
    double step = M_PI / grid.max_lag, closest = INFINITY;
    for (size_t i = 0; i < line->count; i++) {
        if (!(fabs(remainder(line->omega[i], step)) <= 1e-5 * line->omega[i]))
            return false;
        closest = i > 0 ? fmin(closest, line->omega[i] - line->omega[i - 1]) : closest;
    }
    return grid.dt > 0 && grid.max_lag >= grid.dt && isfinite(grid.max_lag) &&
           line->omega[line->count - 1] * grid.dt < M_PI * (1 + 1e-5) &&
           (line->blocks > 0 || closest < 1.5 * step);
}

static hs_grid find_grid(const hs_line *line, const hs_result *spectrum, double q)
{
    const hs_table *annex = hs_result_annex(spectrum, "grid", 0);
    const hs_column *qs, *dt, *max_lag;
    if (!annex || !(qs = hs_table_find(annex, "q")) || !(dt = hs_table_find(annex, "dt")) ||
        !(max_lag = hs_table_find(annex, "max_lag")))
        return (hs_grid){0};
    for (size_t row = 0; row < annex->rows; row++)
        for (int w = 0; fabs(qs->values[row] - q) <= 1e-9 * q && w < HS_WINDOWS; w++) {
            hs_grid grid = {dt->values[row], max_lag->values[row], (hs_window)w};
            if (hs_header_is(&spectrum->header, "window", hs_window_names[w]) &&
                lies_on(line, grid))
                return grid;
        }
    return (hs_grid){0};
}

static bool pick_rows(hs_line *line, const hs_table *table, const hs_column *column,
                      const size_t *rows, size_t count)
{
    const double *omega = hs_table_find(table, "omega")->values;
    size_t unknown = 0;
    for (size_t i = 0; i < count; i++)
        unknown += isnan(column->values[rows[i]]) != 0;
    for (size_t i = 0; unknown < count && i < count; i++) {
        if (!isfinite(column->values[rows[i]]))
            return hs_fail("%s is %g at q = %g, omega = %g; mend or drop that row",
                           column->name.text, column->values[rows[i]],
                           hs_table_find(table, "q")->values[rows[i]], omega[rows[i]]);
        if (omega[rows[i]] < 0) /* the spectra are even */
            continue;
        if (!hs_table_has_replicates(table, column, rows[i]))
            line->blocks = 0;
        line->rows[line->count++] = rows[i];
    }
    return true;
}

static bool make_room(hs_line *line)
{
    return (line->omega = hs_alloc(line->count, sizeof(double))) &&
           (line->errors = hs_alloc(line->count, sizeof(double))) &&
           (line->values = hs_alloc(line->count, (line->blocks + 1) * sizeof(double)));
}

bool hs_line_init(hs_line *line, const hs_result *spectrum, const char *name, const size_t *rows,
                  size_t count)
{
    const hs_table *table = &spectrum->table;
    const hs_column *column = hs_table_find(table, name);
    *line = (hs_line){.blocks = table->blocks, .weights = table->weights};
    if (!column)
        return !hs_table_find_words(table, name) || hs_table_need(table, name);
    if (!(line->rows = hs_alloc(count, sizeof(size_t))) ||
        !pick_rows(line, table, column, rows, count) || !make_room(line))
        return false;
    for (size_t i = 0; i < line->count; i++) {
        size_t row = line->rows[i];
        line->omega[i] = hs_table_find(table, "omega")->values[row];
        line->errors[i] = column->error ? column->error->values[row] : NAN;
        line->peak = fmax(line->peak, column->values[row]);
        for (size_t s = 0; s <= line->blocks; s++)
            line->values[s * line->count + i] =
                hs_table_get(table, column, row, s < line->blocks ? s : table->blocks);
    }
    if (line->count > 0)
        line->grid = find_grid(line, spectrum, hs_table_find(table, "q")->values[rows[0]]);
    return true;
}

void hs_line_free(hs_line *line)
{
    free(line->rows);
    free(line->omega);
    free(line->values);
    free(line->errors);
    *line = (hs_line){0};
}

bool hs_line_sum(hs_line *line, const hs_line *terms, const double *weights, size_t count)
{
    *line = (hs_line){terms->count, terms->blocks, .weights = terms->weights, .grid = terms->grid};
    for (size_t k = 0; k < count; k++)
        line->blocks = HS_MIN(line->blocks, terms[k].blocks);
    if (!(line->rows = hs_alloc(line->count, sizeof(size_t))) || !make_room(line))
        return false;
    memcpy(line->rows, terms->rows, line->count * sizeof(size_t));
    memcpy(line->omega, terms->omega, line->count * sizeof(double));
    for (size_t i = 0; i < line->count; i++) {
        double samples[HS_MAX_BLOCKS + 1];
        for (size_t s = 0; s <= line->blocks; s++) {
            samples[s] = 0;
            for (size_t k = 0; k < count; k++)
                samples[s] += weights[k] *
                              hs_line_sample(&terms[k], s < line->blocks ? s : terms[k].blocks)[i];
            line->values[s * line->count + i] = samples[s];
        }
        line->errors[i] = hs_jackknife_error(samples, line->weights, line->blocks);
        line->peak = fmax(line->peak, samples[line->blocks]);
    }
    return true;
}

double hs_line_area(const hs_line *line, size_t sample)
{
    const double *y = line->count > 1 ? hs_line_sample(line, sample) : NULL;
    double sum = y ? 0 : NAN;
    for (size_t i = 1; i < line->count; i++)
        sum += (y[i] + y[i - 1]) * (line->omega[i] - line->omega[i - 1]) / (2 * M_PI);
    return sum;
}

bool hs_line_is_whole(const hs_line *line)
{
    return line->count == 0 || !((double)line->count < line->grid.max_lag / line->grid.dt + 0.5);
}

size_t hs_line_band(const hs_line *line, double omega, size_t least)
{
    size_t points = HS_MIN(least, line->count);
    while (points < line->count && line->omega[points] <= omega)
        points++;
    return points;
}

double hs_line_half_width(const hs_line *line)
{
    const double *y = hs_line_sample(line, line->blocks);
    size_t i = 1;
    while (i + 1 < line->count && y[i] > y[0] / 2)
        i++;
    return line->omega[i];
}
