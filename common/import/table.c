/* Fluxes from a plain table: CSV, TSV, a file of fix ave/time, or a GROMACS .xvg. */
#include "base/memory.h"
#include "import/rows.h"
#include "import/unit_names.h"
#include "table/sheet.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool is_called(const char *name, const char *start)
{
    return strncasecmp(name, start, strlen(start)) == 0;
}

/* Whether the table gives the column a unit. GROMACS names none, and always has the same. */
static bool stated_unit(const hs_sheet *sheet, size_t column, hs_unit *unit)
{
    const char *name = hs_sheet_name(sheet, column), *text = hs_sheet_unit(sheet, column);
    if (!*text && hs_sheet_is_xvg(sheet))
        text = is_called(name, "Pres-") ? "bar" : is_called(name, "Volume") ? "nm^3" : "";
    if (!*text || strcmp(text, "-") == 0)
        return name[hs_unit_split(name, unit)] != '\0';
    *unit = hs_unit_parse(text, strlen(text));
    return true;
}

/* The system's own unit of that kind for a value, or NaN if the value has no such kind. For a flux
 * the kind tells the form. */
static double own_unit(const hs_units *u, size_t value, hs_unit unit, int *form)
{
    double volume = pow(u->length, 3), heat = u->energy * u->length / u->time;
    const struct {
        bool applies;
        hs_dimension dimension;
        double size;
        int form;
    } kinds[] = {
        {value == HS_TIME, {.time = 1}, u->time, -1},
        {value == HS_TEMPERATURE, {.temperature = 1}, 1, -1},
        {value == HS_VOLUME, {.length = 3}, volume, -1},
        {value < HS_G_X, {1, -3, 0, 0, 0}, u->pressure, HS_PER_VOLUME},
        {value < HS_G_X, {1, 0, 0, 0, 0}, u->pressure * volume, HS_TOTAL},
        {value >= HS_G_X && value < HS_MOMENTS, {1, -2, -1, 0, 0}, heat / volume, HS_PER_VOLUME},
        {value >= HS_G_X && value < HS_MOMENTS, {1, 1, -1, 0, 0}, heat, HS_TOTAL}};
    for (size_t k = 0; k < HS_COUNT(kinds); k++)
        if (kinds[k].applies && hs_unit_is(unit, kinds[k].dimension)) {
            *form = kinds[k].form;
            return kinds[k].size;
        }
    return NAN;
}

/* A unit that the table names outranks the system's. Reduced units take every name as 1. */
static bool apply_unit(hs_column *column, const hs_sheet *sheet, const hs_task *task, int *forms)
{
    const char *name = hs_sheet_name(sheet, column->column);
    hs_unit unit;
    int form = -1;
    if (column->value == HS_STEP || !stated_unit(sheet, column->column, &unit))
        return true;
    double own = own_unit(task->units, column->value, unit, &form);
    if (task->units->reduced)
        return isnan(own) || !task->units_assumed ||
               hs_fail("%s: column %.60s has a physical unit; give --units", task->file, name);
    if (isnan(own))
        return hs_fail("%s: the unit of column %.60s is not known here, or is none of that "
                       "quantity; convert the column to the unit of --units, and take the unit out "
                       "of its name",
                       task->file, name);
    column->factor *= unit.size / own;
    int given = form < 0 ? -1 : hs_given_form(task->options, column->value);
    if (given >= 0 && (given == HS_PER_VOLUME) != (form == HS_PER_VOLUME))
        return hs_fail("%s: by its unit, column %.60s is %sper volume; leave its form out",
                       task->file, name, form == HS_PER_VOLUME ? "" : "not ");
    if (form >= 0 && given < 0 && form != hs_usual_form(column->value))
        forms[column->value] = form;
    return true;
}

static bool find_columns(hs_rows *rows, const hs_sheet *sheet, hs_task *task)
{
    hs_columns *columns = &rows->columns;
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
    if (hs_sheet_lost_heading(sheet))
        hs_note("%s: no line above the rows names all %zu columns, so no unit or order that stands "
                "there is used; check them against --units and the columns' numbers",
                task->file, width);
    int forms[HS_MOMENTS];
    memset(forms, -1, sizeof forms);
    for (size_t i = 0; i < columns->count; i++)
        if (!apply_unit(&columns->list[i], sheet, task, forms))
            return false;
    return hs_rows_set_forms(rows, forms, place);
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
    if (!sheet || !find_columns(rows, sheet, task))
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
