#include "units/units.h"

#include "base/memory.h"
#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const hs_unit unknown = {.size = NAN};

/* Names are listed with spaces between. The first of a unit that takes prefixes is its symbol. */
typedef struct {
    const char *names;
    double size;
    hs_dimension dimension;
    bool prefixed;
} base_unit;

#define PRESSURE .energy = 1, .length = -3
#define MASS .energy = 1, .length = -2, .time = 2

static const base_unit bases[] = {
    {"s sec second", 1, {.time = 1}, true},
    {"m metre meter", 1, {.length = 1}, true},
    {"A \xc3\x85 \xe2\x84\xab Ang Angstrom Angstroem", HS_ANGSTROM, {.length = 1}, false},
    {"bohr", HS_BOHR, {.length = 1}, false},
    {"J joule", 1, {.energy = 1}, true},
    {"eV electronvolt", HS_ELECTRONVOLT, {.energy = 1}, true},
    {"cal calorie", HS_KILOCALORIE / 1000, {.energy = 1}, true},
    {"Ha Eh hartree", HS_HARTREE, {.energy = 1}, false},
    {"Ry rydberg", HS_HARTREE / 2, {.energy = 1}, false},
    {"erg", 1e-7, {.energy = 1}, false},
    {"W watt", 1, {.energy = 1, .time = -1}, true},
    {"N newton", 1, {.energy = 1, .length = -1}, true},
    {"dyn dyne", 1e-5, {.energy = 1, .length = -1}, false},
    {"Pa pascal", 1, {PRESSURE}, true},
    {"bar", HS_BAR, {PRESSURE}, true},
    {"kB", 1e3 * HS_BAR, {PRESSURE}, false}, /* VASP's kilobar */
    {"atm atmosphere", HS_ATMOSPHERE, {PRESSURE}, true},
    {"psi", 6894.757293168, {PRESSURE}, false},
    {"torr", HS_ATMOSPHERE / 760, {PRESSURE}, false},
    {"g gram", 1e-3, {MASS}, true},
    {"amu Da dalton", HS_DALTON, {MASS}, false},
    {"K kelvin", 1, {.temperature = 1}, false},
    {"C coulomb", 1, {.charge = 1}, false},
    {"e", HS_ELEMENTARY_CHARGE, {.charge = 1}, false},
    {"mol mole", HS_AVOGADRO, {0}, false}};

static const struct {
    const char *symbol, *name;
    double size;
} prefixes[] = {{"", "", 1},
                {"f", "femto", 1e-15},
                {"p", "pico", 1e-12},
                {"n", "nano", 1e-9},
                {"u", "micro", 1e-6},
                {"\xc2\xb5", "micro", 1e-6},
                {"\xce\xbc", "micro", 1e-6},
                {"m", "milli", 1e-3},
                {"c", "centi", 1e-2},
                {"h", "hecto", 1e2},
                {"k", "kilo", 1e3},
                {"M", "mega", 1e6},
                {"G", "giga", 1e9},
                {"T", "tera", 1e12}};

typedef int comparison(const char *, const char *, size_t);

/* A name of three letters or more may be in the plural. */
static bool is_named(const base_unit *base, const char *text, size_t length, comparison *compare)
{
    for (const char *name = base->names; *name; name += strspn(name, " ")) {
        size_t letters = strcspn(name, " ");
        bool plural = letters >= 3 && length == letters + 1 && compare(text + letters, "s", 1) == 0;
        if ((length == letters || plural) && compare(name, text, letters) == 0)
            return true;
        name += letters;
    }
    return false;
}

/* The one unit that the text can be; unknown if there is none, or several. */
static hs_unit look_up(const char *text, size_t length, comparison *compare)
{
    hs_unit found = unknown;
    for (size_t p = 0; p < 2 * HS_COUNT(prefixes); p++) {
        const char *prefix = p % 2 ? prefixes[p / 2].name : prefixes[p / 2].symbol;
        size_t skip = strlen(prefix);
        if (skip >= length || compare(prefix, text, skip) != 0)
            continue;
        for (const base_unit *base = bases; base < bases + HS_COUNT(bases); base++) {
            if ((skip && !base->prefixed) || !is_named(base, text + skip, length - skip, compare))
                continue;
            hs_unit unit = {prefixes[p / 2].size * base->size, base->dimension};
            if (!isnan(found.size) && found.size != unit.size)
                return unknown;
            found = unit;
        }
    }
    return found;
}

/* Another letter case, as in GPA or Bar, passes where it leaves no doubt. */
static hs_unit find_symbol(const char *text, size_t length)
{
    hs_unit unit = look_up(text, length, strncmp);
    return isnan(unit.size) ? look_up(text, length, strncasecmp) : unit;
}

/* One digit, after ^ or ** or directly. */
static int take_power(const char **text)
{
    const char *at = *text + (**text == '^' ? 1 : strncmp(*text, "**", 2) == 0 ? 2 : 0);
    int sign = *at == '-' ? -1 : 1;
    at += sign < 0;
    if (*at < '1' || *at > '9')
        return 1;
    *text = at + 1;
    return sign * (*at - '0');
}

/* Spells typographic signs in ASCII. Returns whether the result fits. */
static bool plain_copy(char *copy, size_t size, const char *text, size_t length)
{
    static const char *const signs[][2] = {{"\xc2\xb2", "2"},     {"\xc2\xb3", "3"},
                                           {"\xc2\xb9", "1"},     {"\xe2\x81\xbb", "-"},
                                           {"\xe2\x88\x92", "-"}, {"\xc2\xb7", "*"}};
    if (length >= size)
        return false;
    for (const char *end = text + length; text < end; copy++) {
        size_t used = 1;
        *copy = *text;
        for (size_t s = 0; s < HS_COUNT(signs); s++) {
            size_t bytes = strlen(signs[s][0]);
            if (bytes <= (size_t)(end - text) && memcmp(text, signs[s][0], bytes) == 0) {
                *copy = *signs[s][1];
                used = bytes;
            }
        }
        text += used;
    }
    *copy = 0;
    return true;
}

static void multiply(hs_unit *unit, hs_unit factor, int power)
{
    unit->size *= pow(factor.size, power);
    unit->dimension.energy += power * factor.dimension.energy;
    unit->dimension.length += power * factor.dimension.length;
    unit->dimension.time += power * factor.dimension.time;
    unit->dimension.temperature += power * factor.dimension.temperature;
    unit->dimension.charge += power * factor.dimension.charge;
}

/* A slash divides by the next symbol, or by all that stand in the next parentheses. */
hs_unit hs_unit_parse(const char *text, size_t length)
{
    char copy[64];
    if (!plain_copy(copy, sizeof copy, text, length))
        return unknown;
    hs_unit unit = {.size = 1};
    int sign = 1, group = 1, symbols = 0;
    for (const char *at = copy; *at;) {
        size_t letters = strcspn(at, " *./()^-0123456789");
        if (letters == 0) {
            if (!strchr(" *./()", *at))
                return unknown;
            group = *at == '(' ? sign : *at == ')' ? 1 : group;
            sign = *at == '/' ? -1 : *at == '(' ? 1 : sign;
            at++;
            continue;
        }
        hs_unit symbol = find_symbol(at, letters);
        at += letters;
        multiply(&unit, symbol, sign * group * take_power(&at));
        sign = 1;
        symbols++;
    }
    return symbols > 0 ? unit : unknown;
}

bool hs_unit_is(hs_unit unit, hs_dimension dimension)
{
    return !isnan(unit.size) && memcmp(&unit.dimension, &dimension, sizeof dimension) == 0;
}

hs_unit hs_quantity_parse(const char *text)
{
    char number[2 * HS_NUMBER_SIZE];
    for (size_t length = HS_MIN(strspn(text, "+-.0123456789eE"), sizeof number - 1); length > 0;
         length--) {
        double value;
        snprintf(number, sizeof number, "%.*s", (int)length, text);
        if (!hs_parse_number(number, &value))
            continue;
        hs_unit unit = hs_unit_parse(text + length, strlen(text + length));
        unit.size = hs_round_digits(unit.size * value, 15);
        return unit;
    }
    return unknown;
}

hs_shown hs_show_quantity(double value, hs_dimension dimension, bool si)
{
    /* Of the units of one dimension, the last that is no larger than the value. */
    static const char *const usual[] = {"fs",    "ps",    "ns",      "us",    "nm",  "nm^-1",
                                        "nm^3",  "mPa s", "MPa",     "GPa",   "m/s", "K",
                                        "ps^-1", "eV",    "W/(m K)", "m^2/s", "amu", "nm^-3"};
    const char *name = si ? "in SI" : "";
    double size = NAN;
    for (size_t u = 0; si && u < HS_COUNT(usual); u++) {
        hs_unit unit = hs_unit_parse(usual[u], strlen(usual[u]));
        if (hs_unit_is(unit, dimension) && (isnan(size) || fabs(value) >= 0.9995 * unit.size)) {
            name = usual[u];
            size = unit.size;
        }
    }
    hs_shown shown;
    snprintf(shown.text, sizeof shown.text, "%g%s%s",
             hs_round_digits(isnan(size) ? value : value / size, 3), *name ? " " : "", name);
    return shown;
}

hs_shown hs_show_time(double value, bool si)
{
    return hs_show_quantity(value, (hs_dimension){.time = 1}, si);
}

hs_shown hs_show_length(double value, bool si)
{
    return hs_show_quantity(value, (hs_dimension){.length = 1}, si);
}
