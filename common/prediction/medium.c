#include "prediction/medium.h"

#include "base/memory.h"
#include "base/words.h"
#include "extrap/regime.h"
#include "io/number.h"
#include "result/list.h"
#include "result/result.h"
#include "stream/doubt.h"
#include "theory/eos.h"
#include "theory/kinetic.h"
#include "units/units.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *const names[HS_PROPERTIES] = {"density", "particles", "kT",    "c_s",   "c_p",
                                                 "gamma",   "eta",       "eta_l", "kappa", "zeta"};
static const char *const flags[HS_PROPERTIES] = {
    "--particles", "--particles", "--set kT=", "--c-s",  "--c-p",
    "--gamma",     "--eta",       "--zeta",    "--kappa"};

void hs_medium_free(hs_medium *medium)
{
    hs_header_free(&medium->header);
}

/* Whether both are known, and differ. */
static bool differ(double a, double b)
{
    return fabs(a / b - 1) > 1e-9;
}

/* What a doubt of the input must touch to reach each property, and what it then spoils. */
static const struct {
    const char *touched, *spoilt;
} doubts[HS_PROPERTIES] = {
    [HS_P_C_S] = {"p", "sound_modes structure"},   [HS_P_C_P] = {"p", "sound_modes"},
    [HS_P_GAMMA] = {"p", "sound_modes structure"}, [HS_P_ETA] = {"eta", "shear_modes sound_modes"},
    [HS_P_ETA_L] = {"eta zeta", "sound_modes"},    [HS_P_KAPPA] = {"kappa", "sound_modes"},
    [HS_P_ZETA] = {"zeta", "sound_modes"}};

/* A prediction has no status, so that of a property becomes a doubt. */
static bool pass_on_doubts(const hs_result *input, size_t row, hs_property p, hs_header *header)
{
    hs_doubt doubt;
    for (size_t at = 0; hs_doubt_next(&input->header, &at, &doubt);)
        if ((hs_words_have(doubt.quantities, "all") ||
             hs_words_meet(doubt.quantities, doubts[p].touched)) &&
            !hs_doubt_add(header, doubt.word, doubts[p].spoilt, doubt.advice))
            return false;
    char name[HS_WORD_SIZE];
    snprintf(name, sizeof name, "%s_status", names[p]);
    const hs_column *column = hs_table_find_words(&input->table, name);
    column = column ? column : hs_table_find_words(&input->table, "status");
    const char *status = column ? column->words[row].text : "ok";
    if (hs_words_have("ok at-rest", status) || hs_doubt_is(&input->header, status) ||
        hs_doubt_accepted(&input->header, status))
        return true;
    if (!hs_doubt_is(header, status))
        hs_note("the input has the status '%s', so the prediction is in doubt too", status);
    return hs_doubt_add(header, status, doubts[p].spoilt,
                        "the coefficients of this prediction had that status; measure them better");
}

/* Takes what the row knows. The box of a thermodynamic result says nothing of the one wanted. */
static bool take_row(const hs_result *input, size_t row, const double *given, double *found,
                     hs_header *header)
{
    bool thermodynamic = hs_header_is(&input->header, "kind", "thermodynamics");
    for (hs_property p = 0; p < HS_PROPERTIES; p++) {
        double value =
            thermodynamic && p == HS_P_PARTICLES ? NAN : hs_result_number(input, names[p], row);
        if (differ(found[p], value))
            return hs_fail(
                "the input has several values of %s (%g and %g); %s", names[p], found[p], value,
                p == HS_P_DENSITY ? "choose one with --density, and name the input (- for a pipe)"
                                  : "keep one row, or pool them with hs-merge");
        found[p] = isnan(value) ? found[p] : value;
        bool replaced = !isnan(given[p]) ||
                        (p == HS_P_ETA_L && !(isnan(given[HS_P_ETA]) && isnan(given[HS_P_ZETA])));
        if (doubts[p].touched && !isnan(value) && !replaced &&
            !pass_on_doubts(input, row, p, header))
            return false;
    }
    return true;
}

static bool take_input(const hs_result *input, double density, const double *given, double *found,
                       hs_header *header)
{
    size_t taken = 0;
    for (size_t row = 0; row < input->table.rows; row++) {
        if (differ(hs_result_number(input, names[HS_P_DENSITY], row), density))
            continue;
        if (!take_row(input, row, given, found, header))
            return false;
        taken++;
    }
    static const char *const kept[] = {"model", "units", "mass", "temperature", "box", "volume"};
    for (size_t k = 0; taken && k < HS_COUNT(kept); k++) {
        const char *value = hs_header_get(&input->header, kept[k]);
        if (value && strcmp(kept[k], "units") == 0 && hs_header_get(header, "units") &&
            !hs_header_is(header, "units", value))
            return hs_fail("the inputs are in different units, %.20s and %.20s",
                           hs_header_get(header, "units"), value);
        if (value && !hs_header_set(header, kept[k], value))
            return false;
    }
    return !taken || (hs_doubts_merge(header, &input->header) &&
                      hs_header_add_commands(header, &input->header));
}

/* The density that the user names, or else that of an input with one row. */
static double chosen_density(const hs_result_list *in, double given)
{
    for (size_t i = 0; i < in->count && isnan(given); i++)
        if (in->results[i].table.rows == 1)
            given = hs_result_number(&in->results[i], names[HS_P_DENSITY], 0);
    return given;
}

static bool take_inputs(const hs_result_list *in, const double *given, double *found,
                        hs_header *header)
{
    double given_density = given[HS_P_DENSITY];
    for (size_t i = 0; i < in->count; i++) {
        bool single = in->results[i].table.rows == 1 && isnan(given_density);
        if (!take_input(&in->results[i], single ? NAN : chosen_density(in, given_density), given,
                        found, header))
            return false;
    }
    bool any = in->count == 0;
    for (hs_property p = HS_P_C_S; p < HS_PROPERTIES; p++)
        any |= !isnan(found[p]);
    if (any)
        return true;
    return isnan(given_density)
               ? hs_fail("the input has no value of eta, zeta, eta_l, kappa, c_s, c_p or gamma")
               : hs_fail("the input has no coefficients at density %g", given_density);
}

/* Theory stands in for what was never measured, not for a measurement that failed. */
static bool fill_from_theory(const hs_result_list *in, double *value)
{
    if (isnan(value[HS_P_DENSITY]) && in->count == 0)
        value[HS_P_DENSITY] = HS_HYDRO_DENSITY;
    value[HS_P_KT] = isnan(value[HS_P_KT]) ? 1 : value[HS_P_KT];
    if (differ(value[HS_P_KT], 1) || isnan(value[HS_P_DENSITY]))
        return true;
    hs_thermodynamics t = hs_eos_thermodynamics(&(hs_eos){.model = HS_MKLM}, value[HS_P_DENSITY]);
    hs_transport e = hs_enskog(value[HS_P_DENSITY], t.Z);
    const double theory[HS_PROPERTIES] = {
        [HS_P_C_S] = t.c_s, [HS_P_C_P] = t.c_p,   [HS_P_GAMMA] = t.gamma,
        [HS_P_ETA] = e.eta, [HS_P_ZETA] = e.zeta, [HS_P_KAPPA] = e.kappa};
    char list[64] = "";
    for (hs_property p = HS_P_C_S; p < HS_PROPERTIES; p++) {
        bool wanted =
            isnan(value[p]) && p != HS_P_ETA_L && (p != HS_P_ZETA || isnan(value[HS_P_ETA_L]));
        for (size_t i = 0; p >= HS_P_ETA && i < in->count; i++)
            wanted &= !hs_table_find(&in->results[i].table, names[p]);
        if (wanted && p >= HS_P_ETA)
            snprintf(list + strlen(list), sizeof list - strlen(list), " %s", names[p]);
        value[p] = wanted ? theory[p] : value[p];
    }
    if (isnan(t.Z))
        return hs_fail("hard spheres have no fluid at density %g", value[HS_P_DENSITY]);
    if (*list)
        hs_note("from Enskog's theory at density %g, not measured:%s", value[HS_P_DENSITY], list);
    return true;
}

static bool check_properties(double *value)
{
    if (isnan(value[HS_P_ETA_L]))
        value[HS_P_ETA_L] = value[HS_P_ZETA] + 4 * value[HS_P_ETA] / 3;
    for (hs_property p = 0; p < HS_P_ZETA; p++)
        if (!(value[p] > 0 && isfinite(value[p])) && !(p == HS_P_PARTICLES && isnan(value[p])))
            return hs_fail("%s is %g, and must be positive; measure it, or give %s", names[p],
                           value[p], flags[p]);
    return value[HS_P_GAMMA] >= 1 ||
           hs_fail("gamma is %g, and must be at least 1", value[HS_P_GAMMA]);
}

/* The side doubles until the longest wave is hydrodynamic: it is damped by less than a third in a
 * radian of sound. */
static double default_particles(const hs_hydro *h, double density)
{
    double particles = HS_HYDRO_PARTICLES;
    while (particles < 1e15 &&
           fmax(h->D_T, h->Gamma) * 2 * M_PI / cbrt(particles / density) > h->c_s / 3)
        particles *= 8;
    return particles;
}

/* The box of the input if it holds these particles at this density, and otherwise a cube. */
static bool choose_box(hs_medium *medium, double particles, double density)
{
    hs_header *header = &medium->header;
    if (isnan(particles))
        particles = default_particles(&medium->hydro, density);
    double volume = particles / density, side = cbrt(volume);
    double box[9], cube[9] = {side, 0, 0, 0, side, 0, 0, 0, side};
    if (!(fabs(hs_header_number(header, "volume") / volume - 1) < 1e-9) ||
        !hs_header_numbers(header, "box", box, 9))
        memcpy(box, cube, sizeof box);
    memcpy(medium->box, box, sizeof box);
    return hs_header_set_number(header, "particles", particles) &&
           hs_header_set_numbers(header, "box", box, 9) &&
           hs_header_set_number(header, "volume", volume);
}

static bool describe(const double *value, hs_medium *medium)
{
    hs_header *header = &medium->header;
    for (hs_property p = 0; p < HS_P_ZETA; p++)
        if (p != HS_P_PARTICLES &&
            !hs_header_set_number(header, names[p], hs_round_digits(value[p], 13)))
            return false;
    double rho = hs_header_mass_density(header);
    if (!(rho > 0))
        return hs_fail("the mass of a particle is unknown; give --set mass=VALUE");
    medium->thermal_speed2 = hs_header_thermal_speed2(header);
    medium->c_v = value[HS_P_C_P] / value[HS_P_GAMMA] * rho / value[HS_P_DENSITY] /
                  (hs_header_is(header, "units", "si") ? HS_BOLTZMANN : 1);
    medium->hydro =
        hs_hydro_coefficients(&(hs_fluid){rho, value[HS_P_C_S], value[HS_P_C_P], value[HS_P_GAMMA],
                                          value[HS_P_ETA], value[HS_P_ETA_L], value[HS_P_KAPPA]});
    return hs_header_set_number(header, "Gamma", hs_round_digits(medium->hydro.Gamma, 12)) &&
           hs_header_set_number(header, "D_T", hs_round_digits(medium->hydro.D_T, 12)) &&
           choose_box(medium, value[HS_P_PARTICLES], value[HS_P_DENSITY]);
}

bool hs_medium_find(const double given[HS_PROPERTIES], hs_reader *reader, hs_medium *medium)
{
    HS_SCOPED(hs_result_list_free) hs_result_list in = {0};
    double value[HS_PROPERTIES];
    for (hs_property p = 0; p < HS_PROPERTIES; p++)
        value[p] = NAN;
    if ((reader && !hs_result_list_read(&in, reader, "transport thermodynamics")) ||
        !take_inputs(&in, given, value, &medium->header))
        return false;
    /* A new eta or zeta makes a new eta_l. */
    if (isnan(value[HS_P_ZETA]))
        value[HS_P_ZETA] = value[HS_P_ETA_L] - 4 * value[HS_P_ETA] / 3;
    if (!isnan(given[HS_P_ZETA]) || (!isnan(given[HS_P_ETA]) && !isnan(value[HS_P_ZETA])))
        value[HS_P_ETA_L] = NAN;
    for (hs_property p = 0; p < HS_PROPERTIES; p++)
        value[p] = isnan(given[p]) ? value[p] : given[p];

    hs_header *header = &medium->header;
    if (isnan(value[HS_P_DENSITY]))
        value[HS_P_DENSITY] = value[HS_P_PARTICLES] / hs_header_number(header, "volume");
    if (!hs_header_get(header, "units") && !hs_header_set(header, "units", "hs"))
        return false;
    return (!hs_header_is_hard_spheres(header) || fill_from_theory(&in, value)) &&
           check_properties(value) && describe(value, medium);
}
