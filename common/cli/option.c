#include "cli/option.h"

#include "base/error.h"
#include "io/number.h"
#include "units/units.h"

#include <math.h>
#include <string.h>

enum { HELP_COLUMN = 28, WIDTH = 80, TEXT_SIZE = 1024 };

static bool in_range(const hs_option *option, double value)
{
    if (option->min == 0 && option->max == 0)
        return value > 0 && isfinite(value);
    return isfinite(value) && value >= option->min && (option->max == 0 || value <= option->max);
}

static const struct {
    hs_dimension dimension;
    const char *what;
} measures[] = {[HS_PLAIN] = {{0}, "a number"},
                [HS_TIME] = {{.time = 1}, "a number, or a time such as 5ps,"},
                [HS_LENGTH] = {{.length = 1}, "a number, or a length such as 1.2nm,"},
                [HS_VOLUME] = {{.length = 3}, "a number, or a volume such as 27nm^3,"},
                [HS_TEMPERATURE] = {{.temperature = 1}, "a number, or kelvins such as 300K,"},
                [HS_WAVE_NUMBER] = {{.length = -1}, "a number, or a wave number such as 5/nm,"},
                [HS_SPEED] = {{.length = 1, .time = -1}, "a number, or a speed such as 1.5km/s,"},
                [HS_VISCOSITY] = {{.energy = 1, .length = -3, .time = 1},
                                  "a number, or a viscosity such as 0.9mPa*s,"},
                [HS_CONDUCTIVITY] = {{.energy = 1, .length = -1, .time = -1, .temperature = -1},
                                     "a number, or a conductivity such as 0.6W/m/K,"}};

bool hs_option_has_unit(const hs_option *option, const char *value)
{
    return option->dimension != HS_PLAIN &&
           hs_unit_is(hs_quantity_parse(value), measures[option->dimension].dimension);
}

static bool read_number(const hs_option *option, const char *text, double *value)
{
    const char *what = option->integer ? "a whole number" : "a number";
    bool physical = hs_option_has_unit(option, text);
    if (option->physical)
        *option->physical = physical;
    if (physical)
        *value = hs_quantity_parse(text).size;
    else if (option->dimension != HS_PLAIN && !hs_parse_number(text, value))
        return hs_fail("--%s takes %s not '%.40s'", option->name, measures[option->dimension].what,
                       text);
    else if (!hs_parse_number(text, value) ||
             (option->integer && (*value != floor(*value) || fabs(*value) >= 0x1p63)))
        return hs_fail("--%s takes %s, not '%.40s'", option->name, what, text);
    if (in_range(option, *value))
        return true;
    if (option->min == 0 && option->max == 0)
        return hs_fail("--%s takes %s above 0, not %.40s", option->name, what, text);
    if (option->max == 0 || option->max >= 1e15)
        return hs_fail("--%s takes %s of %.15g or more, not %.40s", option->name, what, option->min,
                       text);
    return hs_fail("--%s takes %s from %.15g to %.15g, not %.40s", option->name, what, option->min,
                   option->max, text);
}

static void list_choices(const hs_option *option, char *text, size_t size)
{
    *text = 0;
    for (size_t i = 0; option->choices[i]; i++) {
        size_t used = strlen(text);
        const char *gap = i == 0 ? "" : option->choices[i + 1] ? ", " : " or ";
        snprintf(text + used, size - used, "%s%s", gap, option->choices[i]);
    }
}

static bool set_choice(const hs_option *option, const char *value)
{
    for (int i = 0; option->choices[i]; i++) {
        if (strcmp(option->choices[i], value) == 0) {
            *option->choice = i;
            return true;
        }
    }
    char choices[TEXT_SIZE / 2];
    list_choices(option, choices, sizeof choices);
    return hs_fail("--%s takes %s, not '%.40s'", option->name, choices, value);
}

bool hs_option_set(const hs_option *option, const char *value, hs_header *overrides)
{
    double number;
    int64_t exact;
    if (option->flag)
        *option->flag = true;
    else if (option->text)
        *option->text = value;
    else if (option->repeats && option->repeats->count == HS_MAX_REPEATS)
        return hs_fail("--%s may be given %d times at most", option->name, HS_MAX_REPEATS);
    else if (option->repeats)
        option->repeats->items[option->repeats->count++] = value;
    else if (option->choice)
        return set_choice(option, value);
    else if (!read_number(option, value, &number))
        return false;
    else if (option->integer)
        *option->integer = hs_parse_integer(value, &exact) ? exact : (long)number;
    else if (option->number)
        *option->number = number;
    else
        return hs_header_set_number(overrides, option->key, number);
    return true;
}

static void describe_default(const hs_option *option, char *text, size_t size)
{
    *text = 0;
    if (option->integer && in_range(option, (double)*option->integer))
        snprintf(text, size, " (default %ld)", *option->integer);
    else if (option->number && in_range(option, *option->number))
        snprintf(text, size, " (default %.15g)", *option->number);
    else if (option->text && *option->text)
        snprintf(text, size, " (default %s)", *option->text);
    else if (option->choice && *option->choice >= 0)
        snprintf(text, size, " (default %s)", option->choices[*option->choice]);
}

/* Prints the text from HELP_COLUMN on, breaking lines between words. */
static void print_wrapped(const char *text, int column, FILE *out)
{
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length >= WIDTH) {
            fputc('\n', out);
            column = 0;
        }
        int gap = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        column += fprintf(out, "%*s%.*s", gap, "", length, text);
        text += length + strspn(text + length, " ");
    }
    fputc('\n', out);
}

void hs_option_describe(const hs_option *option, FILE *out)
{
    int column = option->letter ? fprintf(out, "  -%c, ", option->letter) : fprintf(out, "      ");
    column += fprintf(out, "--%s", option->name);
    if (!option->flag)
        column += fprintf(out, " %s", option->argument ? option->argument : "VALUE");
    char choices[TEXT_SIZE / 4] = "", preset[TEXT_SIZE / 4], text[TEXT_SIZE];
    if (option->choice)
        list_choices(option, choices, sizeof choices);
    describe_default(option, preset, sizeof preset);
    snprintf(text, sizeof text, "%s%s%s%s", option->help, *choices ? ": " : "", choices, preset);
    print_wrapped(text, column >= HELP_COLUMN - 1 ? WIDTH : column, out);
}
