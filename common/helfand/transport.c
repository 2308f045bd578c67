#include "helfand/transport.h"

#include "base/memory.h"
#include "base/words.h"
#include "helfand/advice.h"
#include "helfand/guards.h"
#include "helfand/paper.h"
#include "helfand/physics.h"
#include "helfand/report.h"
#include "units/units.h"

#include <math.h>

const char *const hs_method_names[] = {"auto", "spectrum", "plateau", "paper", NULL};

bool hs_helfand_is_data(const char *annex)
{
    return hs_words_have("moments bands ensemble flux_moments flux_bands flux_ensemble", annex);
}

hs_helfand_choices hs_helfand_recorded(const hs_header *header)
{
    hs_helfand_choices choices = {.curve = hs_header_is(header, "kind", "helfand-curve"),
                                  .onsager = hs_header_is(header, "onsager", "yes")};
    for (hs_method method = 0; method < HS_METHODS; method++)
        if (hs_header_is(header, "method", hs_method_names[method]))
            choices.method = method;
    return choices;
}

static bool record(const hs_helfand_choices *choices, hs_header *header)
{
    hs_header_remove(header, "method");
    hs_header_remove(header, "onsager");
    return (choices->method == HS_METHOD_AUTO ||
            hs_header_set(header, "method", hs_method_names[choices->method])) &&
           (!choices->onsager || hs_header_set(header, "onsager", "yes"));
}

double hs_helfand_last_lag(const hs_helfand_choices *choices)
{
    return choices->last_lag > 0 ? choices->last_lag : 2 * choices->first_lag;
}

/* The first lag that the tally lacks is longer than every run. */
static bool check_lags(const hs_analysis *a)
{
    double beyond = 0, longest = 0, lag = fmax(a->choices.first_lag, a->choices.last_lag);
    for (const hs_sampling *s = a->samplings; s < a->samplings + a->intervals; s++) {
        beyond = fmax(beyond, hs_sampling_lag(s, s->moments->rows));
        longest = fmax(longest, hs_sampling_lag(s, s->moments->rows - 1));
    }
    return lag < beyond ||
           hs_fail("--%s-lag %s is longer than the run, whose longest lag is %s%s",
                   a->choices.first_lag < beyond ? "last" : "first", hs_show_time(lag, a->si).text,
                   hs_show_time(longest, a->si).text,
                   a->si ? "; a bare number is in seconds, so add its unit, as in 2ps" : "");
}

static bool measure(hs_analysis *a)
{
    return a && check_lags(a) && hs_measure_stress(a) && hs_measure_heat(a) &&
           hs_measure_self_diffusion(a) && hs_measure_currents(a) &&
           (!a->choices.onsager || hs_measure_onsager(a));
}

/* Most digits of a heat moment may cancel against the currents. */
static void keep_digits(const hs_analysis *a, hs_result *result)
{
    for (const hs_sampling *s = a->samplings; s < a->samplings + a->intervals; s++)
        for (size_t i = 0; s->channels.current_count > 0 && i < result->annex_count; i++)
            result->annexes[i]->precise |=
                result->annexes[i] == s->moments || result->annexes[i] == s->bands;
}

bool hs_helfand_analyse(hs_result *result, const hs_helfand_choices *choices)
{
    HS_SCOPED(hs_analysis_free) hs_analysis *a = hs_analysis_new(result, choices);
    if (!measure(a) || !record(&a->choices, &result->header))
        return false;
    keep_digits(a, result);
    if (a->choices.method == HS_METHOD_PAPER)
        return hs_ensemble_fit(a, result) && hs_analysis_guard(a, &result->header) &&
               hs_report_row(a, result);
    hs_analysis_advise(a);
    return hs_analysis_guard(a, &result->header) && hs_report_curves(a, a->choices.curve, result) &&
           (a->choices.curve || hs_report_row(a, result));
}

bool hs_helfand_longest_lags(const hs_result *result, const hs_helfand_choices *choices,
                             double lags[HS_INTERVALS])
{
    /* The same for every method, so that a saved result serves them all. */
    hs_helfand_choices plain = {HS_METHOD_PLATEAU, .first_lag = choices->first_lag,
                                .last_lag = choices->last_lag};
    HS_SCOPED(hs_analysis_free) hs_analysis *a = hs_analysis_new(result, &plain);
    if (!measure(a))
        return false;
    for (size_t i = 0; i < HS_INTERVALS; i++)
        lags[i] = 0;
    for (size_t i = 0; i < a->slope_count; i++) {
        const hs_slope *slope = a->slopes[i];
        double *lag = &lags[slope->curve.sampling - a->samplings];
        *lag = fmax(*lag, hs_curve_time(&slope->curve, slope->window.last));
    }
    return true;
}
