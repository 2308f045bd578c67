#include "merge/rows.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

void hs_rows_free(hs_rows *grid)
{
    hs_table_free(&grid->labels);
    free(grid->roles);
    free(grid->times);
    *grid = (hs_rows){0};
}

static bool same(double a, double b)
{
    return fabs(a - b) <= 1e-9 * fabs(a) || (isnan(a) && isnan(b));
}

static hs_role role_of(const hs_table *table, size_t index)
{
    const hs_column *column = table->columns[index];
    if (column->error)
        return HS_MEAN;
    if (index > 0 && table->columns[index - 1]->error == column)
        return HS_ERROR;
    if (strcmp(column->name.text, "origins") == 0)
        return HS_ORIGINS;
    return strcmp(column->name.text, "t") == 0 ? HS_LAG : HS_LABEL;
}

static size_t count_lags(const hs_table *table)
{
    const hs_column *t = hs_table_find(table, "t");
    size_t lags = 1;
    while (t && lags < table->rows && t->values[lags] > t->values[lags - 1])
        lags++;
    return lags;
}

static bool add_column(hs_table *table, const hs_column *like, hs_role role)
{
    const char *name = like->name.text;
    if (role == HS_MEAN || role == HS_ERROR)
        return role == HS_ERROR || hs_table_add_measured(table, name);
    return like->key ? hs_table_add_key(table, name) : hs_table_add_number(table, name);
}

static bool start(hs_rows *grid, const hs_table *table, size_t lags)
{
    hs_table *labels = &grid->labels;
    if (!(grid->roles = hs_alloc(table->width, sizeof *grid->roles)) ||
        !hs_table_init(labels, table->rows / lags, 0, NULL))
        return false;
    for (size_t c = 0; c < table->width; c++) {
        const hs_column *column = table->columns[c];
        grid->roles[c] = role_of(table, c);
        grid->means += grid->roles[c] == HS_MEAN;
        if (!column->values)
            return hs_fail("its column '%s' holds words, which cannot be pooled",
                           column->name.text);
        if (!add_column(labels, column, grid->roles[c]))
            return false;
        for (size_t series = 0; series < labels->rows; series++)
            labels->columns[c]->values[series] = column->values[series * lags];
    }
    return true;
}

static bool check_columns(const hs_rows *grid, const hs_table *table)
{
    const hs_table *labels = &grid->labels;
    for (size_t c = 0; c < HS_MAX(table->width, labels->width); c++) {
        const char *here = c < table->width ? table->columns[c]->name.text : "nothing";
        const char *before = c < labels->width ? labels->columns[c]->name.text : "nothing";
        if (c >= table->width || c >= labels->width || strcmp(here, before) != 0 ||
            !table->columns[c]->values || role_of(table, c) != grid->roles[c])
            return hs_fail("its columns differ: it has %s where the inputs before it have %s; give "
                           "every job the same options",
                           here, before);
    }
    return true;
}

static bool check_rows(const hs_rows *grid, const hs_table *table, size_t lags)
{
    for (size_t c = 0; c < table->width; c++) {
        const hs_column *column = table->columns[c];
        hs_role role = grid->roles[c];
        for (size_t row = 0; row < table->rows && (role == HS_LABEL || role == HS_LAG); row++) {
            double due = role == HS_LAG ? grid->times[row % lags]
                                        : grid->labels.columns[c]->values[row / lags];
            if (!same(due, column->values[row]))
                return hs_fail("its grid differs: row %zu has %s = %.9g, not %.9g; give every job "
                               "the same options",
                               row + 1, column->name.text, column->values[row], due);
        }
    }
    return true;
}

bool hs_rows_admit(hs_rows *grid, const hs_table *table)
{
    size_t lags = count_lags(table);
    if (table->rows == 0 || table->rows % lags != 0 || !hs_table_find(table, "origins"))
        return hs_fail("it is not a whole table of means with a column 'origins'; give the output "
                       "of hs-corr or hs-helfand as it was written");
    if ((!grid->roles && !start(grid, table, lags)) || !check_columns(grid, table))
        return false;
    if (table->rows / lags != grid->labels.rows)
        return hs_fail(
            "its grid differs: it has %zu values of %s, not %zu; give every job the same "
            "options",
            table->rows / lags, table->columns[0]->name.text, grid->labels.rows);
    if (!hs_reserve(&grid->times, &grid->capacity, lags, sizeof *grid->times))
        return false;
    const hs_column *t = hs_table_find(table, "t");
    for (; grid->lags < lags; grid->lags++)
        grid->times[grid->lags] = t ? t->values[grid->lags] : 0;
    return check_rows(grid, table, lags);
}

bool hs_rows_lay_out(const hs_rows *grid, hs_table *table)
{
    for (size_t c = 0; c < grid->labels.width; c++) {
        const hs_column *label = grid->labels.columns[c];
        hs_role role = grid->roles[c];
        if (!add_column(table, label, role))
            return false;
        for (size_t row = 0; row < table->rows && (role == HS_LABEL || role == HS_LAG); row++)
            table->columns[c]->values[row] =
                role == HS_LAG ? grid->times[row % grid->lags] : label->values[row / grid->lags];
    }
    return true;
}
