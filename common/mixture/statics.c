#include "mixture/statics.h"

#include "base/memory.h"
#include "structure/partials.h"

#include <math.h>

enum { MOST = HS_MOST_PARTIAL_SPECIES };

typedef struct {
    size_t species, pairs;
    double x[MOST], density, kT;
    const hs_column *partials[HS_MOST_PAIRS];
    hs_column *integrals[HS_MOST_PAIRS], *compressibility, *factor;
} statics;

static void derive(const statics *s, const hs_table *table, size_t row, size_t sample)
{
    double S[HS_MOST_PAIRS] = {0}, amounts[MOST];
    const double *x = s->x;
    for (size_t pair = 0, a, b; pair < s->pairs; pair++) {
        hs_pair_species(s->species, pair, &a, &b);
        S[pair] = hs_table_get(table, s->partials[pair], row, sample);
        hs_table_put(table, s->integrals[pair], row, sample,
                     (S[pair] / (x[a] * x[b]) - (a == b) / x[a]) / s->density);
    }
    hs_table_put(table, s->compressibility, row, sample,
                 hs_density_at_fixed_concentration(s->species, S, x, amounts) /
                     (s->density * s->kT));
    if (s->factor)
        hs_table_put(table, s->factor, row, sample, hs_concentration_factor(S, x));
}

bool hs_add_statics(hs_result *structure, const hs_composition *c)
{
    hs_table *table = &structure->table;
    statics s = {c->count, c->count * (c->count + 1) / 2,
                 .density = hs_header_number(&structure->header, "density"),
                 .kT = hs_header_number(&structure->header, "kT")};
    hs_mole_fractions(c, s.x);
    for (size_t pair = 0; pair < s.pairs; pair++) {
        hs_word partial, integral;
        if (!hs_pair_name(&partial, 'S', c, pair) || !hs_pair_name(&integral, 'G', c, pair) ||
            !(s.partials[pair] = hs_table_need(table, partial.text)) ||
            !(s.integrals[pair] = hs_table_add_measured(table, integral.text)))
            return false;
    }
    if (!(s.compressibility = hs_table_add_measured(table, "chi_T")) ||
        (c->count == 2 && !(s.factor = hs_table_add_measured(table, "thermodynamic_factor"))))
        return false;
    for (size_t row = 0; row < table->rows; row++)
        for (size_t sample = 0; sample <= table->blocks; sample++)
            derive(&s, table, row, sample);
    hs_table_set_errors(table);
    return true;
}

bool hs_add_factor(hs_result *poles, const hs_composition *c)
{
    hs_table *table = &poles->table;
    const hs_column *S_cc = hs_table_need(table, "S_cc");
    hs_column *factor = S_cc ? hs_table_add_measured(table, "thermodynamic_factor") : NULL;
    double x[HS_MAX_SPECIES];
    hs_mole_fractions(c, x);
    for (size_t row = 0; factor && row < table->rows; row++) {
        for (size_t sample = 0; sample <= table->blocks; sample++)
            hs_table_put(table, factor, row, sample,
                         x[0] * x[1] / hs_table_get(table, S_cc, row, sample));
        if (S_cc->error)
            factor->error->values[row] =
                factor->values[row] * S_cc->error->values[row] / S_cc->values[row];
    }
    return factor;
}
