#include "particles/roster.h"

#include "base/memory.h"
#include "particles/describe.h"

bool hs_phase_alloc(hs_phase *phase, size_t count)
{
    double *block = hs_alloc(count, 7 * sizeof *block);
    phase->energy = block ? block + 6 * count : NULL;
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
    free(roster->kinds);
    free(roster->names);
    free(roster->kind);
    free(roster->charges);
    free(roster->molecule);
}

static int by_id(const void *a, const void *b)
{
    double first = ((const hs_member *)a)->id, second = ((const hs_member *)b)->id;
    return (first > second) - (first < second);
}

bool hs_roster_init(hs_roster *r, hs_task *task, const hs_snapshot *first, bool dump)
{
    r->count = first->count;
    r->has_ids = first->column[HS_ROLE_ID];
    r->order_in_doubt = dump && !r->has_ids;
    if (!(r->members = hs_alloc(r->count, sizeof *r->members)))
        return false;
    for (size_t i = 0; i < r->count; i++) {
        const hs_atom *atom = &first->atoms[i];
        r->members[i] =
            (hs_member){atom->id, atom->mass, atom->charge, atom->molecule, atom->kind, 0};
    }
    if (r->has_ids)
        qsort(r->members, r->count, sizeof *r->members, by_id);
    return hs_roster_describe(r, task, first, dump);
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

/* From a unit that the file fixes, or 0, to the settled one. */
static double factor(const hs_units *units, double own, double settled)
{
    return own > 0 && !units->reduced ? own / settled : 1;
}

bool hs_roster_sort(hs_roster *r, const hs_task *task, const hs_snapshot *s, hs_phase *phase)
{
    const hs_units *u = task->units;
    double length = factor(u, s->length_unit, u->length),
           energy = factor(u, s->energy_unit, u->energy);
    phase->potential = s->potential * energy;
    phase->kinetic = s->kinetic * energy;
    double speed = !s->momenta                ? factor(u, s->speed_unit, u->length / u->time)
                   : u->length == HS_ANGSTROM ? u->time / HS_ASE_TIME
                                              : 1;
    for (int k = 0; k < 9; k++)
        phase->box[k / 3][k % 3] = s->box[k / 3][k % 3] * length;
    for (int k = 0; k < 3; k++)
        phase->origin[k] = s->origin[k] * length;
    r->calls++;
    for (size_t i = 0; i < r->count; i++) {
        const hs_atom *atom = &s->atoms[i];
        hs_member *member = r->has_ids ? find_member(r, atom->id) : &r->members[i];
        if (!member || member->seen == r->calls || member->kind != atom->kind ||
            member->mass != atom->mass)
            return refuse(r, member, atom->id,
                          (hs_place){s->stamp.place.file, s->first_line + (long)i});
        member->seen = r->calls;
        r->charges_change |= member->charge != atom->charge;
        size_t place = (size_t)(member - r->members);
        double scale = s->momenta ? speed / r->masses[place] : speed;
        for (int k = 0; k < 3; k++) {
            phase->position[k][place] = atom->position[k] * length;
            phase->velocity[k][place] = atom->velocity[k] * scale;
        }
        phase->energy[place] = atom->energy * energy;
    }
    return true;
}
