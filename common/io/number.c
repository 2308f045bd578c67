#include "io/number.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The powers of ten that a double holds exactly. */
static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
enum { EXACT_POWER = 22, EXACT_DIGITS = 15 };

static double scale(double value, int exponent)
{
    return exponent < 0 ? value / powers[-exponent] : value * powers[exponent];
}

/* Appends a run of digits to *number, which wraps if they are many, and returns their count. */
static size_t take_digits(const char **text, uint64_t *number)
{
    const char *start = *text;
    for (; **text >= '0' && **text <= '9'; ++*text)
        *number = 10 * *number + (uint64_t)(**text - '0');
    return (size_t)(*text - start);
}

static bool take_minus(const char **text)
{
    bool minus = **text == '-';
    *text += minus || **text == '+';
    return minus;
}

static bool parse_special(const char *text, bool minus, double *value)
{
    bool infinite = strcasecmp(text, "inf") == 0 || strcasecmp(text, "infinity") == 0;
    *value = !infinite ? NAN : minus ? -INFINITY : INFINITY;
    return infinite || strcasecmp(text, "nan") == 0;
}

/* The grammar is checked here, as strtod() also takes blanks and hexadecimal. Where digits and
 * power are both exact, one operation rounds rightly (Clinger 1990) and saves the call. */
bool hs_parse_number(const char *text, double *value)
{
    const char *c = text;
    bool minus = take_minus(&c);
    const char *start = c;
    uint64_t digits = 0, exponent = 0;
    size_t whole = take_digits(&c, &digits), decimals = 0, exponent_digits = 0;
    if (*c == '.') {
        c++;
        decimals = take_digits(&c, &digits);
    }
    if (whole + decimals == 0)
        return parse_special(start, minus, value);
    bool small = false;
    if (*c == 'e' || *c == 'E') {
        c++;
        small = take_minus(&c);
        if ((exponent_digits = take_digits(&c, &exponent)) == 0)
            return false;
    }
    if (*c)
        return false;
    if (whole + decimals <= EXACT_DIGITS && exponent_digits <= 3) {
        int power = (small ? -(int)exponent : (int)exponent) - (int)decimals;
        if (abs(power) <= EXACT_POWER) {
            *value = scale(minus ? -(double)digits : (double)digits, power);
            return true;
        }
    }
    *value = strtod(text, NULL);
    return true;
}

bool hs_parse_integer(const char *text, int64_t *value)
{
    const char *c = text;
    take_minus(&c);
    if (!*c || c[strspn(c, "0123456789")])
        return false;
    errno = 0;
    *value = strtoll(text, NULL, 10);
    return errno == 0;
}

static char *print_shortest(char *text, double value, int least, int most, bool single)
{
    if (isnan(value))
        return memcpy(text, "nan", sizeof "nan");
    for (int digits = least; digits <= most; digits++) {
        double back;
        snprintf(text, HS_NUMBER_SIZE, "%.*g", digits, value);
        if (hs_parse_number(text, &back) && (single ? (float)back : back) == value)
            break;
    }
    return text;
}

char *hs_print_double(char text[HS_NUMBER_SIZE], double value)
{
    return print_shortest(text, value, 15, 17, false);
}

char *hs_print_float(char text[HS_NUMBER_SIZE], float value)
{
    return print_shortest(text, value, 7, 9, true);
}

double hs_round_digits(double value, int digits)
{
    if (!isfinite(value) || value == 0)
        return value;
    int shift = digits - 1 - (int)floor(log10(fabs(value)));
    if (abs(shift) <= EXACT_POWER && digits <= EXACT_DIGITS)
        return scale(nearbyint(scale(value, shift)), -shift);
    char text[HS_NUMBER_SIZE];
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    return strtod(text, NULL);
}

double hs_round_down(double value)
{
    value *= 1 + 1e-9;
    double unit = pow(10, floor(log10(value)));
    return hs_round_digits(unit * (value >= 5 * unit ? 5 : value >= 2 * unit ? 2 : 1), 3);
}
