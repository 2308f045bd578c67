#include "poles/phonons.h"

#include "base/memory.h"
#include "poles/branch.h"
#include "poles/report.h"
#include "result/groups.h"
#include "stream/doubt.h"

#include <math.h>

static const char *const labels[] = {"h", "k", "l"};
static const char *const drawn[] = {"S", "Jl", "Jt1", "Jt2", NULL};

static const struct {
    const char *name;
    hs_polarization polarization;
    hs_branch_part part;
} columns[] = {{"omega_L", HS_L, HS_FREQUENCY},     {"omega_T1", HS_T1, HS_FREQUENCY},
               {"omega_T2", HS_T2, HS_FREQUENCY},   {"lifetime_L", HS_L, HS_LIFETIME},
               {"lifetime_T1", HS_T1, HS_LIFETIME}, {"lifetime_T2", HS_T2, HS_LIFETIME},
               {"width_L", HS_L, HS_WIDTH},         {"width_T1", HS_T1, HS_WIDTH},
               {"width_T2", HS_T2, HS_WIDTH},       {"M_L", HS_L, HS_MODULUS},
               {"M_T1", HS_T1, HS_MODULUS},         {"M_T2", HS_T2, HS_MODULUS},
               {"M_L_iso", HS_L, HS_ISOTHERMAL},    {"eta_L", HS_L, HS_VISCOSITY},
               {"eta_T1", HS_T1, HS_VISCOSITY},     {"eta_T2", HS_T2, HS_VISCOSITY},
               {"D_heat", HS_L, HS_CONDUCTION}};
enum { BEFORE_STATUS = 6 };

bool hs_has_polarizations(const hs_result *spectrum)
{
    return hs_table_find(&spectrum->table, "Jt1") && hs_table_find(&spectrum->table, "Jt2");
}

static bool add_tables(hs_result *result, const hs_table *spectra, size_t rows)
{
    hs_table *table = &result->table;
    bool ok = hs_table_init(table, rows, spectra->blocks, spectra->weights) &&
              hs_table_add_key(table, "q");
    for (size_t k = 0; k < HS_COUNT(labels); k++)
        ok = ok && hs_table_need(spectra, labels[k]) && hs_table_add_number(table, labels[k]);
    for (size_t c = 0; c < HS_COUNT(columns); c++)
        ok = ok && (c != BEFORE_STATUS || hs_table_add_words(table, "status")) &&
             hs_table_add_measured(table, columns[c].name);
    return ok && hs_add_fit_annex(result, spectra, drawn);
}

static bool report(hs_result *result, size_t row, const hs_branches *branches)
{
    hs_table *table = &result->table;
    double rho = hs_header_mass_density(&result->header);
    for (size_t c = 0; c < HS_COUNT(columns); c++) {
        hs_branch_part part = columns[c].part;
        bool dynamic = part == HS_MODULUS || part == HS_ISOTHERMAL || part == HS_VISCOSITY;
        hs_estimate_put(&branches->parts[columns[c].polarization][part], dynamic ? rho : 1, table,
                        columns[c].name, row);
    }
    for (size_t k = 0; k < HS_BRANCH_LINES; k++)
        if (!hs_draw_fit(result, drawn[k], &branches->lines[k], &branches->fits[k]))
            return false;
    return hs_report_status(result, row, branches->statuses, "phonons shear_modes sound_modes");
}

static bool fit_shell(const hs_result *spectrum, const size_t *rows, size_t count, size_t shell,
                      hs_advice *advice, hs_result *result)
{
    double q = hs_table_find(&spectrum->table, "q")->values[rows[0]];
    if (q <= 0)
        return hs_fail("q is %g, and must be positive; drop those rows", q);
    hs_table_find(&result->table, "q")->values[shell] = q;
    for (size_t k = 0; k < HS_COUNT(labels); k++)
        hs_table_find(&result->table, labels[k])->values[shell] =
            hs_table_find(&spectrum->table, labels[k])->values[rows[0]];
    HS_SCOPED(hs_branches_free) hs_branches branches = {0};
    for (size_t k = 0; k < HS_BRANCH_LINES; k++)
        if (!hs_line_init(&branches.lines[k], spectrum, drawn[k], rows, count))
            return false;
    if (!hs_fit_branches(&branches, spectrum, q))
        return false;
    hs_advice_count(advice, branches.statuses, q);
    return report(result, shell, &branches);
}

bool hs_find_phonons(const hs_result *spectrum, hs_result *result)
{
    const hs_table *table = &spectrum->table;
    const hs_column *q = hs_table_need(table, "q"),
                    *omega = q ? hs_table_need(table, "omega") : NULL;
    HS_SCOPED(hs_groups_free) hs_groups groups = {0};
    if (!omega || !hs_groups_init(&groups, table, q, omega) ||
        !hs_result_inherit(result, &spectrum->header, &spectrum->origin, "phonons") ||
        !add_tables(result, table, groups.count))
        return false;
    hs_advice advice = {.crystal = true};
    for (size_t g = 0; g < groups.count; g++)
        if (!fit_shell(spectrum, groups.rows + groups.first[g],
                       groups.first[g + 1] - groups.first[g], g, &advice, result))
            return false;
    hs_advice_give(&advice, &result->header);
    if (table->rows > 0 && isnan(hs_table_find(table, "Jt1")->values[0]))
        hs_note("the transverse branches are nan: they need velocities");
    if (isnan(hs_header_mass_density(&result->header)))
        hs_note("the moduli and viscosities are nan: the input does not say its density or mass; "
                "give --density, or --set mass=VALUE");
    return true;
}
