/* Fluxes from a plain table: CSV, TSV, a file of fix ave/time, or a GROMACS .xvg. */
#include "base/memory.h"
#include "import/rows.h"
#include "table/sheet.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool is_called(const char *name, const char *start)
{
    return strncasecmp(name, start, strlen(start)) == 0;
}

/* A unit that the table names outranks the system's. GROMACS names none for its pressures. */
static bool apply_unit(hs_column *column, const hs_sheet *sheet, const hs_task *task)
{
    const char *name = hs_sheet_name(sheet, column->column);
    const char *unit = hs_sheet_unit(sheet, column->column);
    const hs_units *units = task->units, *physical = &hs_unit_systems[HS_SI];
    double (*convert)(const hs_units *, const char *) = hs_units_of_pressure;
    if (column->value == HS_TIME) {
        convert = hs_units_of_time;
        unit = is_called(name, "time_") ? name + strlen("time_") : unit;
    } else if (column->value > HS_G_YZ || task->options->stress_form > HS_PER_VOLUME) {
        return true;
    } else if (!*unit && hs_sheet_is_xvg(sheet) && is_called(name, "Pres-")) {
        unit = "bar";
    }
    if (task->units_assumed && units->reduced && *unit && !isnan(convert(physical, unit)))
        return hs_fail("%s: column %.60s is in %s; give --units", task->file, name, unit);
    column->factor *= convert(units, unit);
    return !isnan(column->factor) ||
           hs_fail("%s: the unit '%.20s' of column %.60s is not known here; convert the column to "
                   "the unit of --units, and take the unit out of its name",
                   task->file, unit, name);
}

static bool find_columns(hs_columns *columns, const hs_sheet *sheet, hs_task *task)
{
    size_t width = hs_sheet_width(sheet);
    HS_AUTO const char **names = hs_alloc(width, sizeof *names);
    if (!names)
        return false;
    for (size_t i = 0; i < width; i++)
        names[i] = hs_sheet_name(sheet, i);
    if (!hs_columns_find(columns, names, width))
        return hs_fail("%s: %s", task->file, hs_error());
    hs_place place = {task->file, hs_sheet_line(sheet)};
    if (!hs_task_settle_units(task, place, NULL, hs_sheet_is_xvg(sheet) ? HS_GROMACS : HS_LJ))
        return false;
    for (size_t i = 0; i < columns->count; i++)
        if (!apply_unit(&columns->list[i], sheet, task))
            return false;
    return true;
}

/* Many programs save a table with no final line end, so that alone is no sign of a cut. A last
 * number that lost its exponent, the one cut that matters, is far out of the column's range. */
static bool take_cells(hs_sheet *sheet, const hs_columns *columns, double *cells, double *largest)
{
    for (size_t i = 0; i < columns->count; i++) {
        const hs_column *column = &columns->list[i];
        if (!hs_sheet_number(sheet, column->column, &cells[i]))
            return false;
        if (hs_sheet_cut(sheet) && column->wanted && column->column + 1 == hs_sheet_width(sheet) &&
            (isnan(cells[i]) || (largest[i] > 0 && fabs(cells[i]) > 10 * largest[i])))
            return hs_sheet_fail(sheet, "the last row is cut short");
        largest[i] = fmax(largest[i], fabs(cells[i]));
    }
    return true;
}

bool hs_rows_read_table(hs_rows *rows, hs_task *task)
{
    HS_SCOPED(hs_sheet_close) hs_sheet *sheet = hs_sheet_open_any(task->source);
    if (!sheet || !find_columns(&rows->columns, sheet, task))
        return false;
    double cells[HS_MOST_SOURCES], largest[HS_MOST_SOURCES] = {0};
    for (int status; (status = hs_sheet_next(sheet)) != 0;) {
        if (status < 0 || !take_cells(sheet, &rows->columns, cells, largest))
            return hs_sheet_cut(sheet) && hs_task_salvage(task, "rows");
        if (!hs_rows_add(rows, cells, (hs_place){task->file, hs_sheet_line(sheet)}))
            return false;
    }
    return true;
}
