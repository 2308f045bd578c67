/* What the fixes in force do to a run. */
#include "base/words.h"
#include "formats/script.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Patterns, with the endings of accelerated styles in mind. A fix may couple in several ways. */
static void add_couplings(hs_facts *facts, const hs_cells *fix)
{
    static const char *const styles[HS_COUPLINGS] = {
        [HS_THERMOSTAT] =
            "nvt* npt* rigid/nvt* rigid/npt* tgnvt* tgnpt* temp/berendsen* temp/csvr* "
            "temp/rescale* nvk bocs",
        [HS_FRICTION] = "langevin* temp/csld gle gld ffl gjf viscous* brownian* qtb qbmsst ttm* "
                        "pimd/langevin nve/limit*",
        [HS_BAROSTAT] = "npt* nph* rigid/npt* rigid/nph* tgnpt* press/* bocs msst",
        [HS_DRIVE] =
            "deform* nvt/sllod* heat ehex thermal/conductivity viscosity addforce* efield* "
            "accelerate/cos gravity* flow/gauss tfmc atom/swap mol/swap gcmc sgcmc deposit "
            "evaporate smd hyper/*",
        [HS_ELASTIC_STEP] = "dt/reset*",
        [HS_WALL] = "wall* setforce* freeze* indent spring/self* planeforce lineforce"};
    const char *style = fix->cell[3];
    for (hs_coupling c = 0; c < HS_COUPLINGS; c++) {
        const char *list = styles[c];
        for (size_t length; (length = hs_words_next(&list)); list += length) {
            char pattern[HS_WORD_SIZE];
            snprintf(pattern, sizeof pattern, "%.*s", (int)length, list);
            if (fnmatch(pattern, style, 0) == 0)
                snprintf(facts->coupled[c].text, HS_WORD_SIZE, "fix %.40s", style);
        }
    }
    bool rigid = strncmp(style, "rigid", 5) == 0;
    for (size_t i = 4; rigid && i < fix->count; i++)
        if (hs_has_word(fix, i, "langevin"))
            hs_word_set(&facts->coupled[HS_FRICTION], "fix rigid with langevin");
    if (strncmp(style, "momentum", 8) == 0 && !hs_has_word(fix, 2, "all"))
        hs_word_set(&facts->coupled[HS_FRICTION], "fix momentum on a group");
    facts->rigid |= rigid;
    facts->bonded |= rigid;
    facts->vibrates &= fnmatch("@(rigid|shake|rattle)*", style, FNM_EXTMATCH) != 0;
}

/* The one fix that moves atoms, if there is just one. */
static const hs_cells *only_integrator(const hs_script *s)
{
    const hs_cells *found = NULL;
    for (size_t i = 0; i < s->count; i++) {
        const hs_cells *w = &s->definitions[i].words;
        if (s->definitions[i].kind != HS_FIX ||
            fnmatch("@(nv[etk]|np[th]|rigid|tgn|move|brownian|gl[de])*", w->cell[3],
                    FNM_EXTMATCH) != 0)
            continue;
        if (found)
            return NULL;
        found = w;
    }
    return found;
}

hs_facts hs_script_facts(const hs_script *s)
{
    hs_facts facts = s->facts;
    facts.norm = facts.norm == HS_NORM_NEVER ? HS_NORM_UNKNOWN : facts.norm;
    facts.ends_off_grid = true;
    facts.fixes_unseen = true;
    facts.more_rows = "lower the interval of thermo";
    for (size_t i = 0; i < s->count; i++)
        if (s->definitions[i].kind == HS_FIX) {
            add_couplings(&facts, &s->definitions[i].words);
            facts.fixes_unseen &= s->silent || !*s->facts.units.text;
        }
    const hs_cells *integrator = only_integrator(s);
    const hs_cells *group = integrator ? hs_script_find(s, HS_GROUP, integrator->cell[2]) : NULL;
    if (group && group->count > 2)
        facts.integrated = strtod(group->cell[2], NULL);
    if (s->walled)
        hs_word_set(&facts.coupled[HS_WALL], "a boundary that is not periodic");
    if (*s->pair_friction.text)
        facts.coupled[HS_FRICTION] = s->pair_friction;
    return facts;
}
