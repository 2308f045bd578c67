#include "import/unit_names.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const hs_unit unknown = {.size = NAN};

static hs_unit find_symbol(const char *text, size_t length)
{
    static const struct {
        hs_dimension dimension;
        struct {
            const char *name;
            double size;
        } units[8];
    } families[] = {
        {{.time = 1}, {{"fs", 1e-15}, {"ps", 1e-12}, {"ns", 1e-9}, {"us", 1e-6}, {"s", 1}}},
        {{.length = 1},
         {{"A", HS_ANGSTROM},
          {"\xc3\x85", HS_ANGSTROM},
          {"Ang", HS_ANGSTROM},
          {"Angstrom", HS_ANGSTROM},
          {"nm", 1e-9},
          {"cm", 1e-2},
          {"m", 1}}},
        {{.energy = 1}, {{"eV", HS_ELECTRONVOLT}, {"J", 1}, {"kJ", 1e3}, {"kcal", HS_KILOCALORIE}}},
        {{.energy = 1, .time = -1}, {{"W", 1}, {"kW", 1e3}, {"MW", 1e6}, {"GW", 1e9}}},
        {{.energy = 1, .length = -3},
         {{"Pa", 1},
          {"kPa", 1e3},
          {"MPa", 1e6},
          {"GPa", 1e9},
          {"bar", HS_BAR},
          {"kbar", 1e3 * HS_BAR},
          {"atm", HS_ATMOSPHERE}}},
        {{.temperature = 1}, {{"K", 1}}},
        {{0}, {{"mol", HS_AVOGADRO}}}};
    for (size_t f = 0; f < HS_COUNT(families); f++)
        for (size_t u = 0; families[f].units[u].name; u++) {
            const char *name = families[f].units[u].name;
            if (strlen(name) == length && strncasecmp(name, text, length) == 0)
                return (hs_unit){families[f].units[u].size, families[f].dimension};
        }
    return unknown;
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

/* A slash divides by the next symbol, or by all that stand in the next parentheses. */
hs_unit hs_unit_parse(const char *text, size_t length)
{
    char copy[48] = "";
    if (length == 0 || length >= sizeof copy)
        return unknown;
    hs_unit unit = {.size = 1};
    int sign = 1, group = 1;
    for (const char *at = memcpy(copy, text, length); *at;) {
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
        int power = sign * group * take_power(&at);
        sign = 1;
        unit.size *= pow(symbol.size, power);
        unit.dimension.energy += power * symbol.dimension.energy;
        unit.dimension.length += power * symbol.dimension.length;
        unit.dimension.time += power * symbol.dimension.time;
        unit.dimension.temperature += power * symbol.dimension.temperature;
    }
    return unit;
}

bool hs_unit_is(hs_unit unit, hs_dimension dimension)
{
    return !isnan(unit.size) && memcmp(&unit.dimension, &dimension, sizeof dimension) == 0;
}

size_t hs_unit_split(const char *name, hs_unit *unit)
{
    size_t length = strlen(name);
    bool bracketed = length > 0 && strchr(")]", name[length - 1]);
    const char *mark = bracketed ? strpbrk(name, "([") : strrchr(name, '_');
    hs_unit found = unknown;
    if (mark && mark > name) {
        size_t letters = strlen(mark + 1) - bracketed;
        /* v_J and Pxy_a are names: after an underscore, one letter is a unit only as K or s. */
        bool prefix = !bracketed && mark == name + 1 && strchr("cfv", *name);
        if (!prefix &&
            (bracketed || letters > 1 || strcmp(mark, "_K") == 0 || strcmp(mark, "_s") == 0))
            found = hs_unit_parse(mark + 1, letters);
    }
    if (unit)
        *unit = found;
    return isnan(found.size) ? length : (size_t)(mark - name);
}
