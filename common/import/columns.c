#include "import/columns.h"

#include "base/memory.h"
#include "import/unit_names.h"
#include "io/number.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { NONE = -1, LISTED_NAMES = 400 };

static const hs_moment tensor[3][3] = {
    {HS_G_XX, HS_G_XY, HS_G_XZ}, {HS_G_XY, HS_G_YY, HS_G_YZ}, {HS_G_XZ, HS_G_YZ, HS_G_ZZ}};

static int axis(char letter)
{
    int index = tolower((unsigned char)letter) - 'x';
    return index >= 0 && index < 3 ? index : NONE;
}

/* The component that a name such as xy, Pxy, Pres-XY or c_thermo_press[4] ends in. */
static int component_of(const char *name, size_t length)
{
    if (length < 2)
        return NONE;
    int row = axis(name[length - 2]), column = axis(name[length - 1]);
    if (row != NONE && column != NONE)
        return (int)tensor[row][column];
    bool indexed = length >= 3 && name[length - 3] == '[' && name[length - 1] == ']';
    int index = indexed ? name[length - 2] - '1' : NONE;
    return index >= 0 && index < 6 && strcasestr(name, "press") ? index : NONE;
}

static int component_at(size_t place, size_t count)
{
    if (count == 9)
        return (int)tensor[place / 3][place % 3];
    return count == 6 ? (int)place : count <= 3 ? HS_G_XY + (int)place : NONE;
}

static bool add(hs_columns *c, const char *name, int value)
{
    if (!*name)
        return hs_fail("a column has no name; list them as A,B,C");
    for (size_t i = 0; i < c->wanted; i++)
        if (strcmp(c->list[i].wanted, name) == 0)
            return hs_fail("the column %.60s is named twice; list only those that you have", name);
    c->list[c->wanted++] = (hs_column){.wanted = name, .value = (size_t)value};
    return true;
}

static bool parse_stress(hs_columns *c)
{
    const hs_cells *items = &c->stress;
    int components[9] = {0};
    size_t named = 0, uses[HS_MOMENTS] = {0};
    if (items->count > HS_COUNT(components))
        return hs_fail("--stress takes at most nine columns");
    for (size_t i = 0; i < items->count; i++) {
        const char *item = items->cell[i];
        components[i] = component_of(item, HS_MIN(strcspn(item, "="), hs_unit_split(item, NULL)));
        named += components[i] != NONE;
    }
    for (size_t i = 0; i < items->count; i++) {
        const char *equals = strchr(items->cell[i], '=');
        int value = named > 0 || equals ? components[i] : component_at(i, items->count);
        if (value == NONE || ++uses[value] > (value <= HS_G_ZZ ? 1 : 2))
            return hs_fail("--stress: cannot tell which component %.60s is, or it comes twice; "
                           "list xy,xz,yz or xx,yy,zz,xy,xz,yz, or name each, as in xy=COLUMN",
                           items->cell[i]);
        if (!add(c, equals ? equals + 1 : items->cell[i], value))
            return false;
        c->list[i].labelled = equals;
    }
    return true;
}

/* As in LAMMPS, NAME[*] stands for the elements of a vector: the first `elements` of them. */
static bool split_list(hs_cells *items, const char *list, int elements)
{
    size_t length = strlen(list);
    if (length < 4 || strcmp(list + length - 3, "[*]") != 0 || strchr(list, ','))
        return hs_cells_split(items, list, ',');
    HS_AUTO char *spelt = hs_alloc((size_t)elements, length + 2);
    char *end = spelt;
    for (int i = 1; spelt && i <= elements; i++)
        end += snprintf(end, length + 2, "%s%.*s[%d]", i > 1 ? "," : "", (int)length - 3, list, i);
    return spelt && hs_cells_split(items, spelt, ',');
}

bool hs_columns_parse(hs_columns *c, const char *stress, const char *heat_flux)
{
    if ((stress && !(split_list(&c->stress, stress, 6) && parse_stress(c))) ||
        (heat_flux && !split_list(&c->heat_flux, heat_flux, 3)))
        return false;
    if (c->heat_flux.count > 3)
        return hs_fail("--heat-flux takes at most three columns: x, y and z. In LAMMPS, the last "
                       "three of its six are only the convective part");
    for (size_t i = 0; i < c->heat_flux.count; i++)
        if (!add(c, c->heat_flux.cell[i], HS_G_X + (int)i))
            return false;
    return true;
}

void hs_columns_free(hs_columns *c)
{
    hs_cells_free(&c->stress);
    hs_cells_free(&c->heat_flux);
}

static size_t count_matches(const char *const *names, size_t count, const char *name,
                            int (*compare)(const char *, const char *), size_t *column)
{
    size_t matches = 0;
    for (size_t i = count; i-- > 0;)
        if (compare(names[i], name) == 0) {
            matches++;
            *column = i;
        }
    return matches;
}

static bool refuse(const char *cause, const char *name, const char *const *names, size_t count)
{
    char list[LISTED_NAMES + HS_WORD_SIZE] = "";
    for (size_t i = 0, used = 0; i < count && used < LISTED_NAMES; i++, used = strlen(list))
        snprintf(list + used, sizeof list - used, "%s%.40s%s", i ? ", " : "", names[i],
                 i + 1 < count && used + strlen(names[i]) + 2 >= LISTED_NAMES ? "..." : "");
    return hs_fail("%s%.60s (by name, or by number from 1). The columns are: %s", cause, name,
                   list);
}

static int compare_without_unit(const char *name, const char *wanted)
{
    size_t length = hs_unit_split(name, NULL);
    return strlen(wanted) != length || strncasecmp(name, wanted, length) != 0;
}

static bool find_wanted(hs_column *column, const char *const *names, size_t count)
{
    const char *name = column->wanted;
    int64_t number;
    size_t matches = count_matches(names, count, name, strcmp, &column->column);
    if (matches == 0)
        matches = count_matches(names, count, name, strcasecmp, &column->column);
    if (matches == 0)
        matches = count_matches(names, count, name, compare_without_unit, &column->column);
    if (matches == 0 && hs_parse_integer(name, &number) && number >= 1 && (size_t)number <= count) {
        column->column = (size_t)number - 1;
        return true;
    }
    return matches == 1 || refuse(matches ? "several columns are called " : "there is no column ",
                                  name, names, count);
}

/* The name t or T is a time or a temperature by its unit, and without one only t is a time. */
static bool is_known_as(const char *name, hs_value value, const char *known)
{
    hs_unit unit;
    if (compare_without_unit(name, known) != 0)
        return false;
    if (known[1])
        return true;
    if (!name[hs_unit_split(name, &unit)])
        return value == HS_TIME && *name == 't';
    return hs_unit_is(unit,
                      (hs_dimension){.time = value == HS_TIME, .temperature = value != HS_TIME});
}

static void find_known(hs_columns *c, const char *const *names, size_t count)
{
    static const struct {
        hs_value value;
        const char *name;
    } known[] = {{HS_STEP, "step"},
                 {HS_STEP, "timestep"},
                 {HS_TIME, "time"},
                 {HS_TIME, "t"},
                 {HS_TEMPERATURE, "temp"},
                 {HS_TEMPERATURE, "temperature"},
                 {HS_TEMPERATURE, "c_thermo_temp"},
                 {HS_TEMPERATURE, "T"},
                 {HS_VOLUME, "volume"},
                 {HS_VOLUME, "vol"}};
    for (size_t k = 0; k < HS_COUNT(known); k++)
        for (size_t i = 0; i < count && c->list[c->count - 1].value != known[k].value; i++)
            if (is_known_as(names[i], known[k].value, known[k].name))
                c->list[c->count++] = (hs_column){NULL, known[k].value, i, .factor = 1};
}

/* A stress that was given by its number has the component that the file's name for it tells. */
static bool take_components(hs_columns *c, const char *const *names)
{
    int components[9];
    size_t stresses = c->stress.count, named = 0, uses[HS_MOMENTS] = {0};
    for (size_t i = 0; i < stresses; i++) {
        const hs_column *column = &c->list[i];
        const char *name = names[column->column];
        components[i] =
            column->labelled ? (int)column->value : component_of(name, hs_unit_split(name, NULL));
        named += components[i] != NONE;
        bool scalar = !compare_without_unit(name, "press") ||
                      !compare_without_unit(name, "pressure") ||
                      !compare_without_unit(name, "c_thermo_press");
        if (!column->labelled && (scalar || strncasecmp(name, "Vir-", 4) == 0))
            return hs_fail("column %.60s is %s; name components of the pressure tensor", name,
                           scalar ? "the mean pressure" : "a virial, without the kinetic part");
    }
    for (size_t i = 0; i < stresses; i++) {
        hs_column *column = &c->list[i];
        if (named == stresses)
            column->value = (size_t)components[i];
        bool diagonal = column->value <= HS_G_ZZ;
        if (++uses[column->value] > (diagonal ? 1U : 2U) ||
            (components[i] != NONE && diagonal != (components[i] <= HS_G_ZZ)))
            return hs_fail("the name of column %.60s does not fit its place in --stress; name each "
                           "component, as in xy=COLUMN",
                           names[column->column]);
    }
    return true;
}

bool hs_columns_find(hs_columns *c, const char *const *names, size_t count)
{
    if (c->wanted == 0)
        return refuse("this is a table, not a dump or XYZ file; say where its fluxes are, with ",
                      "--stress or --heat-flux", names, count);
    for (size_t i = 0; i < c->wanted; i++)
        if (!find_wanted(&c->list[i], names, count))
            return false;
    if (!take_components(c, names))
        return false;
    for (size_t i = 0; i < c->wanted; i++) {
        double sharing = 0;
        for (size_t j = 0; j < c->wanted; j++)
            sharing += c->list[j].value == c->list[i].value;
        c->list[i].factor = 1 / sharing;
        c->list[i].variable = strncasecmp(names[c->list[i].column], "v_", 2) == 0;
    }
    c->count = c->wanted;
    find_known(c, names, count);
    return true;
}
