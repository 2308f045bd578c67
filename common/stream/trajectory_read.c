#include "base/memory.h"
#include "base/words.h"
#include "stream/frame_fields.h"
#include "stream/trajectory.h"

#include <math.h>
#include <string.h>

enum { MOST_DOUBT_WORDS = 1000 };

typedef struct {
    bool open;
    int64_t label;
    hs_run run;
    hs_span span;
} open_run;

/* The frames, or the fluxes that have an interval of their own. */
typedef struct {
    const hs_visitor *visitor;
    void *context;
    hs_system system;
    hs_word names[HS_MAX_CURRENTS], fields[3 * HS_MAX_CURRENTS];
    double currents[3 * HS_MAX_CURRENTS];
    unsigned parts; /* a bit for each part of the first frame; 0 before it */
    size_t runs;
    open_run slots[HS_MAX_OPEN_RUNS];
} track;

typedef struct {
    hs_header *header;
    hs_origin *origin;
    double *masses, *charges;
    hs_word *species;
    int64_t *types;
    size_t idle; /* records since the last frame */
    track frames, fluxes;
} reading;

static void finish_reading(reading *r)
{
    free(r->masses);
    free(r->charges);
    free(r->species);
    free(r->types);
}

/* Keeps a copy of a field of the record "particles"; a later stream must repeat it. */
static bool keep(const reading *r, const hs_record *record, const char *name, hs_type type,
                 void *pointer)
{
    if (!hs_record_find(record, name))
        return true;
    size_t count = r->frames.system.particles, size = hs_type_size(type);
    const void *data = hs_record_need(record, name, type, count);
    void *kept;
    memcpy(&kept, pointer, sizeof kept);
    if (!data)
        return false;
    if (r->frames.parts || kept)
        return (kept && memcmp(kept, data, count * size) == 0) ||
               hs_fail("the particles' %s changes; analyse the parts apart", name);
    if (!(kept = hs_alloc(count, size)))
        return false;
    memcpy(kept, data, count * size);
    memcpy(pointer, &kept, sizeof kept);
    return true;
}

static bool read_particles(reading *r, const hs_record *record)
{
    if (!keep(r, record, "mass", HS_F64, &r->masses) ||
        !keep(r, record, "species", HS_WORD, &r->species) ||
        !keep(r, record, "charge", HS_F64, &r->charges) ||
        !keep(r, record, "type", HS_I64, &r->types))
        return false;
    hs_system *system = &r->frames.system;
    system->masses = r->masses;
    system->species = r->species;
    system->charges = r->charges;
    system->types = r->types;
    return hs_system_check_masses(system);
}

static bool read_arrays(const hs_system *system, const hs_record *record, hs_frame *frame,
                        unsigned *parts)
{
    for (int a = 0; a < HS_ARRAYS; a++) {
        const hs_field *field = hs_record_find(record, hs_array_name(a));
        if (!field)
            continue;
        if (!frame->precision)
            frame->precision = field->type == HS_F32 ? HS_F32 : HS_F64;
        if (field->count != system->particles || field->count == 0)
            return hs_fail("it has %zu particles, but the header says %zu", field->count,
                           system->particles);
        if (!hs_record_need(record, field->name, frame->precision, field->count))
            return false;
        if (!hs_field_is_finite(field))
            return hs_fail("its %s holds nan or inf: did the simulation blow up?", field->name);
        *hs_frame_array(frame, a) = field->data;
        *parts |= 1U << a;
    }
    if ((*parts & 7) % 7 != 0 || (*parts >> 3 & 7) % 7 != 0 || (*parts >> 6 & 7) % 7 != 0)
        return hs_fail("it lacks a component of its positions or velocities");
    if (frame->position[0] && hs_box_volume(system->box) == 0)
        return hs_fail("it has positions, but the header has no box");
    if (!system->breathes || !frame->position[0])
        return true;
    return ((frame->box = hs_record_need(record, "box", HS_F64, 9)) && frame->place[0] &&
            isnormal(hs_box_volume((const double(*)[3])frame->box))) ||
           hs_fail("the box changes, but the frame lacks its own, or the places in it");
}

static bool read_parts(track *t, const hs_record *record, hs_frame *frame, unsigned *parts)
{
    if (!read_arrays(&t->system, record, frame, parts))
        return false;
    for (int m = 0; m < HS_MOMENTS; m++) {
        const hs_field *field = hs_record_find(record, hs_moment_names[m]);
        frame->moments[m] = field && field->count == 1 ? hs_field_number(field, 0) : NAN;
        if (field && !isfinite(frame->moments[m]))
            return hs_fail("its %s is not one finite number", field->name);
        *parts |= (unsigned)(field != NULL) << (HS_ARRAYS + m);
    }
    for (size_t c = 0; c < 3 * t->system.current_count; c++) {
        const hs_field *field = hs_record_find(record, t->fields[c].text);
        t->currents[c] = field && field->count == 1 ? hs_field_number(field, 0) : NAN;
        if (!isfinite(t->currents[c]))
            return hs_fail("its %s is not one finite number", t->fields[c].text);
        frame->currents = t->currents;
        *parts |= 1U << (HS_ARRAYS + HS_MOMENTS);
    }
    if (*parts == 0)
        return hs_fail("it holds no positions, velocities or moments");
    return !t->parts || t->parts == *parts ||
           hs_fail("it holds other fields than the first frame; analyse the parts apart");
}

static open_run *find_run(track *t, int64_t label)
{
    for (size_t s = 0; s < HS_MAX_OPEN_RUNS; s++)
        if (t->slots[s].open && t->slots[s].label == label)
            return &t->slots[s];
    return NULL;
}

static open_run *begin_run(track *t, const hs_frame *frame)
{
    for (size_t s = 0; s < HS_MAX_OPEN_RUNS; s++) {
        if (t->slots[s].open)
            continue;
        t->slots[s] =
            (open_run){true, frame->run, {s, t->runs++, 0}, {frame->run_id, frame->t, frame->t}};
        return &t->slots[s];
    }
    hs_set_error("more than the limit of %d runs are open at once", HS_MAX_OPEN_RUNS);
    return NULL;
}

/* Fluxes that have the run_id of their frames are in the origin already. */
static bool end_run(reading *r, track *t, open_run *run)
{
    if (!run || !run->open)
        return true;
    run->open = false;
    const open_run *twin = t == &r->fluxes ? find_run(&r->frames, run->label) : NULL;
    return ((twin && twin->span.run_id == run->span.run_id) ||
            hs_origin_add(r->origin, &run->span, 1)) &&
           (!t->visitor->end_run || t->visitor->end_run(t->context, &run->run));
}

static bool check_time(double dt, const open_run *run, const hs_frame *frame)
{
    double due = run->span.first + (double)run->run.frames * dt;
    if (frame->run_id != run->span.run_id)
        return hs_fail("its run_id changes within the run");
    return isfinite(frame->t) && (dt == 0 || fabs(frame->t - due) <= 0.01 * dt)
               ? true
               : hs_fail("t = %.10g was due; frames must be %g apart, with none missing", due, dt);
}

static bool read_frame(reading *r, track *into, const hs_record *record)
{
    const int64_t *label = hs_record_need(record, "run", HS_I64, 1);
    const int64_t *run_id = label ? hs_record_need(record, "run_id", HS_I64, 1) : NULL;
    const double *t = run_id ? hs_record_need(record, "t", HS_F64, 1) : NULL;
    if (!t)
        return false;
    hs_frame frame = {.run = *label, .run_id = *run_id, .t = *t};
    unsigned parts = 0;
    open_run *run = find_run(into, frame.run);
    if (!run && !(run = begin_run(into, &frame)))
        return false;
    if (!read_parts(into, record, &frame, &parts) || !check_time(into->system.dt, run, &frame))
        return hs_fail("the frame of run %lld at t = %.10g: %s", (long long)frame.run, frame.t,
                       hs_error());
    if (!into->parts && !into->visitor->begin(into->context, r->header, &into->system, &frame))
        return false;
    into->parts = parts;
    if (!into->visitor->frame(into->context, &run->run, &frame))
        return false;
    run->run.frames++;
    run->span.last = frame.t;
    return true;
}

/* The text is "WORD QUANTITY...: ADVICE". */
static bool read_doubt(hs_header *header, const hs_record *record)
{
    const hs_field *field = hs_record_find(record, "text");
    if (!field || field->type != HS_WORD || field->count < 2 || field->count > MOST_DOUBT_WORDS)
        return hs_fail("a record 'doubt' lacks its text");
    const hs_word *words = field->data;
    HS_AUTO char *text = hs_alloc(field->count, HS_WORD_SIZE);
    if (!text)
        return false;
    char *end = text;
    for (size_t i = 1; i < field->count; i++)
        end = stpcpy(stpcpy(end, i > 1 ? " " : ""), words[i].text);
    char *advice = text + strcspn(text, ":");
    if (*advice)
        *advice++ = 0;
    return hs_doubt_add(header, words->text, text, advice + strspn(advice, " "));
}

static bool read_record(reading *r, const hs_record *record)
{
    bool fluxes = strcmp(record->name, "fluxes") == 0;
    if (fluxes || strcmp(record->name, "frame") == 0) {
        r->idle = 0;
        if (fluxes && r->fluxes.system.dt == 0)
            return hs_fail("it holds a record 'fluxes', but the header has no flux_dt");
        track *t = fluxes ? &r->fluxes : &r->frames;
        return !t->visitor || read_frame(r, t, record);
    }
    if (r->idle++ == HS_MAX_ASIDE)
        return hs_fail("over the limit of %d records in a row with no frame", HS_MAX_ASIDE);
    if (strcmp(record->name, "particles") == 0)
        return read_particles(r, record);
    if (strcmp(record->name, "doubt") == 0)
        return read_doubt(r->header, record);
    if (strcmp(record->name, "run_end") != 0)
        return true;
    const int64_t *label = hs_record_need(record, "run", HS_I64, 1);
    return label && end_run(r, &r->fluxes, find_run(&r->fluxes, *label)) &&
           end_run(r, &r->frames, find_run(&r->frames, *label));
}

static bool read_stream(reading *r, hs_reader *reader)
{
    hs_record record;
    int got;
    while ((got = hs_reader_record(reader, &record)) > 0)
        if (!read_record(r, &record))
            return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    if (got < 0)
        return false;
    for (size_t s = 0; s < HS_MAX_OPEN_RUNS; s++)
        if (!end_run(r, &r->fluxes, &r->fluxes.slots[s]))
            return false;
    for (size_t s = 0; s < HS_MAX_OPEN_RUNS; s++)
        if (!end_run(r, &r->frames, &r->frames.slots[s]))
            return false;
    hs_ending ending = hs_reader_ending(reader);
    if (ending == HS_COMPLETE)
        return true;
    hs_note("%s was %s; the result is for the frames that it holds", hs_reader_name(reader),
            ending == HS_SALVAGED ? "salvaged from a cut stream" : "stopped early");
    return hs_header_set(r->header, "trajectory", hs_ending_name(ending));
}

static bool same_key(const hs_header *a, const hs_header *b, const char *key)
{
    const char *value = hs_header_get(a, key);
    return value ? hs_header_is(b, key, value) : !hs_header_get(b, key);
}

static bool continues(const reading *r, const hs_header *next)
{
    hs_system system = {0};
    const hs_system *ours = &r->frames.system;
    return hs_header_is(next, "kind", "trajectory") && !hs_header_state_differs(r->header, next) &&
           hs_system_read(next, &system) && system.unwrapped == ours->unwrapped &&
           system.breathes == ours->breathes && fabs(system.dt - ours->dt) <= 1e-9 * system.dt &&
           fabs(system.flux_dt - ours->flux_dt) <= 1e-9 * system.flux_dt &&
           same_key(r->header, next, "currents") && same_key(r->header, next, "flux_currents");
}

static bool name_currents(track *t, const char *list)
{
    size_t count = 0;
    for (size_t length; (length = hs_words_next(&list)); list += length, count++) {
        if (count == HS_MAX_CURRENTS || length > HS_MAX_NAME)
            return hs_fail("the header names over %d currents, or one by over %d letters",
                           HS_MAX_CURRENTS, HS_MAX_NAME);
        memcpy(t->names[count].text, list, length);
        for (size_t axis = 0; axis < 3; axis++)
            hs_current_field(&t->fields[3 * count + axis], t->names[count].text, axis);
    }
    t->system.currents = t->names;
    t->system.current_count = count;
    return true;
}

static bool read_systems(reading *r)
{
    hs_system *frames = &r->frames.system, *fluxes = &r->fluxes.system;
    if (!hs_system_read(r->header, frames))
        return false;
    *fluxes = *frames;
    fluxes->dt = frames->flux_dt;
    fluxes->flux_dt = 0;
    if (!name_currents(&r->frames, hs_header_get(r->header, "currents")) ||
        !name_currents(&r->fluxes, hs_header_get(r->header, "flux_currents")))
        return false;
    frames->flux_currents = fluxes->currents;
    frames->flux_current_count = fluxes->current_count;
    return true;
}

static bool read_streams(reading *r, hs_reader *reader)
{
    if (!hs_reader_expect(reader, "trajectory") ||
        !hs_header_copy(r->header, hs_reader_header(reader)))
        return false;
    if (!read_systems(r))
        return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    for (;;) {
        int got =
            read_stream(r, reader) && hs_origin_check(r->origin) ? hs_reader_next(reader) : -1;
        if (got < 0)
            return false;
        if (got > 0 && continues(r, hs_reader_header(reader))) {
            if (!hs_header_add_commands(r->header, hs_reader_header(reader)) ||
                !hs_doubts_merge(r->header, hs_reader_header(reader)))
                return false;
            continue;
        }
        if (got > 0)
            hs_reader_again(reader);
        return r->frames.parts ||
               hs_fail("the trajectory has no frames: was it stopped while it equilibrated?");
    }
}

int hs_trajectory_read_both(hs_reader *reader, const hs_visitor *visitor, void *context,
                            const hs_visitor *flux_visitor, void *flux_context, hs_header *header,
                            hs_origin *origin)
{
    int got = hs_reader_next(reader);
    if (got <= 0)
        return got;
    HS_SCOPED(finish_reading)
    reading r = {.header = header,
                 .origin = origin,
                 .frames = {.visitor = visitor, .context = context},
                 .fluxes = {.visitor = flux_visitor, .context = flux_context}};
    if (!read_streams(&r, reader))
        return -1;
    hs_header_remove(header, "positions");
    return 1;
}

int hs_trajectory_read(hs_reader *reader, const hs_visitor *visitor, void *context,
                       hs_header *header, hs_origin *origin)
{
    return hs_trajectory_read_both(reader, visitor, context, NULL, NULL, header, origin);
}
