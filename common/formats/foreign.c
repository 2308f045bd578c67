/* The helper's records are described at the top of read_md.py. */
#include "formats/foreign.h"

#include "base/memory.h"
#include "formats/helper.h"
#include "stream/system.h"

#include <stdio.h>
#include <string.h>

struct hs_foreign {
    hs_helper helper;
    const char **paths;
    size_t count, file;
    hs_topology *topology;
};

void hs_topology_free(hs_topology *t)
{
    free(t->kinds);
    free(t->kind);
    free(t->molecule);
    free(t->bonds);
    free(t->mass);
    free(t->charge);
    *t = (hs_topology){0};
}

static size_t count_of(const hs_record *record, const char *name)
{
    const hs_field *field = hs_record_find(record, name);
    return field ? field->count : 0;
}

/* An attribute of one number, or else `absent`. */
static double number_of(const hs_record *record, const char *name, double absent)
{
    return count_of(record, name) == 1 ? hs_field_number(hs_record_find(record, name), 0) : absent;
}

/* Leaves the pointer NULL if there is no such field. */
static bool copy_field(const hs_record *record, const char *name, hs_type type, size_t count,
                       void *pointer)
{
    if (count_of(record, name) == 0)
        return true;
    const void *data = hs_record_need(record, name, type, count);
    void *copy = data ? hs_alloc(count, hs_type_size(type)) : NULL;
    memcpy(pointer, &copy, sizeof copy);
    return copy && memcpy(copy, data, count * hs_type_size(type));
}

static bool all_below(const int64_t *indices, size_t count, size_t limit)
{
    for (size_t i = 0; i < count; i++)
        if (indices[i] < 0 || (size_t)indices[i] >= limit)
            return hs_fail("the topology refers to an atom that it does not have");
    return true;
}

static bool take_kinds(hs_topology *t, const hs_record *record)
{
    static const char *const names[] = {"type", "element", "name", "molecule_name"};
    t->kind_count = count_of(record, "type");
    if (!(t->kinds = hs_alloc(t->kind_count, sizeof *t->kinds)))
        return false;
    for (size_t n = 0; n < HS_COUNT(names); n++) {
        const hs_word *words = hs_record_need(record, names[n], HS_WORD, t->kind_count);
        if (!words)
            return false;
        for (size_t k = 0; k < t->kind_count; k++) {
            hs_kind *kind = &t->kinds[k];
            hs_word *targets[] = {&kind->type, &kind->element, &kind->name, &kind->molecule};
            if (strcmp(words[k].text, "?") != 0)
                *targets[n] = words[k];
        }
    }
    return true;
}

static bool take_topology(hs_topology *t, const hs_record *record)
{
    t->count = count_of(record, "kind");
    t->bond_count = count_of(record, "bonds") / 2;
    t->masses_guessed = number_of(record, "masses_guessed", 0) != 0;
    t->length_unit = number_of(record, "length_unit", 0);
    for (size_t i = 0; count_of(record, "box") == 9 && i < 9; i++)
        t->box[i / 3][i % 3] = hs_field_number(hs_record_find(record, "box"), i);
    if (t->count == 0 || t->count > HS_MAX_PARTICLES)
        return hs_fail("the topology has %zu atoms, not 1 to %d", t->count, HS_MAX_PARTICLES);
    return take_kinds(t, record) && copy_field(record, "kind", HS_I64, t->count, &t->kind) &&
           copy_field(record, "molecule", HS_I64, t->count, &t->molecule) &&
           copy_field(record, "bonds", HS_I64, 2 * t->bond_count, &t->bonds) &&
           copy_field(record, "mass", HS_F64, t->count, &t->mass) &&
           copy_field(record, "charge", HS_F64, t->count, &t->charge) &&
           all_below(t->kind, t->count, t->kind_count) &&
           all_below(t->bonds, 2 * t->bond_count, t->count);
}

bool hs_topology_read(hs_topology *topology, const char *path)
{
    HS_SCOPED(hs_helper_stop) hs_helper helper = {0};
    hs_record record;
    int got = hs_helper_start(&helper, "topology", &path, 1) ? 1 : -1;
    while (got > 0 && (got = hs_helper_record(&helper, &record)) > 0)
        if (topology->count == 0 && !take_topology(topology, &record))
            return hs_fail("%s: %s", path, hs_error());
    return got == 0 && (topology->count > 0 || hs_fail("%s lists no atoms", path));
}

hs_foreign *hs_foreign_open(const char *const *paths, size_t count, hs_topology *topology)
{
    char atoms[32];
    snprintf(atoms, sizeof atoms, "%zu", topology->count);
    hs_foreign *f = hs_alloc(1, sizeof *f);
    if (!f)
        return NULL;
    *f =
        (hs_foreign){.paths = hs_alloc(count, sizeof *paths), .count = count, .topology = topology};
    if (!f->paths || !memcpy(f->paths, paths, count * sizeof *paths) ||
        !hs_helper_start(&f->helper, atoms, paths, count))
        hs_foreign_close(&f);
    return f;
}

void hs_foreign_close(hs_foreign **f)
{
    if (*f) {
        hs_helper_stop(&(*f)->helper);
        free((*f)->paths);
    }
    hs_release(f);
}

static void take_file(hs_foreign *f, const hs_record *record, hs_snapshot *s)
{
    double index = number_of(record, "index", 0);
    f->file = index >= 0 && index < (double)f->count ? (size_t)index : 0;
    f->helper.file = f->paths[f->file];
    s->length_unit = number_of(record, "length_unit", 0);
    s->time_unit = number_of(record, "time_unit", 0);
    s->speed_unit = number_of(record, "speed_unit", 0);
    s->own_interval = number_of(record, "interval", 0);
    s->facts = (hs_facts){.timestep = number_of(record, "timestep", 0),
                          .interval = s->own_interval * s->time_unit,
                          .writers = number_of(record, "cp2k", 0) != 0 ? HS_CP2K : 0,
                          .stale_head = number_of(record, "stale_head", 0) != 0,
                          .usual_holds = s->length_unit > 1e-9 / 2};
    s->facts.usual = s->facts.usual_holds    ? "gromacs"
                     : s->length_unit == 0   ? NULL
                     : s->facts.timestep > 0 ? "real"
                                             : "metal";
    if (number_of(record, "some_velocities", 0) != 0)
        hs_note("%s has velocities in only some of its frames, so none are used; write them as "
                "often as the positions",
                f->helper.file);
}

static bool take_array(const hs_record *record, const char *name, hs_snapshot *s, hs_role role)
{
    s->column[role] = count_of(record, name) > 0;
    const float *data = s->column[role] ? hs_record_need(record, name, HS_F32, 3 * s->count) : NULL;
    if (s->column[role] && !(data && hs_field_is_finite(hs_record_find(record, name))))
        return hs_place_fail(s->stamp.place,
                             "a frame holds a number that is not finite: the file is "
                             "damaged, or the simulation blew up");
    for (size_t i = 0; data && i < s->count; i++) {
        double *into = role == HS_ROLE_POSITION ? s->atoms[i].position : s->atoms[i].velocity;
        for (size_t k = 0; k < 3; k++)
            into[k] = data[3 * i + k];
    }
    return true;
}

static bool take_frame(const hs_foreign *f, const hs_record *record, hs_snapshot *s)
{
    enum { STEP, TIME, BLUR, BOX, NUMBERS = BOX + 9 };
    const double *head = hs_record_need(record, "head", HS_F64, NUMBERS);
    size_t count = HS_MAX(count_of(record, "x"), count_of(record, "v")) / 3;
    if (!head || !hs_reserve(&s->atoms, &s->capacity, count + 1, sizeof *s->atoms))
        return false;
    if (count != s->count)
        memset(s->atoms, 0, count * sizeof *s->atoms);
    s->count = count;
    s->stamp = (hs_stamp){head[STEP], head[TIME], {f->paths[f->file], 0}, head[BLUR]};
    memcpy(s->box, head + BOX, sizeof s->box);
    if (count == 0 || count > HS_MAX_PARTICLES)
        return hs_place_fail(s->stamp.place, "a frame has %zu atoms, not 1 to %d", count,
                             HS_MAX_PARTICLES);
    return take_array(record, "x", s, HS_ROLE_POSITION) &&
           take_array(record, "v", s, HS_ROLE_VELOCITY);
}

hs_read hs_foreign_read(hs_foreign *f, hs_snapshot *s)
{
    hs_record record;
    for (int got; (got = hs_helper_record(&f->helper, &record)) != 0;) {
        if (got < 0)
            return HS_READ_BAD;
        if (strcmp(record.name, "frame") == 0)
            return take_frame(f, &record, s) ? HS_READ_WHOLE : HS_READ_BAD;
        if (strcmp(record.name, "file") == 0)
            take_file(f, &record, s);
        if (strcmp(record.name, "atoms") == 0 && f->topology->count == 0 &&
            !take_topology(f->topology, &record))
            return HS_READ_BAD;
        if (strcmp(record.name, "cut") == 0) {
            hs_set_error("%s is cut short or damaged after %.0f frames", f->paths[f->file],
                         number_of(&record, "frames", 0));
            return HS_READ_CUT;
        }
    }
    return HS_READ_END;
}
