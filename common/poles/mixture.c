#include "poles/mixture.h"

#include "base/memory.h"
#include "poles/peak.h"
#include "poles/solver.h"
#include "structure/partials.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { MOST = HS_MOST_PARTIAL_SPECIES, MOST_PAIRS = MOST * (MOST + 1) / 2 };

typedef struct {
    size_t species, pairs;
    hs_line of[MOST_PAIRS];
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
    double weights[MOST_PAIRS];
    for (size_t pair = 0, a, b; pair < p->pairs; pair++) {
        hs_pair_species(p->species, pair, &a, &b);
        weights[pair] = (a == b ? 1 : 2) * amounts[a] * amounts[b];
    }
    hs_line_free(line);
    return hs_line_sum(line, p->of, weights, p->pairs);
}

/* The mode that is uncorrelated with every concentration has the amounts S^-1 x, here scaled so
 * that it is 1 for each particle that is added at the mean composition. */
static bool amounts_at_fixed_concentration(const partial_lines *p, const double *x, double *amounts)
{
    double cells[MOST * MOST], sum = 0;
    size_t n = p->species;
    for (size_t a = 0; a < n; a++)
        for (size_t b = 0; b < n; b++) {
            const hs_line *line = &p->of[hs_pair_index(n, a, b)];
            cells[a * n + b] = hs_line_area(line, line->blocks);
        }
    gsl_matrix_view S = gsl_matrix_view_array(cells, n, n);
    gsl_vector_const_view fractions = gsl_vector_const_view_array(x, n);
    gsl_vector_view solution = gsl_vector_view_array(amounts, n);
    if (gsl_linalg_cholesky_decomp1(&S.matrix) ||
        gsl_linalg_cholesky_solve(&S.matrix, &fractions.vector, &solution.vector))
        return false;
    for (size_t a = 0; a < n; a++)
        sum += amounts[a] * x[a];
    gsl_vector_scale(&solution.vector, 1 / sum);
    return isfinite(1 / sum);
}

bool hs_mixture_lines(const hs_result *spectrum, const hs_composition *composition,
                      const size_t *rows, size_t count, hs_line *density, hs_line *concentration)
{
    size_t n = composition->count;
    HS_SCOPED(lines_free) partial_lines p = {n, .pairs = n * (n + 1) / 2};
    double q = hs_table_find(&spectrum->table, "q")->values[rows[0]], x[MOST], amounts[MOST];
    for (size_t pair = 0; pair < p.pairs; pair++) {
        hs_word name;
        if (!hs_pair_name(&name, 'S', composition, pair) ||
            !hs_line_init(&p.of[pair], spectrum, name.text, rows, count))
            return false;
        if (p.of[pair].count == 0)
            return hs_fail("%s is nan at q = %g; drop that q", name.text, q);
    }
    hs_mole_fractions(composition, x);
    if (!amounts_at_fixed_concentration(&p, x, amounts))
        return hs_fail("at q = %g the partial spectra are not those of independent species; run "
                       "longer, or give hs-import --molecules",
                       q);
    return combine(&p, amounts, density) &&
           (n != 2 || combine(&p, (double[]){x[1], -x[0]}, concentration));
}

static double rate_of(const hs_model *model)
{
    return model->rates[0];
}

bool hs_fit_concentration(const hs_line *line, hs_poles *poles)
{
    HS_SCOPED(hs_peak_free) hs_peak peak = {0};
    if (!hs_fit_peak(line, (hs_model){.decays = 1}, &peak))
        return false;
    poles->concentration = peak.fitted;
    hs_estimate *rate = &poles->parts[HS_CONCENTRATION_IM], *area = &poles->parts[HS_S_CC];
    hs_peak_estimate(&peak, line, rate_of, rate);
    if (hs_line_is_whole(line)) {
        for (size_t s = 0; s <= line->blocks; s++)
            *(s < line->blocks ? &area->replicates[s] : &area->value) = hs_line_area(line, s);
        hs_estimate_set_error(area, line);
    }
    hs_pole_status status = hs_peak_status(&peak, line);
    if (status != HS_POLE_OK) {
        hs_estimate_forget(rate);
        hs_poles_flag(poles, status);
    }
    return true;
}
