#include "import/roster.h"

#include "base/memory.h"
#include "import/masses.h"
#include "units/elements.h"

#include <string.h>

bool hs_phase_alloc(hs_phase *phase, size_t count)
{
    double *block = hs_alloc(count, 6 * sizeof *block);
    for (size_t k = 0; block && k < 3; k++) {
        phase->position[k] = block + k * count;
        phase->velocity[k] = block + (3 + k) * count;
    }
    return block != NULL;
}

void hs_phase_free(hs_phase *phase)
{
    free(phase->position[0]);
}

void hs_roster_free(hs_roster *roster)
{
    free(roster->members);
    free(roster->masses);
    free(roster->species);
}

static int by_id(const void *a, const void *b)
{
    double first = ((const hs_member *)a)->id, second = ((const hs_member *)b)->id;
    return (first > second) - (first < second);
}

/* Unless told the elements, LAMMPS calls every type C. */
static bool elements_are_meant(const hs_task *task, const hs_snapshot *s)
{
    if (task->format != HS_DUMP_FILE)
        return true;
    for (size_t k = 0; k < s->kind_count; k++)
        if (strcmp(s->kinds[k].element.text, "C") != 0)
            return true;
    return s->kind_count == 1 && !task->units->reduced;
}

static const hs_word *name_of(const hs_kind *kind, bool elements)
{
    bool real = elements && *kind->element.text && strcmp(kind->element.text, "X") != 0;
    return real || !*kind->type.text ? &kind->element : &kind->type;
}

/* Momenta were made with the masses of the elements, whatever the units. */
static double element_mass(const hs_task *task, const hs_snapshot *s, const hs_kind *kind)
{
    const hs_units *units = task->units;
    const char *symbol = kind->element.text;
    if (!elements_are_meant(task, s) || (!s->momenta && (units->reduced || !strcmp(symbol, "X"))))
        return 0;
    return hs_element_mass(symbol) * (units->reduced ? 1 : HS_DALTON / units->mass);
}

static void advise_on_masses(const hs_roster *r, const hs_task *task, const hs_snapshot *s)
{
    if (r->mixture && s->column[HS_ROLE_VELOCITY])
        hs_note("%s has %zu species and no masses; taking them as equal. If they are not, the "
                "currents are no momentum currents: give --mass 1=M1,2=M2",
                task->file, s->kind_count);
    else if (!task->units->reduced && s->column[HS_ROLE_VELOCITY])
        hs_note("%s has no masses; give --mass to get a viscosity from the poles", task->file);
}

static bool set_masses(hs_roster *r, const hs_task *task, const hs_snapshot *s)
{
    HS_SCOPED(hs_masses_free) hs_masses option = {0};
    HS_AUTO double *of_kind = hs_alloc(s->kind_count, sizeof *of_kind);
    if (!of_kind || !hs_masses_parse(&option, task->options->mass))
        return false;
    bool in_file = s->column[HS_ROLE_MASS] && !task->options->mass;
    size_t known = 0;
    const hs_kind *unknown = s->kinds;
    for (size_t k = 0; !in_file && k < s->kind_count; k++) {
        const hs_kind *kind = &s->kinds[k];
        of_kind[k] = hs_masses_find(&option, kind->type.text);
        if (of_kind[k] == 0)
            of_kind[k] = hs_masses_find(&option, kind->element.text);
        if (!task->options->mass)
            of_kind[k] = element_mass(task, s, kind);
        known += of_kind[k] > 0;
        unknown = of_kind[k] > 0 ? unknown : kind;
    }
    if (!in_file && known < s->kind_count && (task->options->mass || s->momenta))
        return hs_place_fail(s->stamp.place,
                             "no mass is known for the species '%s'; list all, as in --mass "
                             "O=16,H=1 or 1=16,2=1",
                             name_of(unknown, elements_are_meant(task, s))->text);
    r->masses_known = in_file || known == s->kind_count;
    r->masses_equal = true;
    for (size_t i = 0; i < r->count; i++) {
        const hs_member *member = &r->members[i];
        r->masses[i] = in_file ? member->file_mass : r->masses_known ? of_kind[member->kind] : 1;
        r->masses_equal &= r->masses[i] == r->masses[0];
        if (!(r->masses[i] > 0))
            return hs_place_fail(
                s->stamp.place, "an atom of this frame has the mass %g; give --mass", r->masses[i]);
    }
    if (!r->masses_known)
        advise_on_masses(r, task, s);
    else if (!in_file && !task->options->mass && task->format == HS_DUMP_FILE &&
             s->kind_count == 1 && strcmp(s->kinds->element.text, "C") == 0)
        hs_note("%s: taking the mass of carbon. LAMMPS calls every atom C unless told its element; "
                "for another, give --mass",
                task->file);
    return true;
}

static bool set_species(hs_roster *r, const hs_task *task, const hs_snapshot *s)
{
    bool elements = elements_are_meant(task, s);
    for (size_t k = 0; k < s->kind_count; k++)
        if (!*name_of(&s->kinds[k], elements)->text)
            return true;
    if (!(r->species = hs_alloc(r->count, sizeof *r->species)))
        return false;
    for (size_t i = 0; i < r->count; i++)
        r->species[i] = *name_of(&s->kinds[r->members[i].kind], elements);
    return true;
}

bool hs_roster_init(hs_roster *r, const hs_task *task, const hs_snapshot *first)
{
    r->count = first->count;
    r->has_ids = first->column[HS_ROLE_ID];
    r->mixture = first->kind_count > 1;
    if (!(r->members = hs_alloc(r->count, sizeof *r->members)) ||
        !(r->masses = hs_alloc(r->count, sizeof *r->masses)))
        return false;
    for (size_t i = 0; i < r->count; i++) {
        const hs_atom *atom = &first->atoms[i];
        r->members[i] = (hs_member){.id = atom->id, .file_mass = atom->mass, .kind = atom->kind};
    }
    if (r->has_ids)
        qsort(r->members, r->count, sizeof *r->members, by_id);
    return set_masses(r, task, first) && set_species(r, task, first);
}

static hs_member *find_member(const hs_roster *r, double id)
{
    double guess = id - r->members[0].id;
    if (guess >= 0 && guess < (double)r->count && r->members[(size_t)guess].id == id)
        return &r->members[(size_t)guess];
    return bsearch(&(hs_member){.id = id}, r->members, r->count, sizeof *r->members, by_id);
}

static bool refuse(const hs_roster *r, const hs_member *member, double id, hs_place place)
{
    if (!member)
        return hs_place_fail(place, "atom %.0f is not in the first frame; dump a fixed group", id);
    if (member->seen == r->calls)
        return hs_place_fail(place, "atom %.0f comes twice in this frame; mend or remove it", id);
    return hs_place_fail(place, "this atom has another species or mass than in the first frame; %s",
                         r->has_ids ? "keep a part in which they do not change"
                                    : "if the atoms change places, write their ids too");
}

bool hs_roster_sort(hs_roster *r, const hs_task *task, const hs_snapshot *s, hs_phase *phase)
{
    const hs_units *units = task->units;
    double speed = units->length == HS_ANGSTROM ? units->time / HS_ASE_TIME : 1;
    r->calls++;
    for (size_t i = 0; i < r->count; i++) {
        const hs_atom *atom = &s->atoms[i];
        hs_member *member = r->has_ids ? find_member(r, atom->id) : &r->members[i];
        if (!member || member->seen == r->calls || member->kind != atom->kind ||
            member->file_mass != atom->mass)
            return refuse(r, member, atom->id, (hs_place){task->file, s->first_line + (long)i});
        member->seen = r->calls;
        size_t place = (size_t)(member - r->members);
        double scale = s->momenta ? speed / r->masses[place] : 1;
        for (int k = 0; k < 3; k++) {
            phase->position[k][place] = atom->position[k];
            phase->velocity[k][place] = atom->velocity[k] * scale;
        }
    }
    return true;
}
