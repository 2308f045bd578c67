#include "helfand/row.h"

#include "base/memory.h"

#include <math.h>

hs_column *hs_table_add_constant(hs_table *table, const char *name, double value)
{
    hs_column *column = hs_table_add_number(table, name);
    for (size_t row = 0; column && row < table->rows; row++)
        column->values[row] = value;
    return column;
}

bool hs_transport_row(hs_result *result, size_t blocks, const double *weights, const char *status,
                      hs_column *columns[HS_COEFFICIENTS])
{
    static const char *const state[] = {"density", "particles", "kT"};
    static const char *const names[] = {"p", "eta", "zeta", "eta_l", "kappa", "D", "D_infinite"};
    hs_table *table = &result->table;
    if (!hs_table_init(table, 1, blocks, weights))
        return false;
    for (size_t i = 0; i < HS_COUNT(state); i++) {
        double value = hs_header_number(&result->header, state[i]);
        hs_column *column = hs_table_add_constant(table, state[i], value);
        if (!column)
            return false;
        column->key = isfinite(value);
    }
    for (size_t i = 0; i < HS_COEFFICIENTS; i++)
        if (!(columns[i] = hs_table_add_measured(table, names[i])))
            return false;
    hs_column *words = hs_table_add_words(table, "status");
    return words && hs_word_set(words->words, status) &&
           hs_header_set(&result->header, "kind", "transport");
}
