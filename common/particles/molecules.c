#include "particles/molecules.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define UNSET SIZE_MAX

typedef struct {
    int64_t molecule;
    size_t atom;
} entry;

/* What tells kinds of molecule apart. */
typedef struct {
    hs_word given;
    size_t atoms;
    uint64_t species; /* a sum over the atoms, so that their order does not count */
} signature;

void hs_molecules_free(hs_molecules *m)
{
    free(m->list);
    free(m->of_atom);
    free(m->names);
    free(m->order);
    free(m->anchor);
}

static int by_molecule(const void *a, const void *b)
{
    const entry *x = a, *y = b;
    return x->molecule != y->molecule ? (x->molecule > y->molecule) - (x->molecule < y->molecule)
                                      : (x->atom > y->atom) - (x->atom < y->atom);
}

/* Sets each atom's anchor to the one before it in its molecule, and numbers the molecules. */
static bool chain(hs_molecules *m, const hs_roster *r)
{
    HS_AUTO entry *entries = hs_alloc(r->count, sizeof *entries);
    if (!entries)
        return false;
    for (size_t i = 0; i < r->count; i++)
        entries[i] = (entry){r->molecule ? r->molecule[i] : (int64_t)i, i};
    qsort(entries, r->count, sizeof *entries, by_molecule);
    for (size_t i = 0; i < r->count; i++)
        m->anchor[entries[i].atom] =
            entries[i - (i > 0 && entries[i].molecule == entries[i - 1].molecule)].atom;
    for (size_t i = 0; i < r->count; i++)
        m->of_atom[i] = m->anchor[i] == i ? m->count++ : m->of_atom[m->anchor[i]];
    m->bound = m->count < r->count;
    if (!(m->list = hs_alloc(m->count, sizeof *m->list)))
        return false;
    for (size_t i = 0; i < r->count; i++) {
        hs_molecule *molecule = &m->list[m->of_atom[i]];
        molecule->atoms++;
        molecule->mass += r->masses[i];
        molecule->charge += r->charges ? r->charges[i] : 0;
    }
    return true;
}

/* Breadth first along the bonds, from each atom that none has reached. */
static bool follow_bonds(hs_molecules *m, size_t atoms, const hs_topology *t)
{
    HS_AUTO size_t *head = hs_alloc(atoms, sizeof *head),
                   *next = hs_alloc(2 * t->bond_count, sizeof *next);
    HS_AUTO bool *reached = hs_alloc(atoms, sizeof *reached);
    if (!head || !next || !reached)
        return false;
    memset(head, -1, atoms * sizeof *head);
    for (size_t end = 0; end < 2 * t->bond_count; end++) {
        next[end] = head[t->bonds[end]];
        head[t->bonds[end]] = end;
    }
    for (size_t root = 0, done = 0, found = 0; root < atoms; root++) {
        if (!reached[root])
            reached[m->order[found++] = root] = true;
        for (; done < found; done++)
            for (size_t atom = m->order[done], end = head[atom]; end != UNSET; end = next[end]) {
                size_t other = (size_t)t->bonds[end ^ 1];
                if (reached[other] || m->of_atom[other] != m->of_atom[atom])
                    continue;
                reached[m->order[found++] = other] = true;
                m->anchor[other] = atom;
            }
    }
    return true;
}

static uint64_t hash_of(const hs_word *word)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (const char *c = word->text; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 0x100000001b3;
    return hash ^ hash >> 31;
}

/* With the species in the order of the alphabet; empty if one is a number, or it gets too long. */
static hs_word formula_of(const hs_molecules *m, const hs_roster *r, size_t molecule)
{
    hs_word formula = {0};
    for (const char *last = "";;) {
        const char *least = NULL;
        size_t count = 0, used = strlen(formula.text);
        for (size_t i = 0; i < r->count; i++) {
            const char *name = r->names[r->kind[i]].text;
            if (m->of_atom[i] != molecule || strcmp(name, last) <= 0 ||
                (least && strcmp(name, least) > 0))
                continue;
            count = least && strcmp(name, least) == 0 ? count + 1 : 1;
            least = name;
        }
        if (!least)
            return formula;
        if (!isalpha((unsigned char)*least) || used + strlen(least) + 8 > HS_MAX_NAME)
            return (hs_word){0};
        snprintf(formula.text + used, HS_WORD_SIZE - used, count > 1 ? "%.24s%zu" : "%.24s",
                 last = least, count);
    }
}

static void name_kind(hs_molecules *m, const hs_roster *r, size_t molecule, const hs_word *given)
{
    size_t kind = m->kind_count++;
    hs_word *name = &m->names[kind];
    *name = *given->text || !m->bound ? *given : formula_of(m, r, molecule);
    bool taken = m->bound && !*name->text;
    for (size_t k = 0; k < kind; k++)
        taken |= strcmp(m->names[k].text, name->text) == 0;
    hs_word plain = *name;
    if (taken)
        snprintf(name->text, HS_WORD_SIZE, "%.24s%s%u", plain.text, *plain.text ? "_" : "M",
                 (unsigned)kind + 1);
}

static bool sort_into_kinds(hs_molecules *m, const hs_roster *r)
{
    HS_AUTO uint64_t *sums = hs_alloc(m->count, sizeof *sums);
    HS_AUTO signature *known = hs_alloc(HS_MAX_KINDS, sizeof *known);
    if (!sums || !known || !(m->names = hs_alloc(HS_MAX_KINDS, sizeof *m->names)))
        return false;
    for (size_t i = 0; i < r->count; i++)
        sums[m->of_atom[i]] += hash_of(&r->names[r->kind[i]]);
    for (size_t i = 0, due = 0; i < r->count; i++) {
        if (m->of_atom[i] != due)
            continue;
        hs_molecule *molecule = &m->list[due];
        const hs_word *given = &r->kinds[r->kind[i]].molecule;
        bool alone = !m->bound || (molecule->atoms == 1 && !*given->text);
        signature s = {alone ? r->names[r->kind[i]] : *given, molecule->atoms, sums[due]};
        size_t k = 0;
        while (k < m->kind_count && !(known[k].species == s.species && known[k].atoms == s.atoms &&
                                      strcmp(known[k].given.text, s.given.text) == 0))
            k++;
        if (k == HS_MAX_KINDS)
            return hs_fail("more than the limit of %d kinds of molecule; check their numbers",
                           HS_MAX_KINDS);
        known[k] = s;
        if (k == m->kind_count)
            name_kind(m, r, due, &s.given);
        molecule->kind = k;
        due++;
    }
    return true;
}

bool hs_molecules_find(hs_molecules *m, const hs_roster *r, const hs_topology *topology)
{
    return (m->of_atom = hs_alloc(r->count, sizeof *m->of_atom)) &&
           (m->order = hs_alloc(r->count, sizeof *m->order)) &&
           (m->anchor = hs_alloc(r->count, sizeof *m->anchor)) && chain(m, r) &&
           follow_bonds(m, r->count, topology) && sort_into_kinds(m, r);
}
