#include "crystal/limits.h"

#include "base/memory.h"
#include "crystal/branches.h"
#include "crystal/cubic.h"

#include <math.h>
#include <string.h>

/* Branches that agree no better than this, by chance, disagree. It is that of three errors. */
static const double LEAST_CHANCE = 0.0027;

/* The heat capacity of a hard sphere at fixed strain, over k. */
static const double SPHERE_HEAT_CAPACITY = 1.5;

typedef struct {
    const char *name, *condition;
    unsigned measures;
    double wanted[HS_CUBIC_CONSTANTS];
    const char *doubted; /* in the Helfand route, if that has the constant */
} constant;

static const constant constants[] = {
    {"B11", "isothermal", HS_ISOTHERMAL_MODULUS, .wanted = {1, 0, 0}},
    {"B12", "isothermal", HS_ISOTHERMAL_MODULUS, .wanted = {0, 1, 0}},
    {"B44", "both", HS_ISOTHERMAL_MODULUS, .wanted = {0, 0, 1}},
    {"bulk", "isothermal", HS_ISOTHERMAL_MODULUS, .wanted = {1. / 3, 2. / 3, 0}},
    {"eta11", "-", HS_VISCOUS, {1, 0, 0}, "eta zeta"},
    {"eta12", "-", HS_VISCOUS, {0, 1, 0}, "eta zeta"},
    {"eta44", "-", HS_VISCOUS, {0, 0, 1}, "eta"},
    {"kappa", "-", HS_CONDUCTING, {1, 0, 0}, "kappa"},
    {"shear", "both", HS_ISOTHERMAL_MODULUS, .wanted = {0.5, -0.5, 0}},
    {"B11_s", "adiabatic", HS_ADIABATIC_MODULUS, .wanted = {1, 0, 0}},
    {"B12_s", "adiabatic", HS_ADIABATIC_MODULUS, .wanted = {0, 1, 0}},
    {"bulk_s", "adiabatic", HS_ADIABATIC_MODULUS, .wanted = {1. / 3, 2. / 3, 0}},
    {"D_heat", "-", HS_CONDUCTING, .wanted = {1, 0, 0}}};

typedef struct {
    size_t count;
    hs_cubic_branch at[HS_MOST_BRANCHES];
    const char *fault; /* the first status among them that is not ok */
} selection;

/* Heat spreads alike in all directions of a cubic crystal. */
static bool shares_of(const hs_branch_label *label, double shares[HS_CUBIC_CONSTANTS])
{
    if (label->measures != HS_CONDUCTING)
        return hs_cubic_shares(label->along, label->polarization, shares);
    shares[0] = 1;
    return true;
}

static void select_branches(selection *s, const hs_branch_limits *branches, unsigned measures,
                            bool only_ok)
{
    *s = (selection){0};
    for (size_t i = 0; i < branches->rows.count && s->count < HS_MOST_BRANCHES; i++) {
        const hs_limit_row *row = &branches->rows.at[i];
        const hs_branch_label *label = &branches->labels[i];
        hs_cubic_branch branch = {.value = row->limit.value,
                                  row->limit.error,
                                  row->limit.noise,
                                  label->polarization == 0};
        if (!(label->measures & measures) || !shares_of(label, branch.shares) ||
            (only_ok && !hs_limit_is_ok(row)))
            continue;
        if (!s->fault && !hs_limit_is_ok(row))
            s->fault = row->status;
        if (isfinite(branch.value) && branch.error > 0)
            s->at[s->count++] = branch;
    }
}

/* Branches that are not ok are used only where the rest leave the constant open. */
static void fit_constant(const hs_branch_limits *branches, const constant *c, hs_limit_row *row)
{
    selection s;
    hs_cubic_sum sum;
    for (int only_ok = 1; only_ok >= 0; only_ok--) {
        select_branches(&s, branches, c->measures, only_ok);
        if (!hs_cubic_fit(s.at, s.count, c->wanted, &sum))
            continue;
        row->limit = (hs_limit){sum.value, sum.error, sum.noise, .chi2 = sum.chi2};
        row->status = s.fault ? s.fault : sum.chance < LEAST_CHANCE ? "not-cubic" : "ok";
        return;
    }
    row->status = s.fault ? s.fault : "no-data";
}

static bool add_constant(const hs_limit_study *study, const hs_branch_limits *branches,
                         const constant *c, hs_limit_rows *rows)
{
    const hs_header *header = &study->boxes->header;
    hs_limit_row *row = hs_limit_rows_add(rows, c->name);
    if (!row)
        return false;
    if (strcmp(c->name, "kappa") != 0) {
        fit_constant(branches, c, row);
    } else if (hs_header_is_hard_spheres(header)) {
        fit_constant(branches, c, row);
        hs_limit_scale(row, SPHERE_HEAT_CAPACITY * hs_header_number(header, "density"));
    } else {
        row->status = "no-data";
    }
    hs_other_value other;
    if (!study->other || !c->doubted)
        return true;
    if (!hs_other_look_up(study->other, header, c->name, c->doubted, &other))
        return false;
    hs_other_value_apply(&other, row);
    return true;
}

static bool has_status(const hs_limit_rows *rows, const char *status)
{
    for (size_t i = 0; i < rows->count; i++)
        if (strcmp(rows->at[i].status, status) == 0)
            return true;
    return false;
}

bool hs_add_crystal_limits(const hs_limit_study *study, hs_boxes *boxes, hs_limit_rows *rows)
{
    HS_SCOPED(hs_branch_limits_free) hs_branch_limits branches = {0};
    if (!hs_find_branch_limits(study, boxes, &branches))
        return false;
    bool cubic = hs_header_is(&boxes->header, "lattice", "cubic");
    for (size_t k = 0; cubic && k < HS_COUNT(constants); k++)
        if (!add_constant(study, &branches, &constants[k], rows))
            return false;
    if (!cubic)
        hs_note("there are no constants, only branches: the lattice is not known to be cubic with "
                "its axes along x, y and z");
    if (has_status(rows, "not-cubic"))
        hs_note("the branches do not fit the three constants of a cubic crystal; look at them with "
                "hs-plot, and add a larger box");
    if (has_status(rows, "no-data"))
        hs_note("some constants are nan: they need hs-corr --along 1,0,0 and 1,1,0; viscosities "
                "need phonons that decay within the run; and kappa is n c_v D_heat, with a c_v "
                "that is known only for hard spheres");
    for (size_t i = 0; i < branches.rows.count; i++) {
        hs_limit_row *row = hs_limit_rows_add(rows, "");
        if (!row)
            return false;
        *row = branches.rows.at[i];
    }
    hs_limit_note_method(study, branches.rows.at, branches.rows.count);
    return true;
}

static const char *condition_of(const char *name)
{
    static const char *const prefixes[][2] = {
        {"M_L_iso_", "isothermal"}, {"M_L_", "adiabatic"}, {"M_T", "both"}};
    for (size_t k = 0; k < HS_COUNT(constants); k++)
        if (strcmp(name, constants[k].name) == 0)
            return constants[k].condition;
    for (size_t k = 0; k < HS_COUNT(prefixes); k++)
        if (strncmp(name, prefixes[k][0], strlen(prefixes[k][0])) == 0)
            return prefixes[k][1];
    return "-";
}

bool hs_label_moduli(hs_table *limits)
{
    const hs_column *quantity = hs_table_find_words(limits, "quantity");
    hs_column *condition = hs_table_add_words(limits, "condition");
    for (size_t row = 0; condition && row < limits->rows; row++)
        if (!hs_word_set(&condition->words[row], condition_of(quantity->words[row].text)))
            return false;
    return condition;
}
