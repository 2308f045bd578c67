#include "helfand/analysis.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void join_blocks(hs_analysis *a)
{
    for (const hs_sampling *s = a->samplings; s < a->samplings + a->intervals; s++) {
        double mean = a->intervals > 1 ? s->total_weight / (double)s->moments->blocks : 1;
        for (size_t block = 0; block < s->moments->blocks; block++)
            a->weights[a->blocks++] = s->moments->weights[block] / mean;
    }
}

static bool start(hs_analysis *a, const hs_result *result)
{
    static const char *const fixed[HS_FIXED_COEFFICIENTS][2] = {
        {"p", "p"},         {"eta", "eta"}, {"zeta", "zeta"},       {"eta_l", "eta zeta"},
        {"kappa", "kappa"}, {"D", "D"},     {"D_infinite", "D eta"}};
    a->intervals = hs_header_get(a->header, hs_interval_name(1, "moments").text) ? 2 : 1;
    for (size_t i = 0; i < a->intervals; i++)
        if (!hs_sampling_read(&a->samplings[i], i, result))
            return false;
    join_blocks(a);
    for (size_t i = 0; i < HS_FIXED_COEFFICIENTS; i++)
        if (!hs_analysis_add(a, hs_value_of(a, NULL), fixed[i][1], "%s", fixed[i][0]))
            return false;
    return true;
}

hs_analysis *hs_analysis_new(const hs_result *result, const hs_helfand_choices *choices)
{
    hs_analysis *a = hs_alloc(1, sizeof *a);
    if (!a)
        return NULL;
    a->header = &result->header;
    a->choices = choices ? *choices : (hs_helfand_choices){0};
    a->si = hs_header_is(a->header, "units", "si");
    if (!start(a, result))
        hs_analysis_free(&a);
    return a;
}

void hs_analysis_free(hs_analysis **analysis)
{
    if (!*analysis)
        return;
    for (size_t i = 0; i < (*analysis)->slope_count; i++)
        hs_slope_free(&(*analysis)->slopes[i]);
    free((*analysis)->slopes);
    free((*analysis)->coefficients);
    hs_release(analysis);
}

bool hs_analysis_walks(const hs_analysis *a, const char *group, hs_walks *walks)
{
    bool found = false;
    hs_walks next;
    for (size_t i = 0; i < a->intervals; i++)
        if (hs_walks_find(&next, &a->samplings[i], group) &&
            (!found || next.group->members >= walks->group->members)) {
            *walks = next;
            found = true;
        }
    return found;
}

hs_slope *hs_analysis_measure(hs_analysis *a, const char *name, const hs_flux *flux)
{
    if (!hs_reserve(&a->slopes, &a->slope_capacity, a->slope_count + 1, sizeof(hs_slope *)))
        return NULL;
    hs_slope *slope = hs_alloc(1, sizeof *slope);
    if (!slope)
        return NULL;
    a->slopes[a->slope_count++] = slope;
    return hs_word_set(&slope->name, name) && hs_slope_find(slope, flux, &a->choices) ? slope
                                                                                      : NULL;
}

const hs_slope *hs_analysis_slope(const hs_analysis *a, const char *name)
{
    for (size_t i = 0; i < a->slope_count; i++)
        if (strcmp(a->slopes[i]->name.text, name) == 0)
            return a->slopes[i];
    return NULL;
}

hs_value hs_value_constant(double number, hs_status status)
{
    hs_value value = {.status = status};
    for (size_t sample = 0; sample < HS_COUNT(value.samples); sample++)
        value.samples[sample] = number;
    return value;
}

/* Among more blocks, each replicate moves so far that the jackknife still gives the same error. */
hs_value hs_value_from(const hs_analysis *a, const hs_sampling *sampling, const double *samples,
                       hs_status status)
{
    size_t own = sampling->moments->blocks;
    size_t first = sampling == a->samplings ? 0 : a->blocks - own;
    double whole = samples[own], all = (double)a->blocks;
    hs_value value = hs_value_constant(whole, status);
    for (size_t block = 0; block < own; block++) {
        double weight = a->weights[first + block];
        double stretch = sqrt((1 / weight - 1 / (double)own) / (1 / weight - 1 / all));
        value.samples[first + block] =
            a->intervals == 1 ? samples[block] : whole + stretch * (samples[block] - whole);
    }
    return value;
}

hs_value hs_value_of(const hs_analysis *a, const hs_slope *slope)
{
    return slope ? hs_value_from(a, slope->curve.sampling, slope->samples, slope->status)
                 : hs_value_constant(NAN, HS_NO_DATA);
}

hs_value hs_value_sum(double x, hs_value u, double y, hs_value v)
{
    for (size_t sample = 0; sample < HS_COUNT(u.samples); sample++)
        u.samples[sample] = x * u.samples[sample] + y * v.samples[sample];
    u.status = HS_MAX(u.status, v.status);
    return u;
}

double hs_value_error(const hs_analysis *a, const hs_value *value)
{
    return hs_jackknife_error(value->samples, a->weights, a->blocks);
}

hs_coefficient *hs_analysis_find(const hs_analysis *a, const char *name)
{
    for (size_t i = 0; i < a->count; i++)
        if (strcmp(a->coefficients[i].name.text, name) == 0)
            return &a->coefficients[i];
    return NULL;
}

void hs_analysis_set(hs_analysis *a, const char *name, hs_value value)
{
    hs_analysis_find(a, name)->value = value;
}

static bool is_taken(const hs_analysis *a, const char *name)
{
    const char *last = strrchr(name, '_');
    return hs_analysis_find(a, name) ||
           (last && (strcmp(last, "_err") == 0 || strcmp(last, "_status") == 0));
}

bool hs_analysis_add(hs_analysis *a, hs_value value, const char *rests_on, const char *name, ...)
{
    enum { LONGEST = HS_WORD_SIZE - sizeof "_status" };
    char text[2 * HS_WORD_SIZE] = "";
    va_list args;
    va_start(args, name);
    vsnprintf(text, sizeof text, name, args);
    va_end(args);
    for (size_t length = strlen(text); length <= LONGEST && is_taken(a, text); length++)
        text[length] = '_';
    if (strlen(text) > LONGEST)
        return hs_fail("%s is too long for the name of a column; give the species shorter names",
                       text);
    if (!hs_reserve(&a->coefficients, &a->capacity, a->count + 1, sizeof *a->coefficients))
        return false;
    hs_coefficient *added = &a->coefficients[a->count++];
    *added = (hs_coefficient){.rests_on = rests_on, .value = value, .error = NAN};
    return hs_word_set(&added->name, text);
}
