#include "particles/cast.h"

#include "base/memory.h"
#include "base/words.h"
#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define NEUTRAL 1e-3 /* of an elementary charge: charges have few digits */

enum { MOLECULE_WAY = 3, WAYS };

void hs_cast_free(hs_cast *c)
{
    hs_molecules_free(&c->molecules);
    free(c->of_atom);
    free(c->weight);
    free(c->masses);
    free(c->charges);
    free(c->species);
    free(c->types);
}

static const hs_molecule *molecule_of(const hs_cast *c, size_t atom)
{
    return &c->molecules.list[c->molecules.of_atom[atom]];
}

/* The words that --select may name an atom by. */
static const hs_word *word_of(const hs_cast *c, const hs_roster *r, size_t atom, size_t way)
{
    const hs_kind *kind = &r->kinds[r->kind[atom]];
    const hs_word *words[WAYS] = {&kind->element, &kind->name, &kind->type,
                                  &c->molecules.names[molecule_of(c, atom)->kind]};
    return words[way];
}

/* The first way in which the list names the atom, or WAYS. Molecules go by their own name. */
static size_t way_of(const hs_cast *c, const hs_roster *r, size_t atom, const char *list)
{
    size_t way = c->joined && molecule_of(c, atom)->atoms > 1 ? MOLECULE_WAY : 0;
    while (way < WAYS && !hs_words_have(list, word_of(c, r, atom, way)->text))
        way++;
    return way;
}

static bool refuse_word(const hs_cast *c, const hs_roster *r, const char *word)
{
    HS_AUTO char *known = NULL;
    for (size_t way = 0; way < WAYS; way++)
        for (size_t i = 0; i < r->count && !(known && strlen(known) > 300); i++) {
            const char *text = word_of(c, r, i, way)->text;
            if (hs_words_have(known, text) || way_of(c, r, i, text) == WAYS)
                continue;
            HS_AUTO char *before = known;
            known = hs_words_join(before, text);
        }
    return hs_fail("--select: no %s is called '%s'; %s%s",
                   c->joined ? "molecule" : "element, atom, type or molecule", word,
                   known ? "there are: " : "the atoms have no names, so give --topology",
                   known ? known : "");
}

static bool check_selection(const hs_cast *c, const hs_roster *r, const char *list)
{
    for (size_t length; (length = hs_words_next(&list)); list += length) {
        char word[HS_WORD_SIZE];
        snprintf(word, sizeof word, "%.*s", (int)length, list);
        size_t i = 0;
        while (i < r->count && way_of(c, r, i, word) == WAYS)
            i++;
        if (i == r->count)
            return refuse_word(c, r, word);
    }
    return true;
}

static bool choose(hs_cast *c, const hs_roster *r, const char *list)
{
    const hs_molecules *m = &c->molecules;
    size_t sites = 0;
    for (size_t i = 0; i < r->count; i++) {
        bool kept = (!list || way_of(c, r, i, list) < WAYS) &&
                    (c->joined ? molecule_of(c, i)->mass : r->masses[i]) > 0;
        sites += !c->joined && !list && r->masses[i] == 0;
        if (c->joined && m->anchor[i] != i)
            continue;
        c->of_atom[i] = kept ? c->count++ : HS_LEFT_OUT;
    }
    for (size_t k = 0; c->joined && k < r->count; k++)
        c->of_atom[m->order[k]] = c->of_atom[m->anchor[m->order[k]]];
    for (size_t i = 0; i < r->count; i++)
        c->weight[i] =
            c->joined && molecule_of(c, i)->mass > 0 ? r->masses[i] / molecule_of(c, i)->mass : 1;
    if (sites > 0)
        hs_note("sites without mass left out: %zu", sites);
    c->as_atoms = c->count == r->count;
    return c->count > 0 || hs_fail("no particle with a mass is left; check --select");
}

/* An atom is called as it was selected, or else by its species. One that is found in several kinds
 * of molecule, where it moves differently, gets the name of its own as well. */
static bool name_atoms(hs_cast *c, const hs_roster *r, const char *list)
{
    HS_AUTO hs_word *names = hs_alloc(HS_MAX_KINDS, sizeof *names);
    HS_AUTO size_t *homes = hs_alloc(HS_MAX_KINDS, sizeof *homes);
    size_t count = 0;
    for (int round = 0; names && homes && round < (c->molecules.bound ? 2 : 1); round++)
        for (size_t i = 0; i < r->count; i++) {
            if (c->of_atom[i] == HS_LEFT_OUT)
                continue;
            size_t way = list ? way_of(c, r, i, list) : WAYS, home = molecule_of(c, i)->kind, k = 0;
            hs_word name = way < MOLECULE_WAY ? *word_of(c, r, i, way) : r->names[r->kind[i]];
            while (k < count && strcmp(names[k].text, name.text) != 0)
                k++;
            if (k == count && count < HS_MAX_KINDS) {
                names[count] = name;
                homes[count++] = home;
            }
            if (k < count && homes[k] != home)
                homes[k] = HS_LEFT_OUT;
            c->species[c->of_atom[i]] = name;
            if (round == 1 && k < count && homes[k] == HS_LEFT_OUT)
                snprintf(c->species[c->of_atom[i]].text, HS_WORD_SIZE, "%.12s_%.19s", name.text,
                         c->molecules.names[home].text);
        }
    return names && homes;
}

static bool describe(hs_cast *c, const hs_task *task, const hs_roster *r)
{
    if (!(c->masses = hs_alloc(c->count, sizeof *c->masses)) ||
        !(c->species = hs_alloc(c->count, sizeof *c->species)) ||
        !(c->types = hs_alloc(c->count, sizeof *c->types)) ||
        (r->charges && !(c->charges = hs_alloc(c->count, sizeof *c->charges))) ||
        (!c->joined && !name_atoms(c, r, task->options->select)))
        return false;
    c->named = true;
    c->numbered = !c->joined;
    for (size_t i = 0; i < r->count; i++) {
        size_t p = c->of_atom[i];
        const hs_molecule *molecule = molecule_of(c, i);
        if (p == HS_LEFT_OUT)
            continue;
        c->masses[p] =
            (c->joined ? hs_round_digits(molecule->mass, 12) : r->masses[i]) * task->units->mass;
        if (r->charges)
            c->charges[p] = (!c->joined                         ? r->charges[i]
                             : fabs(molecule->charge) < NEUTRAL ? 0
                                                                : molecule->charge) *
                            hs_charge_unit(task->units);
        if (c->joined)
            c->species[p] = c->molecules.names[molecule->kind];
        c->named &= *c->species[p].text != 0;
        c->numbered &=
            hs_parse_integer(r->kinds[r->kind[i]].type.text, &c->types[p]) && c->types[p] > 0;
    }
    return true;
}

/* Neutral molecules carry no charge along, whatever their atoms do. */
static void name_currents(hs_cast *c)
{
    const hs_molecules *m = &c->molecules;
    bool charged = false;
    for (size_t k = 0; k < m->kind_count; k++)
        if (k == HS_MAX_SPECIES || !hs_species_name_is_valid(m->names[k].text) ||
            hs_words_have(HS_CHARGE_CURRENT " heat", m->names[k].text))
            return;
    for (size_t i = 0; i < m->count; i++)
        charged |= fabs(m->list[i].charge) >= (m->bound ? NEUTRAL : 1e-300);
    memcpy(c->currents, m->names, m->kind_count * sizeof *m->names);
    c->current_count = m->kind_count;
    if (charged)
        hs_word_set(&c->currents[c->current_count++], HS_CHARGE_CURRENT);
}

/* The modes of a part of the atoms are not those of the fluid. That is no news to one who asks for
 * g(r) or D, so it goes without a note. */
static bool record_selection(hs_cast *c, hs_task *task, const hs_roster *r, bool *whole)
{
    const hs_molecules *m = &c->molecules;
    HS_AUTO bool *present = hs_alloc(m->kind_count, sizeof *present);
    *whole = !task->partial;
    for (size_t i = 0; present && i < r->count; i++) {
        size_t kind = molecule_of(c, i)->kind;
        c->components += c->of_atom[i] != HS_LEFT_OUT && !present[kind];
        present[kind] |= c->of_atom[i] != HS_LEFT_OUT;
        *whole &= c->of_atom[i] != HS_LEFT_OUT || r->masses[i] == 0;
    }
    return present &&
           ((*whole && !m->bound) ||
            hs_header_set_number(&task->header, "components", (double)c->components)) &&
           (*whole ||
            (hs_header_set(&task->header, "selected",
                           task->options->select ? task->options->select : "a group") &&
             hs_doubt_add(
                 &task->header, "selected",
                 c->components < m->kind_count || task->partial ? "shear_modes sound_modes chi_T"
                                                                : "shear_modes sound_modes",
                 "atoms are left out, and the modes of the rest are not those of the fluid; "
                 "for its coefficients, import all")));
}

bool hs_cast_init(hs_cast *c, hs_task *task, const hs_roster *r, bool followed)
{
    const hs_import_options *o = task->options;
    bool whole;
    if (o->molecules && !r->molecule)
        return hs_fail(
            "%s does not say which atoms form molecules; give --topology, or dump the column mol",
            task->file);
    if (!hs_molecules_find(&c->molecules, r, &task->topology) ||
        !(c->of_atom = hs_alloc(r->count, sizeof *c->of_atom)) ||
        !(c->weight = hs_alloc(r->count, sizeof *c->weight)))
        return false;
    c->joined = o->molecules && c->molecules.bound;
    if (!check_selection(c, r, o->select) || !choose(c, r, o->select) || !describe(c, task, r) ||
        !record_selection(c, task, r, &whole))
        return false;
    if (task->facts.bonded && !r->molecule && c->molecules.kind_count > 1 &&
        !hs_doubt_add(&task->header, "species", "D_MS sigma_NE",
                      "the log shows bonds, but the frames no molecules, so their atoms are taken "
                      "as free; dump the column mol, or give --topology"))
        return false;
    if (whole && followed && c->molecules.kind_count > 1)
        name_currents(c);
    return true;
}

double hs_cast_describe(const hs_cast *c, hs_system *system)
{
    bool equal = true;
    for (size_t p = 0; p < c->count; p++)
        equal &= c->masses[p] == c->masses[0];
    system->particles = c->count;
    system->masses = equal ? NULL : c->masses;
    system->species = c->named ? c->species : NULL;
    system->types = c->numbered ? c->types : NULL;
    system->charges = c->charges;
    system->currents = c->currents;
    system->current_count = c->current_count;
    return equal ? c->masses[0] : 0;
}
