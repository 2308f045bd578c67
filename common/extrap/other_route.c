#include "extrap/other_route.h"

#include "base/memory.h"
#include "theory/eos.h"
#include "theory/hydro.h"

#include <math.h>
#include <string.h>

static const char *const names[HS_O_PROPERTIES] = {"c_s",  "c_p",   "gamma", "eta",
                                                   "zeta", "eta_l", "kappa"};

bool hs_other_tables_read(hs_result_list *tables, const char *path)
{
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_open(&path, 1, NULL);
    return reader && hs_result_list_read(tables, reader, "transport thermodynamics");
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
        return hs_fail("the table to compare is in %.20s units, and the poles in %.20s", units,
                       hs_header_get(header, "units"));
    *found = table->rows;
    for (size_t row = 0; row < table->rows; row++) {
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

static void take_row(const hs_table *table, size_t row, hs_measure *found)
{
    bool any = false;
    for (int p = 0; p < HS_O_PROPERTIES; p++) {
        const hs_column *column = hs_table_find(table, names[p]);
        if (!column || !isfinite(column->values[row]) || !isnan(found[p].value))
            continue;
        found[p] =
            (hs_measure){column->values[row], column->error ? column->error->values[row] : 0};
        if (p <= HS_O_GAMMA)
            found[p].error = fmax(found[p].error, 0);
        any = true;
    }
    const hs_column *status = hs_table_find_words(table, "status");
    if (any && status && strcmp(status->words[row].text, "ok") != 0)
        hs_note("the table to compare has the status '%s'", status->words[row].text);
}

static bool take_tables(const hs_result_list *tables, const hs_header *header, hs_measure *found)
{
    bool any = false;
    for (size_t i = 0, row; i < tables->count; i++) {
        if (!find_row(&tables->results[i], header, &row))
            return false;
        if (row < tables->results[i].table.rows) {
            take_row(&tables->results[i].table, row, found);
            any = true;
        }
    }
    return any ||
           hs_fail("the table to compare has no row at the poles' state, density %g and kT %g",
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
    hs_hydro h = hs_hydro_coefficients(&(hs_fluid){rho, v[HS_O_C_S], v[HS_O_C_P], v[HS_O_GAMMA],
                                                   v[HS_O_ETA], eta_l, v[HS_O_KAPPA]});
    const double values[HS_LIMITS] = {h.c_s, h.Gamma, h.D_T, h.nu, v[HS_O_ETA], NAN};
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

bool hs_other_route(const hs_result_list *tables, const double given[3], const hs_header *header,
                    hs_measure limits[HS_LIMITS])
{
    hs_measure found[HS_O_PROPERTIES];
    for (int p = 0; p < HS_O_PROPERTIES; p++)
        found[p] = (hs_measure){p <= HS_O_GAMMA ? given[p] : NAN, 0};
    if (!take_tables(tables, header, found))
        return false;
    if (isnan(found[HS_O_ETA].value) && isnan(found[HS_O_ETA_L].value) &&
        isnan(found[HS_O_KAPPA].value))
        hs_note("the table to compare has no value of eta, eta_l or kappa");
    if (hs_header_is(header, "model", "hard-spheres") || hs_header_is(header, "units", "hs"))
        take_hard_spheres(header, found);
    if (isnan(found[HS_O_C_S].value + found[HS_O_C_P].value + found[HS_O_GAMMA].value))
        hs_note("comparing c_s, Gamma and D_T needs the fluid's thermodynamics; give --c-s, --c-p "
                "and --gamma, or a table of them with --thermo");
    propagate(found, hs_header_mass_density(header), limits);
    return true;
}
