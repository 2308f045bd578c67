/* What the fixes in force do to a run. */
#include "base/words.h"
#include "formats/script.h"
#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SAME_TARGET 0.03

enum { FEW_ATOMS = 32 };

static const char thermostats[] =
    "nvt* npt* rigid/nvt* rigid/npt* tgnvt* tgnpt* temp/berendsen* temp/csvr* "
    "temp/rescale* nvk bocs";

/* These only look on, or belong to the model. Patterns here allow for accelerated styles. */
static bool is_harmless(const hs_cells *fix)
{
    static const char styles[] =
        "nve nve/kk* nve/omp nve/gpu nve/intel nve/sphere* nve/asphere nve/asphere/[gio]* rigid* "
        "poems shake* rattle* ave/* print halt vector store/* property/* pair pair/* phonon saed/* "
        "nonaffine/* numdiff* widom balance tune/* box/relax enforce2d* qeq* acks2/* reax* cmap* "
        "amoeba/* drude drude/* external mdi/* filter/corotate momentum* $*";
    return hs_words_match(styles, fix->cell[3]) ||
           (hs_has_word(fix, 3, "recenter") && !hs_lists_word(fix, 4, "shift") &&
            hs_has_word(fix, 2, "all"));
}

/* A fix may couple in several ways. */
static void add_couplings(hs_facts *facts, const hs_cells *fix)
{
    static const char *const styles[HS_COUPLINGS] = {
        [HS_THERMOSTAT] = thermostats,
        [HS_FRICTION] = "langevin* temp/csld gle gld ffl gjf viscous* brownian* qtb qbmsst ttm* "
                        "pimd/langevin nve/limit*",
        [HS_BAROSTAT] = "npt* nph* rigid/npt* rigid/nph* tgnpt* press/* bocs msst",
        [HS_DRIVE] =
            "deform* nvt/sllod* n?t/uef nphug heat ehex thermal/conductivity viscosity addforce* "
            "efield* "
            "accelerate/cos gravity* flow/gauss tfmc atom/swap mol/swap gcmc sgcmc deposit "
            "evaporate smd hyper/*",
        [HS_ELASTIC_STEP] = "dt/reset*",
        [HS_WALL] = "wall* setforce* freeze* indent spring/self* planeforce lineforce"};
    const char *style = fix->cell[3];
    bool known = is_harmless(fix), rigid = strncmp(style, "rigid", 5) == 0;
    for (hs_coupling c = 0; c < HS_COUPLINGS; c++)
        if (c == HS_STRANGE ? !known : hs_words_match(styles[c], style)) {
            snprintf(facts->coupled[c].text, HS_WORD_SIZE, "fix %.40s", style);
            known = true;
        }
    if (rigid && hs_lists_word(fix, 4, "langevin"))
        hs_word_set(&facts->coupled[HS_FRICTION], "fix rigid with langevin");
    if (strncmp(style, "momentum", 8) == 0 &&
        (!hs_has_word(fix, 2, "all") || strstr(style, "chunk")))
        hs_word_set(&facts->coupled[HS_FRICTION], "fix momentum on a group");
    facts->box_moved |= strcmp(style, "box/relax") == 0;
    facts->rigid |= rigid;
    facts->bonded |= rigid;
    facts->constrained |= hs_words_match("rigid* shake* rattle*", style);
    facts->bond_steps *= !facts->constrained;
    facts->spins |= hs_words_match("*sphere* */body", style);
}

/* That the fix acts on, or 0 if it is not known. */
static double size_of_group(const hs_script *s, const hs_cells *fix)
{
    const hs_cells *group = fix ? hs_script_find(s, HS_GROUP, fix->cell[2]) : NULL;
    return group && group->count > 2 ? strtod(group->cell[2], NULL) : 0;
}

/* The one fix that moves atoms, if there is just one. */
static const hs_cells *only_integrator(const hs_script *s)
{
    const hs_cells *found = NULL;
    for (size_t i = 0; i < s->count; i++) {
        const hs_cells *w = &s->definitions[i].words;
        if (s->definitions[i].kind != HS_FIX ||
            !hs_words_match("nv[etk]* np[th]* rigid* tgn* move* brownian* gl[de]*", w->cell[3]))
            continue;
        if (found)
            return NULL;
        found = w;
    }
    return found;
}

/* Of a thermostat, or NaN. */
static double target_of(const hs_cells *fix)
{
    size_t at = !hs_words_match("temp/*", fix->cell[3])         ? hs_find_word(fix, 4, "temp") + 1
                : hs_words_match("temp/rescale*", fix->cell[3]) ? 5
                                                                : 4;
    double target;
    return at < fix->count && hs_parse_number(fix->cell[at], &target) ? target : NAN;
}

/* Scaling the velocities of a few atoms is friction, and two temperatures drive a flow of heat. */
static void add_thermostats(hs_facts *facts, const hs_script *s)
{
    double first = NAN;
    for (size_t i = 0; i < s->count; i++) {
        const hs_cells *fix = &s->definitions[i].words;
        if (s->definitions[i].kind != HS_FIX || !hs_words_match(thermostats, fix->cell[3]))
            continue;
        double size = size_of_group(s, fix), target = target_of(fix);
        if (size > 0 && size < FEW_ATOMS)
            hs_word_set(&facts->coupled[HS_FRICTION], "a fix for a few atoms");
        if (fabs(target / first - 1) > SAME_TARGET && !s->forces.shells)
            hs_word_set(&facts->coupled[HS_DRIVE], "a second temperature");
        first = isnan(first) ? target : first;
    }
}

/* LAMMPS would take the constraints from the degrees of freedom twice. */
static bool holds_twice(const hs_script *s)
{
    bool shaken = false, rigid = false;
    for (size_t i = 0; i < s->count; i++) {
        const hs_cells *w = &s->definitions[i].words;
        if (s->definitions[i].kind != HS_FIX)
            continue;
        shaken |= hs_words_match("shake* rattle*", w->cell[3]);
        rigid |= hs_has_word(w, 2, "all") && hs_words_match("rigid*", w->cell[3]);
    }
    return shaken && rigid;
}

hs_facts hs_script_facts(const hs_script *s)
{
    hs_facts facts = s->facts;
    hs_forces_state(&s->forces, &facts);
    facts.norm = facts.norm == HS_NORM_NEVER ? HS_NORM_UNKNOWN : facts.norm;
    facts.ends_off_grid = true;
    facts.fixes_unseen = true;
    facts.more_rows = "lower the interval of thermo";
    for (size_t i = 0; i < s->count; i++)
        if (s->definitions[i].kind == HS_FIX) {
            add_couplings(&facts, &s->definitions[i].words);
            facts.fixes_unseen &= s->silent || !*s->facts.units.text;
        }
    facts.miscounted = facts.rigid && (s->forces.sized || holds_twice(s));
    facts.integrated = size_of_group(s, only_integrator(s));
    add_thermostats(&facts, s);
    facts.fixes_unseen |= s->replay != HS_NO_REPLAY;
    facts.box_moved |= s->replay != HS_NO_REPLAY || s->silent || *facts.coupled[HS_BAROSTAT].text ||
                       *facts.coupled[HS_DRIVE].text || *facts.coupled[HS_STRANGE].text;
    if (s->replay != HS_NO_REPLAY && facts.timestep_is_default)
        facts.timestep = 0;
    return facts;
}
