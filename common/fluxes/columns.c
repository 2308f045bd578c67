#include "fluxes/columns.h"

#include "base/memory.h"
#include "base/words.h"
#include "fluxes/names.h"
#include "fluxes/unit_names.h"
#include "formats/meaning.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { NONE = -1 };

static const hs_moment tensor[3][3] = {
    {HS_G_XX, HS_G_XY, HS_G_XZ}, {HS_G_XY, HS_G_YY, HS_G_YZ}, {HS_G_XZ, HS_G_YZ, HS_G_ZZ}};

static int axis(char letter)
{
    int index = tolower((unsigned char)letter) - 'x';
    return index >= 0 && index < 3 ? index : NONE;
}

/* The component that a name such as xy, Pxy, Pres-XY, P(xy) or c_thermo_press[4] ends in. */
static int component_of(const char *name)
{
    size_t length = hs_unit_split(name, NULL);
    bool indexed = length >= 3 && name[length - 3] == '[' && name[length - 1] == ']';
    int index = indexed ? name[length - 2] - '1' : NONE;
    length -= length > 0 && strchr(")]}", name[length - 1]);
    if (length >= 2 && axis(name[length - 2]) != NONE && axis(name[length - 1]) != NONE)
        return (int)tensor[axis(name[length - 2])][axis(name[length - 1])];
    return index >= 0 && index < 6 && strcasestr(name, "press") ? index : NONE;
}

static int component_at(size_t place, size_t count)
{
    if (count == 9)
        return (int)tensor[place / 3][place % 3];
    return count == 6 ? (int)place : count <= 3 ? HS_G_XY + (int)place : NONE;
}

/* By the option alone: a label, the end of a name, or else the place in the list. */
static bool typed_components(const hs_items *list, int *components)
{
    size_t named = 0, uses[HS_MOMENTS] = {0};
    if (list->count > 9)
        return hs_fail("--stress takes at most nine columns");
    for (size_t i = 0; i < list->count; i++) {
        const hs_item *item = &list->items[i];
        components[i] = component_of(*item->label.text ? item->label.text : item->text);
        named += components[i] != NONE;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (named == 0 && !*list->items[i].label.text)
            components[i] = component_at(i, list->count);
        if (components[i] == NONE || ++uses[components[i]] > (components[i] <= HS_G_ZZ ? 1U : 2U))
            return hs_fail("--stress: cannot tell which component %.60s is, or it comes twice; "
                           "list xy,xz,yz or xx,yy,zz,xy,xz,yz, or name each, as in xy=COLUMN",
                           list->items[i].text);
    }
    return true;
}

static bool check_is_stress(const hs_label *label)
{
    static const char *const scalars[] = {"press", "pressure", "c_thermo_press", "pressure_md",
                                          "pressure_cv"};
    bool scalar = false, kinetic = strncmp(label->name, "kstress", strlen("kstress")) == 0;
    for (size_t k = 0; k < HS_COUNT(scalars); k++)
        scalar |= hs_is_called(label->keyword, scalars[k]);
    return !(scalar || kinetic || strncasecmp(label->name, "vir", 3) == 0) ||
           hs_fail("column %.60s is %s; name components of the pressure tensor", label->name,
                   scalar    ? "the mean pressure"
                   : kinetic ? "the kinetic part alone"
                             : "a virial, without the kinetic part");
}

/* A stress that was given by its number has the component that the file tells for it. */
static bool stated_components(const hs_items *list, const hs_listing *listing, int *components)
{
    int stated[HS_MOST_ITEMS];
    size_t named = 0, uses[HS_MOMENTS] = {0};
    for (size_t i = 0; i < list->count; i++) {
        const hs_label *label = &listing->labels[list->items[i].column];
        bool labelled = *list->items[i].label.text;
        stated[i] =
            labelled ? components[i] : hs_meaning_of(listing->script, label->keyword).component;
        if (stated[i] == NONE)
            stated[i] = component_of(label->name);
        named += stated[i] != NONE;
        if (!labelled && !check_is_stress(label))
            return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        components[i] = named == list->count ? stated[i] : components[i];
        bool diagonal = components[i] <= HS_G_ZZ;
        if (++uses[components[i]] > (diagonal ? 1U : 2U) ||
            (stated[i] != NONE && diagonal != (stated[i] <= HS_G_ZZ)))
            return hs_fail("the name of column %.60s does not fit its place in --stress; name each "
                           "component, as in xy=COLUMN",
                           listing->labels[list->items[i].column].name);
    }
    return true;
}

static bool find_stress(hs_columns *c, const char *text, const hs_listing *listing)
{
    hs_items list;
    int components[HS_MOST_ITEMS];
    if (!hs_items_find(&list, text, 6, listing))
        return false;
    if (!listing)
        return list.patterned || typed_components(&list, components);
    if (!typed_components(&list, components) || !stated_components(&list, listing, components))
        return false;
    for (size_t i = 0; i < list.count; i++) {
        double sharing = 0;
        for (size_t j = 0; j < list.count; j++)
            sharing += components[j] == components[i];
        c->fluxes[c->count++] =
            (hs_source_column){list.items[i].column, (size_t)components[i], 1 / sharing};
    }
    return true;
}

static bool find_vector(hs_columns *c, const char *text, size_t first, const hs_listing *listing)
{
    hs_items list;
    if (!hs_items_find(&list, text, 3, listing))
        return false;
    if (first == HS_G_X && list.count > 3)
        return hs_fail("--heat-flux takes at most three columns: x, y and z. In LAMMPS, the last "
                       "three of its six are only the convective part. Add the two parts of GPUMD "
                       "as in 1+4,2+5,3+6");
    if (first != HS_G_X && list.count != 3 && (listing || !list.patterned))
        return hs_fail("a current takes three columns, x, y and z, not '%.60s'", text);
    for (size_t i = 0; listing && i < list.count; i++)
        c->fluxes[c->count++] = (hs_source_column){list.items[i].column, first + i, 1};
    return true;
}

/* "A+D,B+E,C+F" is the sum of two fluxes. A plus within a name joins nothing. */
static bool find_heat(hs_columns *c, const char *text, const hs_listing *listing)
{
    HS_SCOPED(hs_cells_free) hs_cells items = {0};
    HS_AUTO char *firsts = hs_alloc(2, strlen(text) + 2);
    if (!firsts || !hs_cells_split(&items, text, ','))
        return false;
    char *seconds = firsts + strlen(text) + 2, *ends[] = {firsts, seconds};
    for (size_t i = 0; i < items.count; i++) {
        char *plus = strchr(items.cell[i], '+');
        for (size_t k = 0; listing && k < listing->width; k++)
            plus = hs_is_called(listing->labels[k].name, items.cell[i]) ? NULL : plus;
        if (!plus || !isalnum((unsigned char)plus[1]) || strchr(plus, ')'))
            return find_vector(c, text, HS_G_X, listing);
        *plus = 0;
        ends[0] = stpcpy(stpcpy(ends[0], i ? "," : ""), items.cell[i]);
        ends[1] = stpcpy(stpcpy(ends[1], i ? "," : ""), plus + 1);
    }
    c->summed = true;
    return find_vector(c, firsts, HS_G_X, listing) && find_vector(c, seconds, HS_G_X, listing);
}

static bool find_current(hs_columns *c, const char *name, size_t length, const char *text,
                         const hs_listing *listing)
{
    hs_word word = {0};
    snprintf(word.text, sizeof word.text, "%.*s", (int)length, name);
    if (!hs_species_name_is_valid(word.text) || strcmp(word.text, "heat") == 0)
        return hs_fail("--current takes NAME=A,B,C, with a name of letters and digits, not '%.60s'",
                       name);
    if (c->current_count == HS_MOST_NAMED_CURRENTS)
        return hs_fail("there may be %d currents at most", HS_MOST_NAMED_CURRENTS);
    for (size_t k = 0; k < c->current_count; k++)
        if (strcmp(c->currents[k].text, word.text) == 0)
            return hs_fail("the current '%s' is given twice; leave one out", word.text);
    c->currents[c->current_count] = word;
    return find_vector(c, text, HS_FIRST_CURRENT + 3 * c->current_count++, listing);
}

static bool find_fluxes(hs_columns *c, const hs_import_options *o, const hs_listing *listing)
{
    const char *stress = !hs_options_name_fluxes(o) && listing ? listing->stress : o->stress;
    bool ok = (!stress || find_stress(c, stress, listing)) &&
              (!o->heat_flux || find_heat(c, o->heat_flux, listing));
    for (size_t k = 0; ok && k < o->current_count; k++) {
        const char *name = o->currents[k], *equals = strchr(name, '=');
        ok = find_current(c, name, equals ? (size_t)(equals - name) : 0, equals ? equals + 1 : "",
                          listing);
    }
    return ok &&
           (!o->charge_current || find_current(c, HS_CHARGE_CURRENT, strlen(HS_CHARGE_CURRENT),
                                               o->charge_current, listing));
}

bool hs_columns_check(const hs_import_options *options)
{
    hs_columns columns = {0};
    return find_fluxes(&columns, options, NULL);
}

/* The name t or T is a time or a temperature by its unit, and without one only t is a time. A
 * variable is a time only by its unit, since its formula often converts. */
static bool is_known_as(const hs_label *label, size_t value, const char *known)
{
    const char *name = label->keyword;
    bool variable = strncmp(name, "v_", 2) == 0;
    hs_stated_unit unit = hs_unit_stated(label->unit, strlen(label->unit));
    if (!hs_is_called(name, known) && !(variable && hs_is_called(name + 2, known)))
        return false;
    if (unit.kind == HS_NO_UNIT)
        hs_unit_split(name, &unit);
    bool time = value == HS_TIME_VALUE;
    if (unit.kind == HS_NO_UNIT)
        return time ? !variable && (known[1] || *name == 't') : known[1] || variable;
    hs_dimension dimension = {.time = time,
                              .temperature = value == HS_TEMPERATURE_VALUE,
                              .length = value == HS_VOLUME_VALUE ? 3 : 0};
    return known[1] || hs_unit_is(unit.unit, dimension);
}

/* `names` has bars between them, the likeliest first. */
static size_t find_known(const hs_listing *listing, size_t value, const char *names)
{
    for (size_t length; (length = strcspn(names, "|")); names += length + (names[length] == '|')) {
        char known[HS_WORD_SIZE];
        snprintf(known, sizeof known, "%.*s", (int)length, names);
        for (size_t i = 0; i < listing->width; i++)
            if (is_known_as(&listing->labels[i], value, known))
                return i;
    }
    return HS_ABSENT;
}

/* A column whose formula in a log shows what it is. */
static size_t find_defined(const hs_listing *listing, size_t value)
{
    for (size_t i = 0; listing->script && i < listing->width; i++) {
        hs_meaning m = hs_meaning_of(listing->script, listing->labels[i].keyword);
        bool plain = !m.combined && m.atoms == 0 && m.length == (value == HS_VOLUME_VALUE ? 3 : 0);
        if (plain &&
            (value == HS_STEP                ? m.base == HS_STEP_BASE && m.scale == 1
             : value == HS_TIME_VALUE        ? m.base == HS_TIME_BASE
             : value == HS_TEMPERATURE_VALUE ? m.base == HS_TEMPERATURE_BASE
                                             : value == HS_VOLUME_VALUE && m.base == HS_NO_BASE))
            return i;
    }
    return HS_ABSENT;
}

bool hs_columns_find_state(hs_columns *c, const hs_listing *listing)
{
    static const char *const state[HS_STATE_VALUES] = {
        "step|timestep|step nr.",
        "time|t",
        "temp|temperature|c_thermo_temp|T",
        "volume|vol|V",
        "etotal|toteng|total energy|etot|etot/N",
        "ke|kineng|kinetic en.|ekin|ekin/N|kinetic_md|kin.",
        "pe|poteng|potential|c_thermo_pe|pot.|epot|epot/N|pot_component(0)"};
    static const char *const box[9] = {"ax|lx|box-x|box-xx", "ay", "az", "bx",
                                       "by|ly|box-y|box-yy", "bz", "cx", "cy",
                                       "cz|lz|box-z|box-zz"};
    for (size_t k = 0; k < HS_STATE_VALUES; k++) {
        c->state[k] = find_defined(listing, HS_STEP + k);
        if (c->state[k] == HS_ABSENT)
            c->state[k] = find_known(listing, HS_STEP + k, state[k]);
    }
    for (size_t k = 0; k < 9; k++)
        c->box[k] = find_known(listing, HS_VALUES, box[k]);
    if (c->state[HS_VOLUME_VALUE - HS_STEP] != HS_ABSENT || c->box[0] == HS_ABSENT ||
        c->box[4] == HS_ABSENT || c->box[8] == HS_ABSENT)
        memset(c->box, -1, sizeof c->box);
    bool found = c->box[0] != HS_ABSENT;
    for (size_t value = HS_TEMPERATURE_VALUE; value < HS_VALUES; value++)
        found |= c->state[value - HS_STEP] != HS_ABSENT;
    return found;
}

/* A format that fixes where its stress is has no other flux, whatever numbers its columns have. */
bool hs_columns_are_of_state(const hs_import_options *o, const hs_listing *listing)
{
    hs_columns c = {0};
    if (!hs_columns_find_state(&c, listing))
        return false;
    if (hs_options_name_fluxes(o))
        return (listing->stress && !o->stress) || !find_fluxes(&c, o, listing);
    for (size_t i = 0; i < listing->width; i++) {
        const char *name = listing->labels[i].name;
        if (component_of(name) != NONE || strcasestr(name, "stress") || strcasestr(name, "flux"))
            return false;
    }
    return true;
}

static void find_unused_current(hs_columns *c, const hs_listing *listing)
{
    static const char stems[] = "u v vcm* vel* *current* j[abcdq0-9]";
    for (size_t i = 0; i < listing->width; i++) {
        const char *name = listing->labels[i].name, *list = stems;
        bool used = hs_meaning_of(listing->script, listing->labels[i].keyword).base == HS_HEAT_SUM;
        for (size_t k = 0; k < c->count; k++)
            used |= c->fluxes[k].column == i;
        const char *stem = name + (*name && name[1] == '_' && strchr("cfv", *name) ? 2 : 0);
        for (size_t length; !used && (length = hs_words_next(&list)); list += length) {
            char pattern[HS_WORD_SIZE];
            snprintf(pattern, sizeof pattern, "%.*s@(x|_x|\\[1\\])", (int)length, list);
            if (fnmatch(pattern, stem, FNM_CASEFOLD | FNM_EXTMATCH) == 0 &&
                !strcasestr(name, "heat") && !*c->unused_current.text)
                snprintf(c->unused_current.text, HS_WORD_SIZE, "%s", name);
        }
    }
}

bool hs_columns_find(hs_columns *c, const hs_import_options *options, const hs_listing *listing)
{
    *c = (hs_columns){0};
    if (!find_fluxes(c, options, listing))
        return false;
    if (c->count == 0)
        return hs_refuse_column(
            "this is a table, not a dump or XYZ file; say where its fluxes are, with ",
            "--stress or --heat-flux", listing);
    hs_columns_find_state(c, listing);
    find_unused_current(c, listing);
    return true;
}
