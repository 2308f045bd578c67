#include "plot/inputs.h"

#include "base/memory.h"
#include "plot/stated.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A plain table is of the first kind whose keys it has, with one of the values. */
static const struct {
    const char *kind, *keys[2], *values[5];
} signatures[] = {
    {"correlation", {"q", "t"}, {"F", "Cl", "Ct", "Fs"}},
    {"pole-fit", {"q", "omega"}, {"S_fit", "Jt_fit"}},
    {"spectrum", {"q", "omega"}, {"S", "Jl", "Jt"}},
    {"poles", {"q"}, {"c_s", "Gamma", "D_T", "nu", "eta"}},
    {"structure", {"q"}, {"S"}},
    {"rdf", {"r"}, {"g"}},
    {"self-correlation", {"t"}, {"vacf", "msd"}},
    {"helfand-curve", {"density", "t"}, {"eta", "zeta", "kappa", "D"}},
    {"transport", {"density"}, {"eta", "zeta", "eta_l", "kappa", "D"}},
    {"thermodynamics", {"density"}, {"p", "c_s", "c_p", "gamma", "S0"}},
};

static const char *guess_kind(const hs_table *table)
{
    for (size_t k = 0; k < HS_COUNT(signatures); k++) {
        bool keys = true, value = false;
        for (size_t i = 0; i < 2 && signatures[k].keys[i]; i++)
            keys = keys && hs_table_find(table, signatures[k].keys[i]);
        for (size_t i = 0; i < 5 && signatures[k].values[i]; i++)
            value = value || hs_table_find(table, signatures[k].values[i]);
        if (keys && value)
            return signatures[k].kind;
    }
    return hs_table_find_words(table, "quantity") && hs_table_find(table, "value") ? "limits" : "";
}

bool hs_same_value(double a, double b)
{
    return (isnan(a) && isnan(b)) || fabs(a - b) <= 1e-6 * fabs(a);
}

/* The value that all rows share, else NaN. `seen` is one of any input; `differ` is set if there is
 * a second. */
static double shared_value(const hs_result *result, const char *name, double *seen, bool *differ)
{
    const hs_column *column = hs_table_find(&result->table, name);
    double only = hs_header_number(&result->header, name);
    const double *values = column ? column->values : &only;
    bool shared = true;
    for (size_t row = 0; row < (column ? result->table.rows : 1); row++) {
        shared = shared && hs_same_value(values[row], values[0]);
        if (isnan(*seen))
            *seen = values[row];
        *differ = *differ || (!isnan(values[row]) && !hs_same_value(*seen, values[row]));
    }
    return shared ? values[0] : NAN;
}

static const char *theory_name(const hs_input *input)
{
    static const char *const names[][2] = {
        {"py", "Percus-Yevick"}, {"cs", "Carnahan-Starling"}, {"pade", "Padé"}, {"mklm", "mKLM"}};
    const hs_header *header = &input->result.header;
    const char *model = hs_header_get(header, "eos");
    for (size_t k = 0; model && k < HS_COUNT(names); k++)
        if (strcmp(model, names[k][0]) == 0)
            return names[k][1];
    return model                                     ? model
           : hs_header_is(header, "form", "small-q") ? "hydrodynamics, small q"
           : hs_header_get(header, "form")           ? "hydrodynamics"
                                                     : "theory";
}

static const char *usual_name(const hs_input *input)
{
    return input->theory                                            ? theory_name(input)
           : hs_header_is(&input->result.header, "method", "paper") ? "paper's method"
           : hs_header_is(&input->result.header, "route", "memory") ||
                   strcmp(input->kind, "memory") == 0
               ? "zero frequency"
               : "";
}

/* Whether a legend that gave only their states and usual names would confuse the two. */
static bool look_alike(const hs_input *a, const hs_input *b)
{
    return strcmp(a->kind, b->kind) == 0 && strcmp(usual_name(a), usual_name(b)) == 0 &&
           hs_same_value(a->density, b->density) && hs_same_value(a->particles, b->particles);
}

static void name_input(hs_inputs *inputs, size_t index)
{
    hs_input *input = inputs->items[index];
    bool by_file = input->plain && inputs->count > 1, by_number = false;
    for (size_t i = 0; i < inputs->count; i++) {
        bool alike = i != index && look_alike(input, inputs->items[i]);
        by_file = by_file || alike;
        by_number = by_number || (alike && strcmp(input->file, inputs->items[i]->file) == 0);
    }
    char number[32];
    snprintf(number, sizeof number, "input %zu", index + 1);
    hs_label_append(input->source, by_number ? number : by_file ? input->file : usual_name(input));
}

/* The end of a long path says the most. */
static void keep_file_name(hs_input *input, const char *path)
{
    enum { LONGEST = 48 };
    size_t length = strlen(path);
    const char *end = path + (length > LONGEST ? length - LONGEST : 0);
    snprintf(input->file, sizeof input->file, "%s%s", end == path ? "" : "...", end);
}

static bool describe(hs_inputs *inputs, hs_input *input, const hs_reader *reader)
{
    const hs_header *header = &input->result.header;
    const char *kind = hs_header_get(header, "kind"), *units = hs_header_get(header, "units");
    input->kind = kind ? kind : guess_kind(&input->result.table);
    input->plain = hs_reader_plain(reader);
    input->theory = hs_header_is(header, "source", "theory");
    keep_file_name(input, hs_reader_name(reader));
    if (units && *inputs->units && strcmp(units, inputs->units) != 0)
        return hs_fail("%s is in units '%.20s', and an earlier input in '%.20s'; draw them apart, "
                       "or if they are the same, say so with --set units=NAME",
                       hs_reader_name(reader), units, inputs->units);
    if (units)
        inputs->units = units;
    return true;
}

/* 1, 0 at the end, or -1. */
static int read_one(hs_reader *reader, hs_inputs *inputs)
{
    hs_input *input = hs_alloc(1, sizeof *input);
    if (!input)
        return -1;
    int got = hs_result_read(reader, NULL, &input->result);
    if (got > 0 && inputs->count == HS_MAX_INPUTS) {
        hs_set_error("a figure takes at most %d results; pool them with hs-merge", HS_MAX_INPUTS);
        got = -1;
    }
    if (got <= 0) {
        hs_result_free(&input->result);
        free(input);
        return got;
    }
    inputs->items[inputs->count++] = input;
    return describe(inputs, input, reader) ? 1 : -1;
}

bool hs_inputs_read(hs_reader *reader, hs_inputs *inputs)
{
    int got;
    inputs->units = "";
    while ((got = read_one(reader, inputs)) > 0)
        continue;
    if (got < 0 || !hs_inputs_convert(inputs))
        return false;
    double density = NAN, particles = NAN;
    for (size_t i = 0; i < inputs->count; i++) {
        hs_input *input = inputs->items[i];
        input->density =
            shared_value(&input->result, "density", &density, &inputs->densities_differ);
        input->particles =
            shared_value(&input->result, "particles", &particles, &inputs->sizes_differ);
    }
    for (size_t i = 0; i < inputs->count; i++)
        name_input(inputs, i);
    return inputs->count > 0 || hs_fail("the input holds no result");
}

void hs_inputs_free(hs_inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        hs_result_free(&inputs->items[i]->result);
        free(inputs->items[i]);
    }
    hs_header_free(&inputs->stated);
    *inputs = (hs_inputs){0};
}

size_t hs_inputs_count(const hs_inputs *inputs, const char *kind)
{
    size_t count = 0;
    for (size_t i = 0; i < inputs->count; i++)
        count += strcmp(inputs->items[i]->kind, kind) == 0;
    return count;
}
