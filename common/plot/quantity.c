#include "plot/quantity.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

#define I(text) "{/:Italic " text "}"

/* The first row that fits counts. Exponents have one digit, so that both gnuplot and people read
 * them. */
static const struct {
    const char *name, *against, *symbol, *reduced, *si;
} quantities[] = {
    {"t", NULL, I("t"), "tau", "s"},
    {"r", NULL, I("r"), "sigma", "m"},
    {"q", NULL, I("q"), "1/sigma", "1/m"},
    {"q^2", NULL, I("q") "^2", "1/sigma^2", "1/m^2"},
    {"omega", NULL, I("ω"), "1/tau", "rad/s"},
    {"Re omega", NULL, "Re " I("ω"), "1/tau", "rad/s"},
    {"Im omega", NULL, "Im " I("ω"), "1/tau", "rad/s"},
    {"density", NULL, I("n"), "1/sigma^3", "1/m^3"},
    {"particles", NULL, I("N"), "", ""},
    {"kT", NULL, I("k") "_B" I("T"), "m sigma^2/tau^2", "J"},

    {"F", NULL, I("F") "(" I("q") ", " I("t") ")", "", ""},
    {"Fs", NULL, I("F") "_s(" I("q") ", " I("t") ")", "", ""},
    {"Cl", NULL, I("C") "_{ℓ}(" I("q") ", " I("t") ")", "sigma^2/tau^2", "m^2/s^2"},
    {"Ct", NULL, I("C") "_t(" I("q") ", " I("t") ")", "sigma^2/tau^2", "m^2/s^2"},
    {"S", "omega", I("S") "(" I("q") ", " I("ω") ")", "tau", "s"},
    {"Jl", NULL, I("J") "_{ℓ}(" I("q") ", " I("ω") ")", "sigma^2/tau", "m^2/s"},
    {"Jt", NULL, I("J") "_t(" I("q") ", " I("ω") ")", "sigma^2/tau", "m^2/s"},
    {"S", NULL, I("S") "(" I("q") ")", "", ""},
    {"S0", NULL, I("S") "(0)", "", ""},
    {"g", NULL, I("g") "(" I("r") ")", "", ""},
    {"vacf", NULL, "⟨" I("v") "(" I("t") ")·" I("v") "(0)⟩", "sigma^2/tau^2", "m^2/s^2"},
    {"msd", NULL, "⟨Δ" I("r") "^2⟩", "sigma^2", "m^2"},
    {"S_sum", NULL, "∫" I("S") " d" I("ω") "/2π", "", ""},
    {"Jl_sum", NULL, "∫" I("J") "_{ℓ} d" I("ω") "/2π", "sigma^2/tau^2", "m^2/s^2"},
    {"Jt_sum", NULL, "∫" I("J") "_t d" I("ω") "/2π", "sigma^2/tau^2", "m^2/s^2"},
    {"continuity", NULL, I("q") "^2" I("J") "_{ℓ} / " I("ω") "^2" I("S"), "", ""},

    {"c_s", NULL, I("c") "_s", "sigma/tau", "m/s"},
    {"c_T", NULL, I("c") "_T", "sigma/tau", "m/s"},
    {"Gamma", NULL, "Γ", "sigma^2/tau", "m^2/s"},
    {"D_T", NULL, I("D") "_T", "sigma^2/tau", "m^2/s"},
    {"nu", NULL, I("ν"), "sigma^2/tau", "m^2/s"},
    {"D", NULL, I("D"), "sigma^2/tau", "m^2/s"},
    {"D_infinite", NULL, I("D") "_∞", "sigma^2/tau", "m^2/s"},
    {"eta", NULL, I("η"), "m/sigma tau", "Pa s"},
    {"eta_l", NULL, I("η") "_{ℓ}", "m/sigma tau", "Pa s"},
    {"zeta", NULL, I("ζ"), "m/sigma tau", "Pa s"},
    {"kappa", NULL, I("κ"), "k_B/sigma tau", "W/(m K)"},
    {"sound_re", NULL, "Re " I("ω") "_{sound}", "1/tau", "rad/s"},
    {"sound_im", NULL, "Im " I("ω") "_{sound}", "1/tau", "rad/s"},
    {"heat_im", NULL, "Im " I("ω") "_{heat}", "1/tau", "rad/s"},
    {"tau_shear", NULL, I("τ") "_{shear}", "tau", "s"},
    {"shear_re", NULL, "Re " I("ω") "_{shear}", "1/tau", "rad/s"},
    {"shear_im", NULL, "Im " I("ω") "_{shear}", "1/tau", "rad/s"},

    {"p", NULL, I("p"), "m/sigma tau^2", "Pa"},
    {"Z", NULL, I("Z"), "", ""},
    {"c_p", NULL, I("c") "_p", "k_B/m", "J/(kg K)"},
    {"c_v", NULL, I("c") "_v", "k_B/m", "J/(kg K)"},
    {"gamma", NULL, I("γ"), "", ""},
    {"chi_T", NULL, I("χ") "_T", "sigma tau^2/m", "1/Pa"},
    {"chi_s", NULL, I("χ") "_s", "sigma tau^2/m", "1/Pa"},
    {"entropy", NULL, I("s"), "k_B/m", "J/(kg K)"},
    {"entropy_excess", NULL, I("s") "_{ex}", "k_B/m", "J/(kg K)"},
    {"mean_free_time", NULL, "mean free time", "tau", "s"},
};

static void append(hs_label *label, const char *text, size_t length)
{
    size_t used = strlen(label->text);
    snprintf(label->text + used, sizeof label->text - used, "%.*s", (int)length, text);
}

static void append_text(hs_label *label, const char *text)
{
    append(label, text, strlen(text));
}

static void append_unit(hs_label *label, const char *unit)
{
    static const char *const spellings[][2] = {{"sigma tau", "στ"}, {"sigma", "σ"}, {"tau", "τ"}};
    while (*unit) {
        size_t k = label->markup ? 0 : HS_COUNT(spellings);
        while (k < HS_COUNT(spellings) &&
               strncmp(unit, spellings[k][0], strlen(spellings[k][0])) != 0)
            k++;
        if (k < HS_COUNT(spellings)) {
            append_text(label, spellings[k][1]);
            unit += strlen(spellings[k][0]);
        } else {
            append(label, unit++, 1);
        }
    }
}

static size_t look_up(const char *name, const char *against)
{
    size_t k = 0;
    for (; k < HS_COUNT(quantities); k++) {
        const char *only = quantities[k].against;
        if (strcmp(quantities[k].name, name) == 0 &&
            (!only || (against && strcmp(only, against) == 0)))
            break;
    }
    return k;
}

static bool is_reduced(const char *units)
{
    return strcmp(units, "hs") == 0 || strcmp(units, "lj") == 0;
}

hs_label hs_quantity_label(const char *name, const char *against, const char *units, int power,
                           bool rich)
{
    size_t k = look_up(name, against);
    bool known = k < HS_COUNT(quantities);
    hs_label label = {.markup = rich && known};
    append_text(&label, label.markup ? quantities[k].symbol : name);

    const char *unit = !known                     ? ""
                       : is_reduced(units)        ? quantities[k].reduced
                       : strcmp(units, "si") == 0 ? quantities[k].si
                                                  : "";
    if (!*unit && !power)
        return label;
    append_text(&label, " [");
    if (power) {
        bool inverse = strncmp(unit, "1/", 2) == 0;
        char factor[32];
        snprintf(factor, sizeof factor, label.markup ? "10^{%d}%s" : "1e%d%s", power,
                 *unit && !inverse ? " " : "");
        append_text(&label, factor);
        unit += inverse;
    }
    append_unit(&label, unit);
    append_text(&label, "]");
    return label;
}

hs_label hs_units_label(const char *units, bool rich)
{
    hs_label label = {.markup = rich};
    if (strcmp(units, "hs") == 0)
        append_text(&label, rich ? "σ: diameter, τ^2 = mσ^2/k_BT"
                                 : "sigma: diameter, tau^2 = m sigma^2/kT");
    else if (strcmp(units, "lj") == 0)
        append_text(&label, "Lennard-Jones units");
    else if (strcmp(units, "si") == 0)
        append_text(&label, "SI units");
    return label;
}
