#include "formats/forces.h"

#include "base/words.h"
#include "formats/script.h"
#include "io/number.h"
#include "units/elements.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const hs_force_parts[] = {"bond", "angle", "dihedral", "improper", "kspace"};

static bool is_element(const char *word)
{
    return hs_element_mass(word) > 0;
}

/* A data file's count of types is not logged, but a command that names a type shows a least one. So
 * do the elements after a file of potentials, a mass for some of the atoms, and the report of
 * mixing. */
static double types_named(const hs_cells *w)
{
    double type = 0, most = 0;
    if (hs_has_word(w, 4, "mixed") &&
        hs_has_word(w, 5, "pair_coeff")) /* "Generated 0 of 3" pairs */
        return hs_parse_number(w->cell[3], &type) && type >= 1 ? rint(0.5 + sqrt(0.25 + 2 * type))
                                                               : 0;
    bool pair = hs_has_word(w, 0, "pair_coeff");
    bool some = hs_has_word(w, 0, "set") && !hs_has_word(w, 1, "type") && w->count > 2 &&
                !hs_words_have("all *", w->cell[2]);
    for (size_t i = 1; i < w->count; i++) {
        bool named = (i == 1 && hs_words_have("create_box mass pair_coeff", w->cell[0])) ||
                     (i == 2 && pair) ||
                     (hs_words_have("group set", w->cell[0]) &&
                      hs_words_have("type type/fraction type/ratio type/subset", w->cell[i - 1]));
        if (named && hs_parse_number(w->cell[i], &type) && isfinite(type))
            most = fmax(most, type);
        if ((pair && is_element(w->cell[i]) && is_element(w->cell[i - 1]) &&
             strcmp(w->cell[i], w->cell[i - 1]) != 0) ||
            (some && hs_words_have("mass density charge", w->cell[i])))
            most = fmax(most, 2);
    }
    return most == 1 && !hs_words_have("create_box mass pair_coeff", w->cell[0]) ? 0 : most;
}

/* Embedded atoms are no pairs, but their forces come in pairs all the same. */
static void take_pair_style(hs_forces *f, const char *style)
{
    static const char paired[] =
        "lj* buck* born* coul* tip4p* morse* mie* nm* yukawa* table* soft* gauss* zbl* beck* ufm* "
        "colloid* cosine/* wf/* harmonic/* momb* thole* *dpd* brownian* lubricate* eam* hybrid* "
        "zero* none $*";
    if (!hs_words_match(paired, style))
        snprintf(f->many_body.text, HS_WORD_SIZE, "%s", style);
}

/* "pair_coeff I J [STYLE] EPSILON SIGMA [CUTOFF]" */
static void take_reach(hs_forces *f, const hs_cells *w)
{
    size_t at = 3 + f->hybrid;
    double epsilon, sigma, cutoff = f->cutoff;
    if (f->cutoff == 0 || at + 2 > w->count ||
        (f->hybrid && !hs_words_match("lj/cut*", w->cell[3])) ||
        !hs_parse_number(w->cell[at], &epsilon) || !hs_parse_number(w->cell[at + 1], &sigma) ||
        (at + 2 < w->count && !hs_parse_number(w->cell[at + 2], &cutoff)))
        return;
    if (epsilon > 0 && sigma > 0 && cutoff > 0 && (f->reach == 0 || cutoff / sigma < f->reach))
        f->reach = cutoff / sigma;
}

static void take_pairs(hs_forces *f, const hs_cells *w)
{
    if (hs_has_word(w, 0, "pair_coeff") && f->hybrid && w->count > 3)
        take_pair_style(f, w->cell[3]);
    if (hs_has_word(w, 0, "pair_coeff"))
        take_reach(f, w);
    if (hs_has_word(w, 0, "pair_modify") && hs_lists_word(w, 1, "shift"))
        f->shifted = !hs_has_word(w, hs_find_word(w, 1, "shift") + 1, "no");
    if (!hs_has_word(w, 0, "pair_style"))
        return;
    f->friction = f->many_body = (hs_word){0};
    f->shifted = f->bare_coulomb = false;
    f->reach = f->cutoff = 0;
    f->hybrid = hs_words_match("hybrid*", w->cell[1]);
    take_pair_style(f, w->cell[1]);
    for (size_t i = 1; i < w->count; i++) {
        if (hs_words_match("dpd* [a-z]dpd* brownian* lubricate*", w->cell[i]))
            snprintf(f->friction.text, HS_WORD_SIZE, "pair_style %.40s", w->cell[i]);
        f->bare_coulomb |= hs_words_match("*coul/cut* *tip4p/cut*", w->cell[i]);
        if (hs_words_match("lj/cut lj/cut/[ogik]* lj/cut/coul/[cl]* lj/cut/coul/msm*",
                           w->cell[i]) &&
            i + 1 < w->count)
            f->cutoff = strtod(w->cell[i + 1], NULL);
    }
}

static void take_atoms(hs_forces *f, const hs_cells *w)
{
    int64_t number;
    if (w->count == 2 && hs_parse_integer(w->cell[0], &number) && number >= 0) {
        if (hs_has_word(w, 1, "atoms"))
            f->atoms = number, f->bonds = f->angles = 0;
        f->bonds = hs_has_word(w, 1, "bonds") ? number : f->bonds;
        f->angles = hs_has_word(w, 1, "angles") ? number : f->angles;
    }
    if (hs_has_word(w, 2, "max") && hs_has_word(w, 1, "=") && w->count == 3 &&
        hs_parse_integer(w->cell[0], &number) && f->valence < 0)
        f->valence = number;
    if (hs_has_word(w, 0, "Finding") &&
        hs_has_word(w, 1, "1-2")) /* "2 = max # of 1-2 neighbors" is next */
        f->valence = -1;
    if (hs_words_have("read_data read_restart", w->cell[0]))
        f->recharged = false;
    f->shuffled |= hs_has_word(w, 0, "set") && w->count > 3 && hs_words_match("type/*", w->cell[3]);
    f->recharged |= hs_has_word(w, 0, "set") && hs_lists_word(w, 3, "charge");
    if (!hs_has_word(w, 0, "create_atoms") || hs_has_word(w, 1, "CPU"))
        return;
    size_t mol = hs_find_word(w, 3, "mol") + 1;
    const char *made = w->cell[mol < w->count ? mol : 1];
    f->molecular |= mol < w->count;
    f->creations += *made != '$' && strcmp(made, f->created.text) != 0;
    if (*made != '$')
        snprintf(f->created.text, HS_WORD_SIZE, "%s", made);
}

/* "run_style respa LEVELS FACTOR..." */
static double inner_steps(const hs_cells *w)
{
    double steps = 1;
    for (size_t i = 3; hs_has_word(w, 1, "respa") && i < w->count; i++) {
        double factor;
        if (!hs_parse_number(w->cell[i], &factor))
            break;
        steps *= factor;
    }
    return steps;
}

static int64_t common_divisor(int64_t a, int64_t b)
{
    for (int64_t rest; b > 0; a = b, b = rest)
        rest = a % b;
    return a;
}

/* There are at least as many molecules as atoms less bonds. If all are alike, their number divides
 * those of the atoms, the bonds and the angles, and each has room for the most bonds of an atom. */
static double count_components(const hs_forces *f)
{
    int64_t most = common_divisor(common_divisor(f->atoms, f->bonds), f->angles);
    int64_t fewest = f->atoms - f->bonds;
    bool unlike = fewest > most || (double)fewest * (double)f->valence >= (double)f->atoms;
    return fmax(f->molecular ? f->creations : 0, f->bonds > 0 && unlike ? 2 : 0);
}

void hs_forces_take(hs_forces *f, const hs_cells *w)
{
    if (hs_has_word(w, 0, "clear") || hs_has_word(w, 0, "LAMMPS")) {
        f->used = f->changed = false;
        f->creations = 0;
        f->created = (hs_word){0};
    }
    if (w->count < 2)
        return;
    f->types = fmax(f->types, types_named(w));
    for (hs_force_part part = 0; part < HS_FORCE_PARTS; part++) {
        size_t length = strlen(hs_force_parts[part]);
        if (strncmp(w->cell[0], hs_force_parts[part], length) == 0 &&
            strcmp(w->cell[0] + length, "_style") == 0)
            f->has[part] = !hs_words_have("none zero", w->cell[1]);
    }
    f->bonded |= hs_has_word(w, 0, "bond_style") && !hs_has_word(w, 1, "none");
    for (size_t i = 0; hs_words_have("boundary change_box", w->cell[0]) && i + 3 < w->count; i++)
        if (hs_has_word(w, i, "boundary"))
            f->walled = strpbrk(w->cell[i + 1], "fsm") || strpbrk(w->cell[i + 2], "fsm") ||
                        strpbrk(w->cell[i + 3], "fsm");
    for (size_t i = 1; hs_words_have("pair_style fix compute", w->cell[0]) && i < w->count; i++)
        f->shells |= hs_words_match("*/cs */cs/* drude temp/drude", w->cell[i]);
    for (size_t i = 1; hs_has_word(w, 0, "atom_style") && i < w->count; i++)
        f->sized |= hs_words_match("*sphere* ellipsoid line tri body", w->cell[i]);
    take_atoms(f, w);
    take_pairs(f, w);
    if (hs_has_word(w, 0, "run_style"))
        f->inner_steps = inner_steps(w);
    if (hs_has_word(w, 0, "kspace_style"))
        f->ions = !hs_words_match("none zero *disp* *dipole*", w->cell[1]);
    bool ran = hs_has_word(w, 0, "Loop") && hs_has_word(w, 1, "time");
    bool sets = hs_words_match("*_coeff pair_style mass set dielectric special_bonds change_box "
                               "displace_atoms delete_bonds create_bonds",
                               w->cell[0]) &&
                !hs_lists_word(w, 3, "image");
    f->changed = !ran && (f->changed || (f->used && sets));
    f->used |= ran;
}

void hs_forces_state(const hs_forces *f, hs_facts *facts)
{
    facts->types = fmax(f->types, f->ions ? 2 : 0);
    facts->components = count_components(f);
    facts->recharged = f->recharged;
    facts->shells = f->shells;
    facts->bonded = f->bonded;
    facts->bond_steps = f->has[HS_BOND] * fmax(f->inner_steps, 1);
    facts->remodelled = f->changed;
    if (f->walled)
        hs_word_set(&facts->coupled[HS_WALL], "a boundary that is not periodic");
    if (*f->friction.text)
        facts->coupled[HS_FRICTION] = f->friction;
}
