#include "formats/meaning.h"

#include "base/memory.h"
#include "base/words.h"
#include "formats/flaws.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_STEPS = 2000, DEEPEST = 24, LONGEST_FORMULA = 512, HIGHEST_POWER = 9 };

typedef struct {
    const hs_script *script;
    const char *at;
    bool per_atom;    /* within the input of a compute reduce */
    int depth, steps; /* bound the work on definitions that refer to each other */
} parser;

static const hs_meaning unknown = {HS_UNKNOWN_BASE, 1, .component = -1};

static hs_meaning plain(hs_base base, double scale)
{
    return (hs_meaning){base, scale, .component = -1};
}

/* Splits c_ID[3] into its ID and its index, which is 0 if there is none. */
static long split_reference(const char *keyword, hs_word *id)
{
    size_t length = strcspn(keyword + 2, "[");
    snprintf(id->text, sizeof id->text, "%.*s", (int)HS_MIN(length, HS_WORD_SIZE), keyword + 2);
    return keyword[2 + length] ? strtol(keyword + 3 + length, NULL, 10) : 0;
}

static const hs_cells *compute_of(const hs_script *script, const char *id)
{
    return script ? hs_script_find(script, HS_COMPUTE, id) : NULL;
}

/* The input for that element of a compute's or a fix's result, among the words from `first` to
 * `end`. One that stands alone may be a whole vector. Empty if there is none. */
static hs_word input_of(const hs_cells *words, size_t first, size_t end, long index)
{
    hs_word input = {0};
    const char *only = end == first + 1 ? words->cell[first] : "";
    bool vector = strstr(only, "[*]") || (*only && !strchr(only, '[') && index > 0);
    size_t place = first + (size_t)HS_MAX(index, 1) - 1;
    for (size_t i = first; i < end && i <= place && !vector; i++)
        if (strchr(words->cell[i], '*'))
            return input;
    if (vector)
        snprintf(input.text, HS_WORD_SIZE, "%.*s[%d]", (int)HS_MIN(strcspn(only, "["), 48), only,
                 (int)(index % 10000));
    else if (place < end)
        snprintf(input.text, HS_WORD_SIZE, "%s", words->cell[place]);
    return input;
}

/* The fix ave/time of f_ID or f_ID[2], or NULL. The keyword then becomes its input. */
static const hs_cells *step_behind(const hs_script *script, hs_word *keyword)
{
    hs_word id;
    if (!script || strncmp(keyword->text, "f_", 2) != 0)
        return NULL;
    long index = split_reference(keyword->text, &id);
    const hs_cells *fix = hs_script_find(script, HS_FIX, id.text);
    if (!fix || !hs_has_word(fix, 3, "ave/time"))
        return NULL;
    hs_word input = input_of(fix, HS_FIRST_AVERAGED, hs_inputs_end(fix), index);
    *keyword = *input.text ? input : *keyword;
    return *input.text ? fix : NULL;
}

hs_word hs_keyword_behind(const hs_script *script, const char *keyword)
{
    hs_word now;
    snprintf(now.text, HS_WORD_SIZE, "%s", keyword);
    for (int depth = 0; depth < DEEPEST && step_behind(script, &now);)
        depth++;
    return now;
}

/* fix ID GROUP ave/time EVERY REPEAT FREQUENCY INPUT... */
hs_meaning hs_meaning_averaged(hs_meaning m, const hs_cells *fix)
{
    size_t mode = hs_find_word(fix, HS_FIRST_AVERAGED, "ave") + 1;
    bool whole = fix->count > HS_FIRST_AVERAGED && hs_has_word(fix, 4, "1") &&
                 hs_has_word(fix, 5, fix->cell[6]) && !hs_lists_word(fix, HS_FIRST_AVERAGED, "off");
    m.averaged = whole && !hs_has_word(fix, 5, "1") ? strtod(fix->cell[6], NULL)
                 : hs_has_word(fix, 5, "1")         ? m.averaged
                                                    : 0;
    if (hs_has_word(fix, mode, "running") ||
        (hs_has_word(fix, mode, "window") && !hs_has_word(fix, mode + 1, "1")))
        m.flaw = "fix ave/time blends several rows, which hides whether they resolve it";
    return m;
}

static hs_meaning multiply(hs_meaning a, hs_meaning b, int power)
{
    if (power == 1 && HS_MIN(a.base, b.base) == HS_STEP_BASE &&
        HS_MAX(a.base, b.base) == HS_TIMESTEP_BASE) {
        a.base = HS_TIME_BASE;
        b.base = HS_NO_BASE;
    }
    if (a.base == HS_UNKNOWN_BASE || b.base == HS_UNKNOWN_BASE ||
        (b.base != HS_NO_BASE && (a.base != HS_NO_BASE || power != 1)))
        return unknown;
    hs_meaning product = b.base == HS_NO_BASE ? a : b;
    product.scale = a.scale * pow(b.scale, power);
    product.length = a.length + power * b.length;
    product.atoms = a.atoms + power * b.atoms;
    product.unsized = a.unsized || b.unsized;
    product.charges = a.charges + power * b.charges;
    bool sane = isnormal(product.scale) &&
                abs(product.length) + abs(product.atoms) + abs(product.charges) <= HIGHEST_POWER;
    return sane ? product : unknown;
}

/* Like terms keep the form of the first, as in (pxx - pyy) / 2. */
static hs_meaning add(hs_meaning a, hs_meaning b, double sign)
{
    if (a.base != b.base || a.length != b.length || a.atoms != b.atoms || a.charges != b.charges)
        return unknown;
    a.unsized |= b.unsized;
    if (a.base == HS_NO_BASE)
        a.scale += sign * b.scale;
    else
        a = (hs_meaning){a.base,    a.scale,   a.length,
                         a.atoms,   -1,        true,
                         a.charges, a.unsized, .flaw = a.flaw ? a.flaw : b.flaw};
    if (a.base == HS_HEAT_SUM && !a.flaw)
        a.flaw = "its formula adds or subtracts heat fluxes";
    return a;
}

/* NOLINTBEGIN(misc-no-recursion): a formula nests, to the depth DEEPEST */
static hs_meaning parse_sum(parser *p);
static hs_meaning named(parser *p, const char *name);

/* compute ID GROUP reduce sum INPUT... */
static hs_meaning reduced(parser *p, const hs_cells *compute, long index)
{
    hs_word input = input_of(compute, 5, compute->count, index);
    if (!*input.text || p->per_atom || !hs_words_have("sum ave", compute->cell[4]))
        return unknown;
    p->per_atom = true;
    hs_meaning m = named(p, input.text);
    p->per_atom = false;
    if (m.base != HS_STRESS_SUM && m.base != HS_VELOCITY_SUM)
        return unknown;
    const hs_cells *group = hs_script_find(p->script, HS_GROUP, compute->cell[2]);
    bool mean = hs_has_word(compute, 4, "ave");
    m.atoms -= mean;
    m.partial = !hs_has_word(compute, 2, "all");
    m.members = group && group->count > 2 ? strtod(group->cell[2], NULL) : 0;
    if (mean && m.base == HS_VELOCITY_SUM && m.partial)
        m.flaw = "its compute is the mean over a group, not the sum";
    m.by_chance = group && (hs_has_word(group, 3, "region") ||
                            (hs_has_word(group, 3, "id") && p->script->forces.shuffled));
    return m;
}

static hs_meaning computed(parser *p, const char *keyword)
{
    const hs_script *script = p->script;
    hs_word id;
    long index = split_reference(keyword, &id);
    const hs_cells *compute = compute_of(script, id.text);
    const char *style = compute ? compute->cell[3] : "";
    hs_meaning m = unknown;
    if (strcmp(id.text, "thermo_temp") == 0 ||
        (compute && index == 0 && !hs_thermometer_flaw(script, id.text)))
        return script && script->forces.shells && strcmp(style, "temp/cs") != 0
                   ? unknown
                   : plain(HS_TEMPERATURE_BASE, 1);
    bool of_atoms = p->per_atom && strstr(style, "stress/atom");
    if (of_atoms || strcmp(style, "pressure") == 0 || strcmp(id.text, "thermo_press") == 0) {
        m.base = of_atoms ? HS_STRESS_SUM : HS_PRESSURE_BASE;
        m.component = index >= 1 && index <= 6 ? (int)index - 1 : -1;
        m.flaw = compute  ? hs_stress_flaw(script, compute)
                 : script ? hs_thermometer_flaw(script, script->thermometer.text)
                          : NULL;
    } else if (strcmp(style, "heat/flux") == 0) {
        m.base = HS_HEAT_SUM;
        m.flaw = hs_heat_flaw(script, compute, index);
    } else if (strcmp(style, "reduce") == 0) {
        m = reduced(p, compute, index);
    } else if (hs_words_have("momentum vcm/chunk", style)) {
        m.base = HS_VELOCITY_SUM;
        m.unsized = true;
    }
    if (!script || m.base == HS_UNKNOWN_BASE || m.base == HS_VELOCITY_SUM)
        return m;
    if (m.base != HS_PRESSURE_BASE && !hs_has_word(compute, 2, "all"))
        m.flaw = "its compute is for a group, not for all atoms";
    m.flaw = m.flaw ? m.flaw : hs_run_flaw(script);
    return m;
}

static hs_meaning variable(parser *p, const char *name)
{
    const hs_cells *words = p->script ? hs_script_find(p->script, HS_VARIABLE, name) : NULL;
    char formula[LONGEST_FORMULA] = "";
    size_t used = 0;
    if (!words ||
        !(hs_has_word(words, 2, "equal") || (p->per_atom && hs_has_word(words, 2, "atom"))))
        return unknown;
    for (size_t i = 3; i < words->count; i++)
        for (const char *c = words->cell[i]; *c; c++) {
            if (used + 1 == sizeof formula)
                return unknown;
            if (!strchr(" \t'\"", *c))
                formula[used++] = *c;
        }
    const char *outer = p->at;
    p->at = formula;
    hs_meaning m = parse_sum(p);
    m = *p->at ? unknown : m;
    p->at = outer;
    return m;
}

static hs_meaning named(parser *p, const char *name)
{
    static const char *const stresses[] = {"pxx", "pyy", "pzz", "pxy", "pxz", "pyz"};
    hs_meaning m = plain(HS_NO_BASE, 1);
    if (strncmp(name, "v_", 2) == 0)
        return variable(p, name + 2);
    if (strncmp(name, "c_", 2) == 0)
        return computed(p, name);
    if (strncmp(name, "f_", 2) == 0) {
        hs_word input;
        snprintf(input.text, HS_WORD_SIZE, "%s", name);
        const hs_cells *fix = step_behind(p->script, &input);
        if (!fix || p->depth == DEEPEST)
            return unknown;
        p->depth++;
        m = hs_meaning_averaged(named(p, input.text), fix);
        p->depth--;
        return m;
    }
    m.unsized =
        hs_words_match("vcm(* mass mass(* count(*", name) && strcmp(name, "count(all)") != 0;
    m.base = strncmp(name, "vcm(", 4) == 0 ? HS_VELOCITY_SUM : m.base;
    if (m.unsized)
        return m;
    if (strcmp(name, "temp") == 0 && p->script && p->script->forces.shells) {
        char compute[2 * HS_WORD_SIZE];
        snprintf(compute, sizeof compute, "c_%s", p->script->thermometer.text);
        return computed(p, compute);
    }
    if (p->per_atom && hs_words_have("vx vy vz", name))
        return plain(HS_VELOCITY_SUM, 1);
    for (size_t k = 0; k < HS_COUNT(stresses); k++)
        if (strcmp(name, stresses[k]) == 0) {
            char element[2 * HS_WORD_SIZE];
            bool chosen = p->script && *p->script->barometer.text;
            snprintf(element, sizeof element, "c_%s[%zu]",
                     chosen ? p->script->barometer.text : "thermo_press", k + 1);
            return computed(p, element);
        }
    m.length = strcmp(name, "vol") == 0 ? 3 : hs_words_have("lx ly lz", name);
    m.atoms = hs_words_have("atoms count(all)", name);
    m.charges = p->per_atom && strcmp(name, "q") == 0;
    return m.length || m.atoms || m.charges ? m
           : strcmp(name, "temp") == 0      ? plain(HS_TEMPERATURE_BASE, 1)
           : strcmp(name, "time") == 0      ? plain(HS_TIME_BASE, 1)
           : strcmp(name, "step") == 0      ? plain(HS_STEP_BASE, 1)
           : strcmp(name, "dt") == 0        ? plain(HS_TIMESTEP_BASE, 1)
                                            : unknown;
}

static hs_meaning parse_atom(parser *p)
{
    if (*p->at == '-') {
        p->at++;
        return ++p->steps < MOST_STEPS ? multiply(parse_atom(p), plain(HS_NO_BASE, -1), 1)
                                       : unknown;
    }
    if (*p->at == '(') {
        p->at++;
        hs_meaning inner = parse_sum(p);
        return *p->at == ')' ? (p->at++, inner) : unknown;
    }
    if (isdigit((unsigned char)*p->at) || *p->at == '.') {
        char *end;
        double number = strtod(p->at, &end);
        p->at = end;
        return plain(HS_NO_BASE, number);
    }
    size_t length = strcspn(p->at, "+-*/^()");
    if (p->at[length] == '(' && strchr(p->at, ')')) /* a function of a group */
        length = (size_t)(strchr(p->at, ')') + 1 - p->at);
    hs_word name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)length, p->at);
    p->at += length;
    return named(p, name.text);
}

static hs_meaning parse_power(parser *p)
{
    hs_meaning m = parse_atom(p);
    if (*p->at != '^')
        return m;
    p->at++;
    hs_meaning power = parse_atom(p);
    bool whole = power.base == HS_NO_BASE && !power.length && !power.atoms && !power.charges &&
                 !power.unsized && fabs(power.scale) < 100 && power.scale == rint(power.scale);
    return whole ? multiply(plain(HS_NO_BASE, 1), m, (int)power.scale) : unknown;
}

static hs_meaning parse_product(parser *p)
{
    hs_meaning m = parse_power(p);
    while (*p->at == '*' || *p->at == '/') {
        int power = *p->at++ == '*' ? 1 : -1;
        m = multiply(m, parse_power(p), power);
    }
    return m;
}

static hs_meaning parse_sum(parser *p)
{
    if (p->depth == DEEPEST || ++p->steps >= MOST_STEPS)
        return unknown;
    p->depth++;
    hs_meaning m = parse_product(p);
    while (*p->at == '+' || *p->at == '-') {
        double sign = *p->at++ == '+' ? 1 : -1;
        m = add(m, parse_product(p), sign);
    }
    p->depth--;
    return m;
}
/* NOLINTEND(misc-no-recursion) */

bool hs_meanings_agree(hs_meaning a, hs_meaning b)
{
    return a.base == b.base && a.scale == b.scale && a.length == b.length && a.atoms == b.atoms;
}

hs_meaning hs_meaning_of(const hs_script *script, const char *keyword)
{
    parser p = {.script = script && !script->silent ? script : NULL, .at = keyword};
    hs_meaning m = unknown;
    if (*keyword == '(')
        m = script ? parse_sum(&p) : unknown;
    else if (script || strncmp(keyword, "c_", 2) == 0)
        m = named(&p, keyword);
    return m.unsized && m.base != HS_VELOCITY_SUM ? unknown : m;
}
