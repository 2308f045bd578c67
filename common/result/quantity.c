#include "result/quantity.h"

#include "base/memory.h"
#include "base/words.h"
#include "stream/species.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_DIGITS = 12 };

static const hs_usual_unit number = {.reduced = "", .name = ""};
static const hs_usual_unit duration = {"tau", .name = "ps"};
static const hs_usual_unit frequency = {"1/tau", "rad/ps", .spelled = "/ps"};
static const hs_usual_unit rate = {"1/tau", "1/ps", .spelled = "/ps"};
static const hs_usual_unit length = {"sigma", .name = "nm"};
static const hs_usual_unit area = {"sigma^2", .name = "nm^2"};
static const hs_usual_unit volume = {"sigma^3", .name = "nm^3"};
static const hs_usual_unit per_length = {"1/sigma", "1/nm", .spelled = "/nm"};
static const hs_usual_unit per_area = {"1/sigma^2", "1/nm^2", .spelled = "/nm^2"};
static const hs_usual_unit per_volume = {"1/sigma^3", "1/nm^3", .spelled = "/nm^3"};
static const hs_usual_unit speed = {"sigma/tau", .name = "m/s"};
static const hs_usual_unit speed2 = {"sigma^2/tau^2", .name = "nm^2/ps^2"};
static const hs_usual_unit speed2_time = {"sigma^2/tau", .name = "nm^2/ps"};
static const hs_usual_unit diffusivity = {"sigma^2/tau", "m^2/s", .power = -9};
static const hs_usual_unit viscosity = {"m/sigma tau", .name = "mPa s"};
static const hs_usual_unit heat_conduction = {"k_B/sigma tau", .name = "W/(m K)"};
static const hs_usual_unit conduction = {"e^2 tau/m sigma^3", "S/m", .spelled = "C^2/(J m s)"};
static const hs_usual_unit pressure = {"m/sigma tau^2", .name = "MPa"};
static const hs_usual_unit modulus = {"m/sigma tau^2", .name = "GPa"};
static const hs_usual_unit compliance = {"sigma tau^2/m", "1/GPa", .spelled = "/GPa"};
static const hs_usual_unit capacity = {"k_B/m", .name = "J/(g K)"};
static const hs_usual_unit thermal = {"m sigma^2/tau^2", "k_B K", .spelled = "J",
                                      .factor = HS_BOLTZMANN};
static const hs_usual_unit energy = {"m sigma^2/tau^2", .name = "kJ/mol"};
static const hs_usual_unit energy2 = {"m^2 sigma^4/tau^4", .name = "kJ^2/mol^2"};
static const hs_usual_unit energy_time = {"m sigma^2/tau", .name = "ps kJ/mol"};
static const hs_usual_unit energy2_time = {"m^2 sigma^4/tau^3", .name = "ps kJ^2/mol^2"};
static const hs_usual_unit energy_speed = {"m sigma^3/tau^3", .name = "nm kJ/(mol ps)"};
static const hs_usual_unit energy_length = {"m sigma^3/tau^2", .name = "nm kJ/mol"};

#define QT "(<q>, <t>)"
#define QW "(<q>, <ω>)"

typedef struct {
    const char *names; /* with spaces between. One that ends in * is the start of a name */
    const hs_usual_unit *unit;
    const char *symbol, *meaning;
} entry;

/* The first that fits counts. Those with no symbol go by their names. */
static const entry spectra[] = {
    {"S", &duration, "<S>" QW, ""}, {"S_*", &duration, "<S>_{*}" QW, ""}, {0}};
static const entry quantities[] = {
    {"t", &duration, "<t>", ""},
    {"lag time", &duration, NULL, ""},
    {"r", &length, "<r>", ""},
    {"q q_min q_max", &per_length, "<q>", ""},
    {"q^2", &per_area, "<q>^2", ""},
    {"inverse_side", &per_length, "1/<L>", ""},
    {"omega", &frequency, "<ω>", ""},
    {"S_band Jt_band", &frequency, NULL, ""},
    {"Re_omega", &frequency, "Re <ω>", ""},
    {"Im_omega", &frequency, "Im <ω>", ""},
    {"frequency cutoff", &rate, "<f>", ""},
    {"density", &per_volume, "<n>", "number density"},
    {"particles", &number, "<N>", "particles"},
    {"particles_min particles_max particles_needed", &number, NULL, ""},
    {"kT", &thermal, "<k>_B<T>", "temperature"},
    {"origins vectors points order chi2 z tail S_degree h k l packing", &number, NULL, ""},

    {"F", &number, "<F>" QT, ""},
    {"Fs", &number, "<F>_s" QT, ""},
    {"Fm", &number, "<F>_m" QT, ""},
    {"Fe", &energy2, "<F>_e" QT, ""},
    {"Fme", &energy, "<F>_{me}" QT, ""},
    {"Cl", &speed2, "<C>_{ℓ}" QT, ""},
    {"Clm", &speed, "<C>_{ℓm}" QT, ""},
    {"Cle", &energy_speed, "<C>_{ℓe}" QT, ""},
    {"Ct", &speed2, "<C>_t" QT, ""},
    {"Ct1", &speed2, "<C>_{t1}" QT, ""},
    {"Ct2", &speed2, "<C>_{t2}" QT, ""},
    {"Scc", &duration, "<S>_{cc}" QW, ""},
    {"Sm", &duration, "<S>_m" QW, ""},
    {"Se", &energy2_time, "<S>_e" QW, ""},
    {"Sme", &energy_time, "<S>_{me}" QW, ""},
    {"Jl", &speed2_time, "<J>_{ℓ}" QW, ""},
    {"Jlm", &length, "<J>_{ℓm}" QW, ""},
    {"Jle", &energy_length, "<J>_{ℓe}" QW, ""},
    {"Jt", &speed2_time, "<J>_t" QW, ""},
    {"Jt1", &speed2_time, "<J>_{t1}" QW, ""},
    {"Jt2", &speed2_time, "<J>_{t2}" QW, ""},
    {"S", &number, "<S>(<q>)", ""},
    {"S0", &number, "<S>(0)", "structure factor at q = 0"},
    {"g", &number, "<g>(<r>)", ""},
    {"vacf", &speed2, "⟨<v>(<t>)·<v>(0)⟩", ""},
    {"msd", &area, "⟨Δ<r>^2⟩", ""},
    {"S_sum", &number, "∫<S> d<ω>/2π", ""},
    {"Jl_sum", &speed2, "∫<J>_{ℓ} d<ω>/2π", ""},
    {"Jt_sum", &speed2, "∫<J>_t d<ω>/2π", ""},
    {"continuity", &number, "<q>^2<J>_{ℓ} / <ω>^2<S>", ""},

    {"c_s", &speed, "<c>_s", "speed of sound"},
    {"c_T", &speed, "<c>_T", "isothermal speed of sound"},
    {"Gamma", &diffusivity, "Γ", "sound damping"},
    {"D_T", &diffusivity, "<D>_T", "thermal diffusivity"},
    {"nu", &diffusivity, "<ν>", "kinematic viscosity"},
    {"D", &diffusivity, "<D>", "self-diffusion"},
    {"D_infinite", &diffusivity, "<D>_∞", "self-diffusion in an infinite box"},
    {"D_MS", &diffusivity, "<D>_{MS}", "Maxwell-Stefan diffusion"},
    {"D_Fick", &diffusivity, "<D>_{Fick}", "Fick diffusion"},
    {"eta", &viscosity, "<η>", "shear viscosity"},
    {"eta_memory", &viscosity, "<η>_{memory}", "shear viscosity at zero frequency"},
    {"eta_l", &viscosity, "<η>_{ℓ}", "longitudinal viscosity"},
    {"zeta", &viscosity, "<ζ>", "bulk viscosity"},
    {"kappa", &heat_conduction, "<κ>", "heat conductivity"},
    {"eta_im", &viscosity, "Im <η>", ""},
    {"eta_l_im", &viscosity, "Im <η>_{ℓ}", ""},
    {"kappa_im", &heat_conduction, "Im <κ>", ""},
    {"sigma", &conduction, "<σ>_{el}", "electrical conductivity"},
    {"sigma_NE", &conduction, "<σ>_{NE}", "Nernst-Einstein conductivity"},
    {"sound_re", &frequency, "Re <ω>_{sound}", ""},
    {"sound_im sound_im2", &frequency, "Im <ω>_{sound}", ""},
    {"heat_im", &frequency, "Im <ω>_{heat}", ""},
    {"concentration_im", &frequency, "Im <ω>_{concentration}", ""},
    {"tau_shear", &duration, "<τ>_{shear}", ""},
    {"shear_re", &frequency, "Re <ω>_{shear}", ""},
    {"shear_im", &frequency, "Im <ω>_{shear}", ""},
    {"lifetime", &duration, "lifetime", ""},
    {"width", &rate, "width", ""},
    {"M", &modulus, "<M>", ""},
    {"bulk", &modulus, "<B>", "isothermal bulk modulus"},
    {"bulk_s", &modulus, "<B>_s", "adiabatic bulk modulus"},
    {"shear", &modulus, NULL, "shear modulus (B11 - B12) / 2"},
    {"B11_s", &modulus, "<B>_{11,s}", "adiabatic elastic constant"},
    {"B12_s", &modulus, "<B>_{12,s}", "adiabatic elastic constant"},
    {"D_heat", &diffusivity, "<D>_{heat}", "thermal diffusivity"},
    {"bulk_s", &modulus, "<B>_s", "adiabatic bulk modulus"},
    {"shear", &modulus, "(<B>_{11} - <B>_{12})/2", "shear modulus"},
    {"D_heat D_heat_*", &diffusivity, "<κ>/<n><c>_v", "heat conductivity over heat capacity"},

    {"p p_infinite", &pressure, "<p>", "pressure"},
    {"Z", &number, "<Z>", "compressibility factor"},
    {"c_p", &capacity, "<c>_p", "heat capacity at constant pressure"},
    {"c_v", &capacity, "<c>_v", "heat capacity at constant volume"},
    {"gamma", &number, "<γ>", "ratio of the heat capacities"},
    {"chi_T", &compliance, "<χ>_T", "isothermal compressibility"},
    {"chi_s", &compliance, "<χ>_s", "adiabatic compressibility"},
    {"entropy", &capacity, "<s>", ""},
    {"entropy_excess", &capacity, "<s>_{ex}", ""},
    {"mean_free_time", &duration, "mean free time", ""},
    {"thermodynamic_factor", &number, NULL, "thermodynamic factor"},
    {0}};
static const entry families[] = {
    {"D_MS_*", &diffusivity, "<D>_{MS,*}", "Maxwell-Stefan diffusion"},
    {"D_heat_*", &diffusivity, "<D>_{heat,*}", "thermal diffusivity along a direction"},
    {"D_*", &diffusivity, "<D>_{*}", "self-diffusion of the species"},
    {"L_*", NULL, "<L>_{*}", "Onsager coefficient"},
    {"g_*", &number, "<g>_{*}(<r>)", ""},
    {"S_*", &number, "<S>_{*}(<q>)", ""},
    {"F_*", &number, "<F>_{*}" QT, ""},
    {"G_*", &volume, "<G>_{*}", "Kirkwood-Buff integral"},
    {"omega_*", &frequency, "<ω>_{*}", ""},
    {"width_*", &rate, "width_{*}", ""},
    {"lifetime_*", &duration, "lifetime_{*}", ""},
    {"M_*", &modulus, "<M>_{*}", "modulus of the branch"},
    {"B1* B4*", &modulus, "<B>_{*}", "isothermal elastic constant"},
    {"eta_*", &viscosity, "<η>_{*}", "viscosity of the branch"},
    {"eta1* eta4*", &viscosity, "<η>_{*}", "viscosity of the crystal"},
    {0}};

/* What follows the letters that start a name of a family: Na in D_Na, and 11 in eta11. */
static bool take_part(const char *name, size_t start, hs_word *part)
{
    if (!hs_species_name_is_valid(name + start))
        return false;
    snprintf(part->text, sizeof part->text, "%s", name + start - (name[start - 1] != '_'));
    for (char *join = part->text; (join = strchr(join, '_'));)
        *join = ',';
    return true;
}

static hs_quantity look_up(const entry *entries, const char *name)
{
    hs_quantity found = {.meaning = ""};
    for (const entry *e = entries; e->names; e++) {
        const char *list = e->names;
        for (size_t size; (size = hs_words_next(&list)); list += size) {
            bool family = list[size - 1] == '*';
            if (strncmp(name, list, size - family) == 0 &&
                (family ? take_part(name, size - 1, &found.part) : !name[size]))
                return (hs_quantity){e->unit, e->symbol, e->meaning, found.part};
        }
    }
    return found;
}

/* Takes the ending off the name, if it has it. */
static bool cut_ending(char *name, const char *ending)
{
    size_t size = strlen(name), tail = strlen(ending);
    bool has = size > tail && strcmp(name + size - tail, ending) == 0;
    if (has)
        name[size - tail] = 0;
    return has;
}

hs_quantity hs_quantity_find(const char *name, bool spectral)
{
    static const char *const alike[] = {"_fit", "_enskog", "_tail"};
    char stem[HS_WORD_SIZE];
    snprintf(stem, sizeof stem, "%s", name);
    cut_ending(stem, "_err");
    for (size_t k = 0; k < HS_COUNT(alike) && !cut_ending(stem, alike[k]); k++)
        continue;
    if (cut_ending(stem, "_lag"))
        return (hs_quantity){&duration, .meaning = ""};
    if (cut_ending(stem, "_variance")) /* of a moment, not of the coefficient */
        return (hs_quantity){.meaning = ""};
    hs_quantity found = look_up(spectral ? spectra : quantities, stem);
    if (!found.unit && spectral)
        found = look_up(quantities, stem);
    return found.unit ? found : look_up(families, stem);
}

bool hs_quantity_is_by_row(const hs_table *table, const hs_column *column)
{
    return hs_table_find_words(table, "quantity") &&
           hs_words_have("value value_err helfand helfand_err stat_err", column->name.text);
}

hs_quantity hs_quantity_of_cell(const hs_table *table, const hs_column *column, size_t row)
{
    if (hs_quantity_is_by_row(table, column))
        return hs_quantity_find(hs_table_find_words(table, "quantity")->words[row].text, false);
    return hs_quantity_find(column->name.text, hs_table_find(table, "omega"));
}

hs_unit hs_usual_unit_in_si(const hs_usual_unit *unit)
{
    if (!unit || !*unit->name)
        return (hs_unit){.size = 1};
    const char *text = unit->spelled ? unit->spelled : unit->name;
    hs_unit si = hs_unit_parse(text, strlen(text));
    si.size *= pow(10, unit->power) * (unit->factor > 0 ? unit->factor : 1);
    return si;
}

hs_shown hs_usual_unit_text(const hs_usual_unit *unit)
{
    hs_shown shown = {""};
    if (unit && unit->power)
        snprintf(shown.text, sizeof shown.text, "1e%d %s", unit->power, unit->name);
    else if (unit)
        snprintf(shown.text, sizeof shown.text, "%s", unit->name);
    return shown;
}

hs_shown hs_show_measured(double value, double error)
{
    hs_shown shown;
    if (!(isfinite(value) && isfinite(error) && error > 1e-11 * fabs(value) && error > 1e-290)) {
        snprintf(shown.text, sizeof shown.text, isnan(value) ? "nan" : "%.6g", value);
        return shown;
    }
    int last = (int)floor(log10(error / 0.995)) - 1; /* the power of the error's second digit */
    int first = (int)floor(log10(fmax(fabs(value), error)));
    double digits = round(error / pow(10, last));
    if (last <= 0 && first >= -4 && last >= -MOST_DIGITS)
        snprintf(shown.text, sizeof shown.text, "%.*f(%.0f)", -last, value, digits);
    else
        snprintf(shown.text, sizeof shown.text, "%.*f(%.0f)e%d", HS_MAX(first - last, 0),
                 value / pow(10, first), digits, first);
    return shown;
}
