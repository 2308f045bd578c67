#include "poles/mixture.h"

#include "base/memory.h"
#include "poles/peak.h"
#include "poles/solver.h"
#include "structure/partials.h"

#include <math.h>

enum { MOST = HS_MOST_PARTIAL_SPECIES };

typedef struct {
    size_t species, pairs;
    hs_line of[HS_MOST_PAIRS];
} partial_lines;

static void lines_free(partial_lines *p)
{
    for (size_t pair = 0; pair < p->pairs; pair++)
        hs_line_free(&p->of[pair]);
}

bool hs_has_partials(const hs_result *spectrum, hs_composition *composition)
{
    return hs_concentration_is_free(&spectrum->header) &&
           hs_table_has_partials(&spectrum->table, &spectrum->header, 'S', composition);
}

/* The line of the sum of each species' density times its amount. */
static bool combine(const partial_lines *p, const double *amounts, hs_line *line)
{
    double weights[HS_MOST_PAIRS];
    for (size_t pair = 0, a, b; pair < p->pairs; pair++) {
        hs_pair_species(p->species, pair, &a, &b);
        weights[pair] = (a == b ? 1 : 2) * amounts[a] * amounts[b];
    }
    hs_line_free(line);
    return hs_line_sum(line, p->of, weights, p->pairs);
}

bool hs_mixture_lines(const hs_result *spectrum, const hs_composition *composition,
                      const size_t *rows, size_t count, hs_line lines[HS_LINES], double *factor)
{
    size_t n = composition->count;
    HS_SCOPED(lines_free) partial_lines p = {n, .pairs = n * (n + 1) / 2};
    double q = hs_table_find(&spectrum->table, "q")->values[rows[0]], x[MOST], amounts[MOST],
           S[HS_MOST_PAIRS] = {0};
    for (size_t pair = 0; pair < p.pairs; pair++) {
        hs_word name;
        if (!hs_pair_name(&name, 'S', composition, pair) ||
            !hs_line_init(&p.of[pair], spectrum, name.text, rows, count))
            return false;
        if (p.of[pair].count == 0)
            return hs_fail("%s is nan at q = %g; drop that q", name.text, q);
        S[pair] = hs_line_area(&p.of[pair], p.of[pair].blocks);
    }
    hs_mole_fractions(composition, x);
    if (!(hs_density_at_fixed_concentration(n, S, x, amounts) > 0))
        return hs_fail("at q = %g the partial spectra are not those of independent species; run "
                       "longer, or give hs-import --molecules",
                       q);
    *factor = n == 2 ? hs_concentration_factor(S, x) : NAN;
    return combine(&p, amounts, &lines[HS_DENSITY]) &&
           (n != 2 || combine(&p, (double[]){x[1], -x[0]}, &lines[HS_CONCENTRATION]));
}

static double rate_of(const hs_model *model)
{
    return model->rates[0];
}

bool hs_fit_concentration(const hs_line *line, bool bound, hs_poles *poles)
{
    hs_estimate *rate = &poles->parts[HS_CONCENTRATION_IM], *area = &poles->parts[HS_S_CC];
    if (hs_line_is_whole(line)) {
        for (size_t s = 0; s <= line->blocks; s++)
            *(s < line->blocks ? &area->replicates[s] : &area->value) = hs_line_area(line, s);
        hs_estimate_set_error(area, line);
    }
    HS_SCOPED(hs_peak_free) hs_peak peak = {0};
    if (bound)
        return true;
    if (!hs_fit_peak(line, (hs_model){.decays = 1}, &peak))
        return false;
    poles->concentration = peak.fitted;
    hs_peak_estimate(&peak, line, rate_of, rate);
    hs_pole_status status = hs_peak_status(&peak, line);
    if (status != HS_POLE_OK) {
        hs_estimate_forget(rate);
        hs_poles_flag(poles, status);
    }
    return true;
}
