#include "particles/describe.h"

#include "base/memory.h"
#include "settle/by_species.h"
#include "units/elements.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define SAME_MASS 0.2     /* natural isotopes diffuse alike */
#define SAME_ISOTOPE 1e-3 /* but their currents still carry energy */
#define SAME_CHARGE 0.3   /* the charges that one element takes on by itself pass */
#define MODES "shear_modes sound_modes"

/* Unless told the elements, LAMMPS calls every type C. */
static bool all_carbon(const hs_snapshot *s)
{
    for (size_t k = 0; k < s->kind_count; k++)
        if (strcmp(s->kinds[k].element.text, "C") != 0)
            return false;
    return s->kind_count > 0;
}

/* A topology knows more of the atoms than a frame does, but for their elements. */
static bool set_kinds(hs_roster *r, const hs_task *task, const hs_snapshot *s, bool dump)
{
    static const hs_kind nameless = {0};
    const hs_topology *t = &task->topology;
    bool blind = dump && all_carbon(s) && (s->kind_count > 1 || task->units->reduced || t->count);
    bool listed = t->count > 0 && (blind || !s->column[HS_ROLE_ELEMENT] || *t->kinds->name.text);
    const hs_kind *kinds = listed ? t->kinds : s->kind_count ? s->kinds : &nameless;
    r->kind_count = listed ? t->kind_count : HS_MAX(s->kind_count, 1);
    if (!(r->kinds = hs_alloc(r->kind_count, sizeof *r->kinds)) ||
        !(r->kind = hs_alloc(r->count, sizeof *r->kind)))
        return false;
    memcpy(r->kinds, kinds, r->kind_count * sizeof(hs_kind));
    for (size_t k = 0; blind && !listed && k < r->kind_count; k++)
        if (*r->kinds[k].type.text || r->kind_count > 1)
            r->kinds[k].element = (hs_word){0};
    for (size_t i = 0; i < r->count; i++)
        r->kind[i] = listed ? (size_t)t->kind[i] : r->members[i].kind;
    r->mixture = r->kind_count > 1 || kinds == &nameless;
    return true;
}

static double given_for(const hs_by_species *list, const hs_kind *kind)
{
    const char *words[] = {kind->type.text, kind->name.text, kind->element.text};
    double value = NAN;
    for (size_t w = 0; w < HS_COUNT(words) && isnan(value); w++)
        value = hs_by_species_find(list, words[w]);
    return value;
}

static const hs_word *name_of(const hs_kind *kind)
{
    bool real = *kind->element.text && strcmp(kind->element.text, "X") != 0;
    return real               ? &kind->element
           : *kind->type.text ? &kind->type
           : *kind->name.text ? &kind->name
                              : &kind->element;
}

static bool by_option(const hs_roster *r, const hs_by_species *list, double *values,
                      const char *noun, const char *example)
{
    HS_AUTO double *of_kind = hs_alloc(r->kind_count, sizeof *of_kind);
    for (size_t k = 0; of_kind && k < r->kind_count; k++)
        if (isnan(of_kind[k] = given_for(list, &r->kinds[k])))
            return hs_fail("no %s is known for the species '%s'; list all, as in --%s %s", noun,
                           name_of(&r->kinds[k])->text, noun, example);
    for (size_t i = 0; of_kind && i < r->count; i++)
        values[i] = of_kind[r->kind[i]];
    return of_kind != NULL;
}

static double dalton(const hs_task *task)
{
    return task->units->reduced ? 1 : HS_DALTON / task->units->mass;
}

/* Momenta were made with the masses of the elements, whatever the units. */
static bool by_elements(hs_roster *r, const hs_task *task, const hs_snapshot *s)
{
    for (size_t i = 0; i < r->count; i++) {
        const char *symbol = r->kinds[r->kind[i]].element.text;
        bool meant = s->momenta || !(task->units->reduced || strcmp(symbol, "X") == 0);
        if (!meant || (r->masses[i] = hs_element_mass(symbol) * dalton(task)) == 0)
            return hs_fail("no mass is known for the species '%s'; list all, as in --mass O=16,H=1 "
                           "or 1=16,2=1",
                           name_of(&r->kinds[r->kind[i]])->text);
    }
    return true;
}

static bool do_without_masses(hs_roster *r, hs_task *task, const hs_snapshot *s)
{
    for (size_t i = 0; i < r->count; i++)
        r->masses[i] = 1;
    if (task->options->molecules)
        return hs_fail(
            "%s has no masses, which --molecules needs; give a --topology that has them, or --mass",
            task->file);
    if (r->kind_count > 1 && s->column[HS_ROLE_VELOCITY])
        return hs_task_doubt(
            task, "masses", MODES,
            "there are %zu species and no masses; taking them as equal. "
            "If they are not, the currents are no momentum currents: give --mass 1=M1,2=M2",
            r->kind_count);
    if (!task->units->reduced && s->column[HS_ROLE_VELOCITY])
        hs_note("%s has no masses; give --mass to get a viscosity from the poles", task->file);
    return true;
}

static bool set_masses(hs_roster *r, hs_task *task, const hs_snapshot *s, bool dump)
{
    HS_SCOPED(hs_by_species_free) hs_by_species option = {0};
    const hs_topology *t = &task->topology;
    bool given = task->options->mass, in_frame = s->column[HS_ROLE_MASS];
    if (!(r->masses = hs_alloc(r->count, sizeof *r->masses)) ||
        !hs_masses_parse(&option, task->options->mass))
        return false;
    for (size_t i = 0; (in_frame || t->mass) && i < r->count; i++)
        r->masses[i] = in_frame ? r->members[i].mass : t->mass[i] * dalton(task);
    bool listed = t->mass;
    for (size_t i = 0; listed && t->masses_guessed && i < r->count; i++)
        listed = t->mass[i] > 0;
    r->masses_known = given ? by_option(r, &option, r->masses, "mass", "O=16,H=1 or 1=16,2=1")
                            : in_frame || listed || by_elements(r, task, s);
    if (!r->masses_known)
        return given || s->momenta ? hs_place_fail(s->stamp.place, "%s", hs_error())
                                   : do_without_masses(r, task, s);
    for (size_t i = 0; i < r->count; i++)
        if (!(r->masses[i] > 0) &&
            !(r->masses[i] == 0 && t->mass && !t->masses_guessed && !in_frame))
            return hs_place_fail(s->stamp.place, "atom %zu has the mass %g; give --mass", i + 1,
                                 r->masses[i]);
    bool stated = given || in_frame, guessed = !stated && listed && t->masses_guessed;
    if (!stated && !t->mass && dump && all_carbon(s))
        return hs_task_doubt(task, "masses", MODES,
                             "taking the mass of carbon. LAMMPS calls every atom C "
                             "unless told its element; give --mass");
    return hs_task_from(task, "mass", "%s",
                        given                ? "option"
                        : guessed            ? "default: guessed from the atoms' names"
                        : in_frame || listed ? "file"
                                             : "file: by the elements") &&
           (!guessed || !s->column[HS_ROLE_VELOCITY] ||
            hs_task_doubt(task, "masses", MODES,
                          "the masses are guessed from the atoms' names; give a "
                          "--topology that has them, such as a .tpr, or --mass"));
}

static bool set_charges(hs_roster *r, hs_task *task, const hs_snapshot *s)
{
    HS_SCOPED(hs_by_species_free) hs_by_species option = {0};
    const char *given = task->options->charge;
    const double *listed = task->topology.charge;
    if (!given && !listed && !s->column[HS_ROLE_CHARGE])
        return true;
    if (!(r->charges = hs_alloc(r->count, sizeof *r->charges)) || !hs_charges_parse(&option, given))
        return false;
    if (given && !by_option(r, &option, r->charges, "charge", "Na=1,Cl=-1 or 1=1,2=-1"))
        return false;
    bool in_frame = s->column[HS_ROLE_CHARGE], stale = !in_frame && task->facts.recharged;
    for (size_t i = 0; (in_frame || listed) && i < r->count; i++) {
        double stated = in_frame ? r->members[i].charge : listed[i];
        r->charges[i] = given ? r->charges[i] : stated;
        r->charges_overruled |=
            !stale && stated != 0 && fabs(r->charges[i] / stated - 1) > HS_SAME_STATE;
    }
    return given || !stale ||
           hs_task_doubt(task, "charges", "sigma",
                         "the charges are those of the topology, but the log sets others; give "
                         "them with --charge");
}

/* In LAMMPS the number 0 means no molecule, and so does one number for all. */
static bool set_molecules(hs_roster *r, const hs_task *task)
{
    const int64_t *listed = task->topology.molecule;
    bool differ = false;
    for (size_t i = 0; i < r->count; i++)
        differ |= r->members[i].molecule != r->members->molecule;
    if (!listed && !differ)
        return true;
    if (!(r->molecule = hs_alloc(r->count, sizeof *r->molecule)))
        return false;
    for (size_t i = 0; i < r->count; i++) {
        double number = r->members[i].molecule;
        r->molecule[i] = listed                        ? listed[i]
                         : number > 0 && number < 1e18 ? (int64_t)number
                                                       : -1 - (int64_t)i;
    }
    return true;
}

/* A topology that has masses and no elements shows those by them. Types that are numbers, as in
 * LAMMPS, stay the names of their species. */
static bool set_names(hs_roster *r, const hs_task *task)
{
    if (!(r->names = hs_alloc(r->kind_count, sizeof *r->names)))
        return false;
    for (size_t k = 0; k < r->kind_count; k++)
        r->names[k] = *name_of(&r->kinds[k]);
    for (size_t i = 0; task->topology.mass && !task->units->reduced && i < r->count; i++) {
        hs_kind *kind = &r->kinds[r->kind[i]];
        if (*kind->element.text)
            continue;
        strncpy(kind->element.text, hs_element_of_mass(task->topology.mass[i]), HS_WORD_SIZE - 1);
        if (!isdigit((unsigned char)*kind->type.text) || *kind->name.text)
            r->names[r->kind[i]] = *name_of(kind);
    }
    return true;
}

/* An element may stand for several types of atom, and LAMMPS's default does for all. */
static bool check_one_species(const hs_roster *r, hs_task *task, const hs_snapshot *s)
{
    bool weights_differ = false, isotopes = false, charges_differ = false;
    for (size_t i = 0; i < r->count; i++) {
        if (strcmp(r->names[r->kind[i]].text, r->names[*r->kind].text) != 0)
            return true;
        weights_differ |= fabs(r->masses[i] - *r->masses) > SAME_MASS * *r->masses;
        isotopes |= fabs(r->masses[i] - *r->masses) > SAME_ISOTOPE * *r->masses;
        charges_differ |= r->charges && fabs(r->charges[i] - *r->charges) > SAME_CHARGE;
    }
    const hs_facts *log = &task->facts;
    bool hidden = !s->column[HS_ROLE_TYPE] && log->types > 1 && log->atoms == (double)r->count;
    bool unlike = weights_differ || charges_differ || hidden;
    return r->molecule || log->bonded || (task->topology.count > 0 && !charges_differ) ||
           !(unlike || r->kind_count > 1 || (isotopes && task->joint)) ||
           hs_task_doubt(
               task, "species", unlike ? "D D_species kappa" : "kappa",
               "all atoms are called %s, and so taken as alike, but they have several %s; "
               "give each species its own type and element, or for one species give --accept "
               "species",
               r->names[*r->kind].text,
               isotopes         ? "masses"
               : charges_differ ? "charges"
                                : "types");
}

bool hs_roster_describe(hs_roster *r, hs_task *task, const hs_snapshot *first, bool dump)
{
    const hs_topology *t = &task->topology;
    if (t->count > 0 && t->count != r->count)
        return hs_place_fail(first->stamp.place,
                             "the frames have %zu atoms, and the topology %zu; give the "
                             "topology of just these atoms (for GROMACS, by 'gmx convert-tpr')",
                             r->count, t->count);
    return set_kinds(r, task, first, dump) && set_masses(r, task, first, dump) &&
           set_charges(r, task, first) && set_molecules(r, task) && set_names(r, task) &&
           (!*r->names->text || check_one_species(r, task, first)) &&
           (t->count > 0 || first->kind_count > 0 ||
            hs_task_doubt(
                task, "species", "D kappa structure " MODES,
                "the file does not say what its atoms are, so all are taken as alike; give "
                "--topology, or for one species --accept species"));
}

bool hs_roster_of_topology(hs_roster *r, const hs_topology *topology)
{
    const hs_task task = {.topology = *topology, .units = &hs_unit_systems[HS_REAL]};
    r->count = topology->count;
    return (r->members = hs_alloc(r->count, sizeof *r->members)) &&
           (r->masses = hs_alloc(r->count, sizeof *r->masses)) &&
           set_kinds(r, &task, &(hs_snapshot){0}, false) && set_molecules(r, &task) &&
           set_names(r, &task);
}
