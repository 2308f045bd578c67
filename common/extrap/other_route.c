#include "extrap/other_route.h"

#include "base/memory.h"
#include "stream/doubt.h"
#include "theory/eos.h"
#include "theory/hydro.h"

#include <math.h>
#include <string.h>

static const char *const names[HS_O_PROPERTIES] = {"c_s",  "c_p",   "gamma", "eta",
                                                   "zeta", "eta_l", "kappa"};

/* What a doubt must touch to reach each. */
static const char *const doubted[HS_O_PROPERTIES] = {"p",    "p",        "p",    "eta",
                                                     "zeta", "eta zeta", "kappa"};

typedef struct {
    hs_measure at[HS_O_PROPERTIES];
    const char *faults[HS_O_PROPERTIES], *doubts[HS_O_PROPERTIES];
} properties;

bool hs_other_tables_read(hs_result_list *tables, const char *path, const hs_header *overrides)
{
    HS_SCOPED(hs_header_free) hs_header accepted = {0};
    const char *words = overrides ? hs_header_get(overrides, HS_ACCEPTED) : NULL;
    if (words && !hs_header_set(&accepted, HS_ACCEPTED, words))
        return false;
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_open(&path, 1, &accepted);
    return reader && hs_result_list_read(tables, reader, "transport thermodynamics size-limits");
}

/* Whether both know this, and disagree. */
static bool differs(const hs_result *result, size_t row, const hs_header *header, const char *key,
                    double slack)
{
    return fabs(hs_result_number(result, key, row) / hs_header_number(header, key) - 1) > slack;
}

/* Of several boxes at the state, the largest is nearest to the limit. */
static bool find_row(const hs_result *result, const hs_header *header, size_t *found)
{
    const hs_table *table = &result->table;
    const hs_column *particles = hs_table_find(table, "particles"),
                    *density = hs_table_find(table, "density");
    const char *units = hs_header_get(&result->header, "units");
    if (units && hs_header_get(header, "units") && !hs_header_is(header, "units", units))
        return hs_fail("the table to compare is in %.20s units, and the input in %.20s", units,
                       hs_header_get(header, "units"));
    *found = table->rows;
    size_t rows = hs_table_find_words(table, "quantity") ? HS_MIN(table->rows, 1) : table->rows;
    for (size_t row = 0; row < rows; row++) {
        if ((density && table->rows > 1 && isnan(density->values[row])) ||
            differs(result, row, header, "density", HS_SAME_DENSITY) ||
            differs(result, row, header, "kT", HS_SAME_TEMPERATURE))
            continue;
        if (*found < table->rows && !hs_header_get(header, "density"))
            return hs_fail(
                "the table to compare has several rows; choose one with --set density=X");
        if (*found == table->rows ||
            (particles && particles->values[row] > particles->values[*found]))
            *found = row;
    }
    return true;
}

/* A table of limits has a row for each quantity, and the others a column. */
static hs_point find_cell(const hs_table *table, size_t row, const char *name)
{
    const hs_column *quantity = hs_table_find_words(table, "quantity");
    for (row = quantity ? 0 : row; quantity && row < table->rows; row++)
        if (strcmp(quantity->words[row].text, name) == 0)
            break;
    const hs_column *column = hs_table_find(table, quantity ? "value" : name);
    if (!column || row == table->rows)
        return (hs_point){.value = NAN};
    return (hs_point){.value = column->values[row],
                      .error = column->error ? column->error->values[row] : 0,
                      .table = table,
                      .column = column,
                      .row = row};
}

/* `said` is the last status that was noted. */
static hs_other_value take_cell(const hs_result *result, const hs_point *cell, const char *name,
                                const char *quantities, const char **said)
{
    const hs_header *header = &result->header;
    hs_other_value value = {{cell->value, cell->error},
                            .doubt = hs_doubt_status(header, quantities)};
    const char *status = hs_point_status(cell);
    if (strcmp(status, "ok") != 0 && !hs_doubt_is(header, status) &&
        !hs_doubt_accepted(header, status)) {
        if (strcmp(status, *said) != 0)
            hs_note("the table to compare has the status '%s', for %s", status, name);
        value.fault = *said = status;
    }
    return value;
}

static void take_row(const hs_result *result, size_t row, bool crystal, properties *found)
{
    const char *said = crystal ? "no-fluid" : "ok";
    for (int p = 0; p < HS_O_PROPERTIES; p++) {
        hs_point cell = find_cell(&result->table, row, names[p]);
        if (!isfinite(cell.value) || !isnan(found->at[p].value))
            continue;
        hs_other_value value = take_cell(result, &cell, names[p], doubted[p], &said);
        found->at[p] = (hs_measure){cell.value, p <= HS_O_GAMMA ? fmax(cell.error, 0) : cell.error};
        found->faults[p] = value.fault;
        found->doubts[p] = value.doubt;
    }
}

static bool take_tables(const hs_result_list *tables, hs_header *header, properties *found)
{
    bool any = false;
    for (size_t i = 0, row; i < tables->count; i++) {
        const hs_result *result = &tables->results[i];
        if (!find_row(result, header, &row))
            return false;
        if (row == result->table.rows)
            continue;
        take_row(result, row, hs_header_get(header, "lattice"), found);
        any = true;
        if (!hs_header_add_commands(header, &result->header) ||
            !hs_doubts_merge(header, &result->header))
            return false;
    }
    return any ||
           hs_fail(
               "the table to compare has no row at the state of the input, density %g and kT %g",
               hs_header_number(header, "density"), hs_header_number(header, "kT"));
}

static void take_hard_spheres(const hs_header *header, hs_measure *found)
{
    hs_thermodynamics t =
        hs_eos_thermodynamics(&(hs_eos){.model = HS_MKLM}, hs_header_number(header, "density"));
    const double theory[] = {[HS_O_C_S] = t.c_s, [HS_O_C_P] = t.c_p, [HS_O_GAMMA] = t.gamma};
    for (size_t p = 0; p < HS_COUNT(theory); p++)
        if (isnan(found[p].value))
            found[p] = (hs_measure){theory[p], 0};
}

static void combine(const hs_measure *found, int moved, double rho, double limits[HS_LIMITS])
{
    double v[HS_O_PROPERTIES];
    for (int p = 0; p < HS_O_PROPERTIES; p++)
        v[p] = found[p].value + (p == moved ? found[p].error : 0);
    double eta_l =
        isnan(found[HS_O_ETA_L].value) ? v[HS_O_ZETA] + 4 * v[HS_O_ETA] / 3 : v[HS_O_ETA_L];
    double zeta = isnan(found[HS_O_ZETA].value) ? eta_l - 4 * v[HS_O_ETA] / 3 : v[HS_O_ZETA];
    hs_hydro h = hs_hydro_coefficients(&(hs_fluid){rho, v[HS_O_C_S], v[HS_O_C_P], v[HS_O_GAMMA],
                                                   v[HS_O_ETA], eta_l, v[HS_O_KAPPA]});
    const double values[HS_LIMITS] = {h.c_s, h.Gamma, h.D_T, h.nu,         v[HS_O_ETA],
                                      NAN,   eta_l,   zeta,  v[HS_O_KAPPA]};
    memcpy(limits, values, sizeof values);
}

/* Stress and heat flux are uncorrelated by symmetry, so the errors add in squares. */
static void propagate(const hs_measure *found, double rho, hs_measure limits[HS_LIMITS])
{
    double values[HS_LIMITS], moved[HS_LIMITS];
    combine(found, -1, rho, values);
    for (int k = 0; k < HS_LIMITS; k++)
        limits[k] = (hs_measure){values[k], isnan(values[k]) ? NAN : 0};
    for (int p = 0; p < HS_O_PROPERTIES; p++) {
        combine(found, p, rho, moved);
        for (int k = 0; k < HS_LIMITS; k++)
            limits[k].error = hypot(limits[k].error, moved[k] - values[k]);
    }
}

/* A limit rests on the properties without which it would be NaN. */
static void pass_on_faults(const properties *found, double rho, hs_comparison *comparison)
{
    for (int p = 0; p < HS_O_PROPERTIES; p++) {
        properties spoilt = *found;
        double limits[HS_LIMITS];
        spoilt.at[p].error = NAN;
        combine(spoilt.at, p, rho, limits);
        for (int k = 0; k < HS_LIMITS; k++) {
            if (!isnan(limits[k]) || isnan(comparison->limits[k].value))
                continue;
            comparison->faults[k] = found->faults[p] ? found->faults[p] : comparison->faults[k];
            comparison->doubts[k] = found->doubts[p] ? found->doubts[p] : comparison->doubts[k];
        }
    }
}

bool hs_other_route(const hs_result_list *tables, const double given[3], bool poles,
                    hs_header *header, hs_comparison *comparison)
{
    properties found = {0};
    hs_measure *at = found.at;
    for (int p = 0; p < HS_O_PROPERTIES; p++)
        at[p] = (hs_measure){p <= HS_O_GAMMA ? given[p] : NAN, 0};
    if (!take_tables(tables, header, &found))
        return false;
    if (isnan(at[HS_O_ETA].value) && isnan(at[HS_O_ETA_L].value) && isnan(at[HS_O_KAPPA].value))
        hs_note("the table to compare has no value of eta, eta_l or kappa");
    if (hs_header_is_hard_spheres(header))
        take_hard_spheres(header, at);
    if (poles && isnan(at[HS_O_C_S].value + at[HS_O_C_P].value + at[HS_O_GAMMA].value))
        hs_note("comparing c_s, Gamma and D_T needs the fluid's thermodynamics; give --c-s, --c-p "
                "and --gamma, or a table of them with --thermo");
    *comparison = (hs_comparison){.tables = tables};
    propagate(at, hs_header_mass_density(header), comparison->limits);
    pass_on_faults(&found, hs_header_mass_density(header), comparison);
    return true;
}

void hs_comparison_apply(const hs_comparison *c, hs_quantity quantity, hs_limit_row *row)
{
    hs_other_value_apply(
        &(hs_other_value){c->limits[quantity], c->faults[quantity], c->doubts[quantity]}, row);
}

bool hs_other_look_up(const hs_comparison *comparison, const hs_header *header, const char *name,
                      const char *quantities, hs_other_value *value)
{
    const char *said = "ok";
    *value = (hs_other_value){.measure = {NAN, NAN}};
    for (size_t i = 0, row; i < comparison->tables->count && isnan(value->measure.value); i++) {
        const hs_result *result = &comparison->tables->results[i];
        if (!find_row(result, header, &row))
            return false;
        if (row == result->table.rows)
            continue;
        hs_point cell = find_cell(&result->table, row, name);
        if (isfinite(cell.value))
            *value = take_cell(result, &cell, name, quantities, &said);
    }
    return true;
}

void hs_other_value_apply(const hs_other_value *value, hs_limit_row *row)
{
    if (value->doubt && hs_limit_is_ok(row))
        row->status = value->doubt;
    const char *status = row->status;
    if (value->fault)
        row->status = value->fault;
    hs_limit_compare(row, value->measure);
    if (value->fault)
        row->status = status;
}
